import { cases, scriptedCases } from "./matrix/dialect2/cases.js";
import { testMatrix } from "./support/matrix.js";

testMatrix("test/matrix/dialect2", cases, scriptedCases);
