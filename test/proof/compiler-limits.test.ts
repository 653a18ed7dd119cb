import { expect, test } from "vitest";
import { belowLimits, pastLimits } from "../../bench/support/large-idl.mjs";
import { isLong } from "../support/proof.js";
import { cliPath, run, scratch } from "../support/tools.js";

function compileIn512Megabytes(idl, ...args) {
  const cwd = scratch({ "api.idl": idl });
  return run(process.execPath, ["--max-old-space-size=512", cliPath, "--quiet", ...args], { cwd });
}

test.each(Object.keys(pastLimits))("too much is refused at its place, in little memory: %s", (name) => {
  const { status, stderr } = compileIn512Megabytes(pastLimits[name]());
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^api\.idl:\d+:\d+: error limit-exceeded: .*the limit is \d/m),
  ]);
  expect(stderr.length).toBeLessThan(100_000);
});

test.each(Object.keys(belowLimits))("much is taken: %s", (name) => {
  const idl = belowLimits[name](isLong ? 10 : 1);
  const parts = ["--server", "--client"];
  expect(compileIn512Megabytes(idl, ...parts, "--openapi")).toMatchObject({ status: 0, stderr: "" });
  if (isLong) expect(compileIn512Megabytes(idl, ...parts, "--language", "ts")).toMatchObject({ status: 0, stderr: "" });
});
