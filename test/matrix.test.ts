import { cases, scriptedCases } from "./matrix/cases.js";
import { testMatrix } from "./support/matrix.js";

testMatrix("test/matrix", cases, scriptedCases);
