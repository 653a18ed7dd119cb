import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { runCompile } from "../conformance/lib/compile.mjs";
import { runWire } from "../conformance/lib/wire.mjs";
import { root } from "./tools.js";

/** Runs a suite once, and makes each of its cases a test. */
export function testSuite(name, target, allCases) {
  const cases = allCases.filter((each) => !each.only || each.only.includes(target));
  const faults = new Map();
  beforeAll(async () => {
    const scratch = mkdtempSync(join(tmpdir(), "conformance-"));
    const report = (name, fault) => faults.set(name, faults.get(name) || String(fault ?? ""));
    try {
      await (name === "compile" ? runCompile : runWire)({
        suite: join(root, "test/conformance", name),
        target,
        cases,
        scratch,
        report,
      });
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  });
  for (const each of cases) test(each.name, () => expect(faults.get(each.name)).toBe(""));
}
