import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, cpSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { describe, expect, test } from "vitest";
import { compile, generate } from "../../src/index.js";
import { isLong } from "../support/proof.js";
import { cliPath, mustGenerate, root, run, scratch, writeFiles } from "../support/tools.js";

const idlOf = (name) => `type ${name} { int n }\nrpc Get${name}(${name}) ${name} { grpc; route="POST /${name}" }`;
const args = ["--server", "--client", "--grpc", "--output", "out", "--quiet"];
const mine = { "out/mine.go": "package proto\n", "out/notes.1.tmp": "mine too" };

function contentsOf(folder) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) => statSync(join(folder, path)).isFile());
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(folder, path), "utf8")]));
}

/** A folder with the output of one IDL and the source of the next, and its files before and after a whole run. */
function beforeAChange() {
  const folder = scratch({ "a.idl": idlOf("Old"), ...mine });
  mustGenerate(args, folder);
  writeFiles(folder, { "a.idl": "", "b.idl": idlOf("Next") });
  const before = contentsOf(folder);
  const done = scratch(before);
  mustGenerate(args, done);
  return { folder, before, after: contentsOf(done) };
}

// Stands between the command and the disk. At the call that FAULT_AT counts to, it does half of the work and then fails.
const saboteur = `const fs = require("node:fs");
let calls = 0;
for (const name of ["writeFileSync", "renameSync", "rmSync"]) {
  const real = fs[name];
  fs[name] = (path, content, ...rest) => {
    if (++calls !== Number(process.env.FAULT_AT)) return real(path, content, ...rest);
    if (name === "writeFileSync") real(path, content.slice(0, content.length / 2));
    if (process.env.FAULT === "kill") process.kill(process.pid, "SIGKILL");
    throw Object.assign(new Error(), { code: "ENOSPC" });
  };
}`;

describe.each(["kill", "full disk"])("a %s", (fault) => {
  test("at any step leaves each file old or new, and the next run ends the work", () => {
    const { before, after } = beforeAChange();
    const preload = join(scratch({ "saboteur.cjs": saboteur }), "saboteur.cjs");
    let faults = 0;
    for (let at = 1; ; at += isLong ? 1 : 4, faults++) {
      const cwd = scratch(before);
      const env = { FAULT: fault, FAULT_AT: at, NODE_DISABLE_COMPILE_CACHE: "1" };
      const { status, stderr } = run(process.execPath, ["--require", preload, cliPath, ...args], { cwd, env });
      if (status === 0) break;
      if (fault !== "kill")
        expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: cannot write to .*: the disk is full\n$/)]);
      const left = contentsOf(cwd);
      const isSetAside = (path) => fault === "kill" && /\.gs-http-gen-.*\.tmp$/.test(path);
      expect(
        Object.keys(left).filter(
          (path) => !isSetAside(path) && left[path] !== before[path] && left[path] !== after[path],
        ),
      ).toEqual([]);
      expect(left).toMatchObject(mine);
      mustGenerate(args, cwd);
      expect(contentsOf(cwd)).toEqual(after);
    }
    expect(faults).toBeGreaterThan(3);
  });
});

test("a read-only folder is named, and nothing changes", () => {
  const { folder, before } = beforeAChange();
  // Root may write anywhere, so it runs a copy of the command as nobody.
  const tools = scratch();
  for (const name of ["cli.cjs", "command.cjs"]) cpSync(join(root, "dist", name), join(tools, name));
  for (const path of [tools, folder]) chmodSync(path, 0o777);
  chmodSync(join(folder, "out"), 0o555);
  const isRoot = process.getuid?.() === 0;
  if (isRoot) cpSync(process.execPath, join(tools, "node"));
  const done = run(isRoot ? join(tools, "node") : process.execPath, [join(tools, "cli.cjs"), ...args], {
    cwd: folder,
    ...(isRoot && { uid: 65534 }),
  });
  chmodSync(join(folder, "out"), 0o755);
  expect(done).toMatchObject({ status: 1, text: "error: cannot write to out: permission is denied\n" });
  expect(contentsOf(folder)).toEqual(before);
});

test("runs at once all succeed, and give what one gives", async () => {
  const { before, after } = beforeAChange();
  for (let round = 0; round < (isLong ? 40 : 2); round++) {
    const cwd = scratch(before);
    const runs = Array.from({ length: 4 }, () =>
      once(spawn(process.execPath, [cliPath, ...args], { cwd, stdio: "inherit" }), "exit"),
    );
    expect((await Promise.all(runs)).map(([status]) => status)).toEqual([0, 0, 0, 0]);
    expect(contentsOf(cwd)).toEqual(after);
  }
});

test.each(["..", "../../x", "/etc/x", "..\\x", "C:\\x", "a/../../b", ".", "", "a\0b", "%2e%2e", "。。/x"])(
  "no name such as %j leads out of the output",
  (name) => {
    const text = JSON.stringify(name);
    const features = `config Settings { int n (value=${text}) }\nconfig Plain {}\ntype A {}\nevent E(A) { type=${text} }\ncron C { expr="@daily"; name=${text} }`;
    const idls = [
      "",
      `service S { title=${text} }`,
      `service S { grpc_package=${text} }`,
      ...features.split("\n").map((line) => (line.startsWith("type") ? "" : line)),
    ];
    let generated = 0;
    for (const idl of idls) {
      const { model } = compile([
        { path: `${name}.idl`, content: `${idl}\ntype A {}\nrpc F(A) { grpc }` },
        { path: "meta.json", content: `{ "name": ${text} }` },
      ]);
      for (const language of model ? ["go", "ts"] : []) {
        const paths = generate(model, { language, server: true, client: true, grpc: true }).files.map(
          ({ path }) => path,
        );
        expect(paths.filter((path) => !/^\w[\w./-]*$/.test(path) || posix.normalize(path) !== path)).toEqual([]);
        generated += paths.length;
      }
    }
    expect(generated).toBeGreaterThan(100);
  },
);
