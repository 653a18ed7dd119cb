import { cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root, run, scratch } from "./support/tools.js";

function installed() {
  const folder = scratch({ "api.idl": "type A { int x }" });
  for (const name of ["cli.cjs", "command.cjs"]) cpSync(join(root, "dist", name), join(folder, name));
  const generate = (env = {}) =>
    run(process.execPath, ["cli.cjs", "--output", "out", "--quiet"], { cwd: folder, env: { ...process.env, ...env } });
  return { folder, generate, cache: join(folder, "cache") };
}
const silentSuccess = { status: 0, text: "" };

test("keeps compiled code from the first run, and replaces it only if V8 refuses it", () => {
  const { generate, cache } = installed();
  expect(generate()).toMatchObject(silentSuccess);
  const [name, ...others] = readdirSync(cache);
  expect(others).toEqual([]);
  const { ino } = statSync(join(cache, name));
  expect(generate()).toMatchObject(silentSuccess);
  expect(statSync(join(cache, name)).ino).toBe(ino);

  writeFileSync(join(cache, name), "damaged");
  expect(generate()).toMatchObject(silentSuccess);
  expect(statSync(join(cache, name)).size).toBeGreaterThan(100_000);
});

test("runs a patched bundle, and not the code that it kept", () => {
  const { folder, generate } = installed();
  generate();
  const bundle = join(folder, "command.cjs");
  writeFileSync(bundle, readFileSync(bundle, "utf8").replaceAll("_types.gen.go", "_kinds.gen.go"));
  generate();
  expect(existsSync(join(folder, "out/api_kinds.gen.go"))).toBe(true);
});

test("works where it cannot keep code, or is told not to", () => {
  const { generate, cache } = installed();
  expect(generate({ NODE_DISABLE_COMPILE_CACHE: "1" })).toMatchObject(silentSuccess);
  expect(existsSync(cache)).toBe(false);
  writeFileSync(cache, "a file in the way");
  expect(generate()).toMatchObject(silentSuccess);
});
