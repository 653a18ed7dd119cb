import { spawn } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { cli, cliPath, scratch, writeFiles } from "./support/tools.js";

/** `after` makes a change, and waits for a later round whose text matches. */
async function watching(files, args = [], prepare = () => {}) {
  const folder = scratch(files);
  const at = (path) => join(folder, path);
  prepare(at);
  const child = spawn(process.execPath, [cliPath, ...args, "--watch", "--quiet"], { cwd: folder });
  onTestFinished(() => child.kill());
  let text = "";
  child.stderr.on("data", (chunk) => (text += chunk));
  const rounds = () => text.match(/\[watch\] started\n[^]*?waiting for changes\n/g) ?? [];
  const after = async (change, check) => {
    const before = rounds().length;
    if (typeof change === "function") change();
    else writeFiles(folder, change);
    await vi.waitFor(() => {
      expect(rounds().length).toBeGreaterThan(before);
      expect(text).toMatch(/changes\n$/);
      check(rounds().at(-1));
    }, 30_000);
  };
  await vi.waitFor(() => expect(rounds()).toHaveLength(1), 30_000);
  const has = (path, word) => () => expect(readFileSync(at(path), "utf8")).toContain(word);
  const says = (pattern) => (round) => expect(round).toMatch(pattern);
  return { at, after, rounds, has, says };
}

const project = (folder) => `jobs: { a: { inputs: idl, outputs: { folder: ${folder} } } }`;
const clean = /started\n\[watch\] finished; waiting/;

test("follows edits, atomic saves, and new, renamed and deleted files", async () => {
  const { at, after, has } = await watching({ "a.idl": "type A {}" });
  await after({ "a.idl": "type Edited {}" }, has("a_types.gen.go", "Edited"));
  for (const name of ["Once", "Twice"]) {
    const save = () => {
      writeFiles(at("."), { ".a.idl.swp": `type ${name} {}` });
      renameSync(at(".a.idl.swp"), at("a.idl"));
    };
    await after(save, has("a_types.gen.go", name));
  }
  await after({ "b.idl": "type B {}" }, has("b_types.gen.go", "B"));
  await after(() => renameSync(at("b.idl"), at("c.idl")), has("c_types.gen.go", "B"));
  await after(
    () => rmSync(at("c.idl")),
    () => expect(existsSync(at("c_types.gen.go"))).toBe(false),
  );
  await after({ "meta.json": '{ "name": "Named" }' }, has("service.gen.go", "NamedService"));
});

test("its own output and other files start no round", async () => {
  const { at, after, rounds, has } = await watching({ "a.idl": "type A {}" });
  writeFiles(at("."), { "notes.txt": "", ".#a.idl": "", "sub/b.idl": "" });
  await new Promise((resolve) => setTimeout(resolve, 300));
  expect(rounds()).toHaveLength(1);
  await after({ "a.idl": "type B {}" }, has("a_types.gen.go", "B"));
});

test("survives errors, keeps the last good output, and follows imports that do not exist yet", async () => {
  const { at, after, has, says } = await watching({ "gs-http-gen.yaml": project("out"), "idl/a.idl": "type Good {}" });
  await after({ "idl/a.idl": 'import "../far/away"\ntype A { C c }' }, says(/import-failed[^]*finished with errors/));
  has("out/a_types.gen.go", "Good")();
  await after({ "far/away/c.idl": "type C {}" }, has("out/c_types.gen.go", "C"));
  await after({ "far/away/c.idl": "type C { int added }" }, has("out/c_types.gen.go", "Added"));
  await after(() => renameSync(at("far"), at("near")), says(/import-failed/));
  await after(() => renameSync(at("near"), at("far")), says(clean));
  await after(() => rmSync(at("idl"), { recursive: true }), says(/cannot read idl/));
  await after({ "idl/a.idl": "type Back {}" }, has("out/a_types.gen.go", "Back"));
  await after({ "idl/a.idl": "type Again {}" }, has("out/a_types.gen.go", "Again"));
});

test("follows the project file, through a mistake and its absence", async () => {
  const { at, after, has, says } = await watching({ "gs-http-gen.yaml": project("out"), "idl/a.idl": "type A {}" });
  await after({ "gs-http-gen.yaml": "jobs: [" }, says(/invalid-project/));
  await after(() => rmSync(at("gs-http-gen.yaml")), says(/cannot read gs-http-gen.yaml/));
  await after({ "gs-http-gen.yaml": project("moved") }, has("moved/a_types.gen.go", "A"));
  await after(() => rmSync(at("gs-http-gen.yaml")), says(/cannot read gs-http-gen.yaml/));
  await after({ "gs-http-gen.yml": project("again") }, has("again/a_types.gen.go", "A"));
});

test("check --watch follows a symbolic link", async () => {
  const link = (at) => {
    mkdirSync(at("idl"));
    symlinkSync(at("real/a.idl"), at("idl/a.idl"));
  };
  const { after, says } = await watching({ "real/a.idl": "type A {}" }, ["check", "idl"], link);
  await after({ "real/a.idl": "type A { B b }" }, says(/unknown-type/));
});

test("a wrong call ends it", () => {
  expect(cli(["--watch", "--job", "x"], scratch({ "gs-http-gen.yaml": project("out") })).status).toBe(2);
});
