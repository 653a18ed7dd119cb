#!/usr/bin/env node
// Runs conformance suites against the project in the current directory. See README.md.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { runCompile } from "./lib/compile.mjs";
import { runWire } from "./lib/wire.mjs";

const here = dirname(fileURLToPath(import.meta.url));
const [mode, target, ...names] = process.argv.slice(2);
const run = { wire: runWire, compile: runCompile }[mode];
if (!run || !target) {
  console.error("usage: run wire go|ts-node|ts-fetch [SUITE...]  |  run compile go|ts [SUITE...]");
  process.exit(2);
}

let [passed, failed] = [0, 0];
const report = (name, fault) => {
  if (fault) console.log(`FAIL ${name}: ${String(fault).trim().slice(0, 1200)}`);
  if (fault) failed++;
  else passed++;
};
for (const name of names.length ? names : [mode === "wire" ? "core" : "compile"]) {
  const suite = name.includes("/") ? resolve(name) : join(here, name);
  const scratch = mkdtempSync(join(tmpdir(), "conformance-"));
  try {
    const all = (await import(join(suite, "cases.mjs"))).default;
    const cases = all.filter((c) => c.name.includes(process.env.ONLY ?? "") && (!c.only || c.only.includes(target)));
    await run({ suite, target, cases, scratch, report });
  } catch (error) {
    report(`${name} could not run`, error.message);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
console.log(`${passed} passed, ${failed} failed`);
process.exit(failed || !passed ? 1 : 0);
