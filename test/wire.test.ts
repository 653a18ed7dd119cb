import { describe } from "vitest";
import core from "./conformance/core/cases.mjs";
import edges from "./conformance/edges/cases.mjs";
import http from "./conformance/http/cases.mjs";
import original from "./conformance/original/cases.mjs";
import { testSuite } from "./support/conformance.js";
import { withGo } from "./support/tools.js";

for (const [name, cases] of Object.entries({ core, edges, http, original })) {
  withGo(`the ${name} suite against the Go server`, () => testSuite(name, "go", cases));
}

for (const target of ["ts-node", "ts-fetch"]) {
  for (const [name, cases] of Object.entries({ core, edges, http })) {
    describe(`the ${name} suite against the ${target} server`, () => testSuite(name, target, cases));
  }
}
