import { chmodSync, lstatSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { replaceFile } from "../src/tools/formatter/files.js";
import { formatFile } from "../src/tools/formatter/index.js";
import { cli, must, root, run, scratch, writeFiles } from "./support/tools.js";

const [messy, tidy] = ["type A{\nint n}", "type A {\n    int n\n}\n"];
const read = (folder, name) => readFileSync(join(folder, name), "utf8");

describe("fmt", () => {
  test("checks, then writes what it can, through links and with the file's mode", () => {
    const folder = scratch({ "api/a.idl": messy, "api/bad.idl": "type  B {", "api/meta.json": "{ }", "c.txt": messy });
    symlinkSync("../c.txt", join(folder, "api/c.idl"));
    chmodSync(join(folder, "api/a.idl"), 0o666);

    const checked = cli(["fmt", "api/a.idl", "--check", "--diagnostics", "json"], folder);
    expect([checked.status, read(folder, "api/a.idl")]).toEqual([1, messy]);
    expect(JSON.parse(checked.stdout)).toMatchObject({ code: "not-formatted", path: "api/a.idl" });

    const { status, stderr } = cli(["fmt", "api"], folder);
    expect(status).toBe(1);
    expect(stderr).toMatch(/^api\/bad.idl:1:9: error unclosed[^]*is left as it is\nformatted 2 of 3 files/);
    const names = ["api/a.idl", "c.txt", "api/bad.idl", "api/meta.json"];
    expect(names.map((name) => read(folder, name))).toEqual([tidy, tidy, "type  B {", "{ }"]);
    expect(statSync(join(folder, "api/a.idl")).mode & 0o777).toBe(0o666);
    expect(lstatSync(join(folder, "api/c.idl")).isSymbolicLink()).toBe(true);
    expect(readdirSync(join(folder, "api"))).toHaveLength(4);
    expect(cli(["fmt", "api/a.idl", "--check"], folder)).toMatchObject({
      status: 0,
      stdout: "1 file: already formatted\n",
    });
  });

  test("takes a project's jobs, and the imports that are its own", () => {
    const folder = scratch({
      "repo/gs-http-gen.yaml": "jobs:\n  a: { inputs: a }\n  b: { inputs: b }",
      "repo/a/a.idl": 'import "../shared"\nimport "../node_modules/p"\nimport "../../outside"\nimport "gone"\n',
      ...Object.fromEntries(
        ["repo/b", "repo/shared", "repo/node_modules/p", "outside", "repo/unused"].map((at) => [`${at}/x.idl`, messy]),
      ),
    });
    expect(cli(["fmt"], join(folder, "repo/a"))).toMatchObject({ status: 0, stdout: "formatted 2 of 3 files\n" });
    expect([read(folder, "repo/b/x.idl"), read(folder, "repo/shared/x.idl")]).toEqual([tidy, tidy]);
  });

  test("keeps each file's encoding", () => {
    const encodings = {
      "bom.idl": (text) => Buffer.from(`\ufeff// é\n${text}`.replaceAll("\n", "\r\n")),
      "le.idl": (text) => Buffer.from(`\ufeff// 雪😀\n${text}`, "utf16le"),
      "be.idl": (text) => Buffer.from(`\ufeff// 雪😀\n${text}`, "utf16le").swap16(),
      "gbk.idl": (text) => Buffer.from(`// \xb6\xa9\xb5\xa5\xc2\xa0\n${text}`, "latin1"),
    };
    const folder = scratch(Object.fromEntries(Object.entries(encodings).map(([name, save]) => [name, save(messy)])));
    expect(cli(["fmt"], folder).status).toBe(0);
    for (const [name, save] of Object.entries(encodings)) expect(readFileSync(join(folder, name))).toEqual(save(tidy));
  });

  test("does not write over an edit that came after it read", () => {
    const folder = scratch({ "a.idl": "// new" });
    expect(() => replaceFile(join(folder, "a.idl"), Buffer.from(messy), Buffer.from(tidy))).toThrow("it changed");
    expect([readdirSync(folder), read(folder, "a.idl")]).toEqual([["a.idl"], "// new"]);
  });
});

test("formatFile follows the settings as they change, and names faulty ones", async () => {
  const folder = scratch({ ".editorconfig": "[*.idl]\nindent_style = tab\nmax_line_length = off" });
  const path = join(folder, "a.idl");
  expect((await formatFile(path, messy)).text).toBe("type A {\n\tint n\n}\n");
  writeFiles(folder, { ".prettierrc": '{ "useTabs": false, "tabWidth": 3 }' });
  expect((await formatFile(path, Buffer.from(messy))).text).toBe("type A {\n   int n\n}\n");
  expect((await formatFile(path, Buffer.of(0xff, 0xfe, 0x20))).diagnostics[0].code).toBe("invalid-encoding");
  writeFiles(folder, { ".prettierrc": '{ "tabWidth": "wide" }' });
  await expect(formatFile(path, messy)).rejects.toThrow(/Prettier settings for .*a.idl: tabWidth is "wide"/);
});

test("Prettier's command loads the plugin by the package's name, and agrees with fmt", () => {
  const wide = `type W { string ${"w".repeat(90)} }\n`;
  const legacy = Buffer.from(`// \xe9\n${messy}`, "latin1");
  const overrides = [{ files: "two.idl", options: { tabWidth: 2 } }];
  const folder = scratch({
    ".prettierrc": JSON.stringify({ plugins: ["gs-http-gen/prettier"], overrides }),
    "good/a.idl": `// doc\n${wide}${messy}`,
    "good/two.idl": messy,
    "good/windows.idl": `\ufeff${messy.replace("\n", "\r\n")}`,
    "bad.idl": "type  A { int n = }",
    "legacy.idl": legacy,
  });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules/gs-http-gen"), "junction");
  const prettier = join(root, "node_modules/prettier/bin/prettier.cjs");
  const { status, stderr } = run(process.execPath, [prettier, "--no-color", "--write", "."], { cwd: folder });
  expect(status).toBe(2);
  expect(stderr).toMatch(/bad.idl: SyntaxError: expected a value, found `}` \(1:19\)[^]*legacy.idl: .*not to be UTF-8/);
  expect(read(folder, "good/a.idl")).toBe(`// doc\n${wide}${tidy}`);
  expect(read(folder, "good/two.idl")).toBe("type A {\n  int n\n}\n");
  expect(read(folder, "good/windows.idl")).toBe(`\ufeff${tidy.replaceAll("\n", "\r\n")}`);
  expect(readFileSync(join(folder, "legacy.idl"))).toEqual(legacy);
  expect(cli(["fmt", "--check", "good"], folder).status).toBe(0);
});

test("the library loads Prettier only to format", () => {
  const hook = `export const resolve = (name, context, next) => {
    if (name.startsWith("prettier")) throw new Error("asked for Prettier");
    return next(name, context);
  };`;
  const program = `import { register } from "node:module";
    register("data:text/javascript," + ${JSON.stringify(encodeURIComponent(hook))});
    const { format } = await import("gs-http-gen");
    await format({ path: "a.idl", content: "" }).catch((error) => console.log(error.message));`;
  expect(must(process.execPath, ["--input-type=module", "-e", program])).toContain("asked for Prettier\n");
});
