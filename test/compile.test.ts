import { describe } from "vitest";
import cases from "./conformance/compile/cases.mjs";
import { testSuite } from "./support/conformance.js";
import { withGo } from "./support/tools.js";

withGo("the compile suite for Go", () => testSuite("compile", "go", cases));
describe("the compile suite for TypeScript", () => testSuite("compile", "ts", cases));
