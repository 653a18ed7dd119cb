import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { cli, cliPath, mustGenerate, needs, run, scratch, writeFiles } from "./support/tools.js";

const project = `jobs:
  a:
    inputs: a
    outputs:
      - { folder: out/a, parts: [server, client] }
  b:
    inputs: b
    outputs:
      - { folder: out/b, go_package: b }
`;
const files = {
  "gs-http-gen.yaml": project,
  "common/c.idl": "type C {}",
  "a/a.idl": 'import "../common"\nrpc A(C) { route="POST /a" }',
  "b/b.idl": 'import "../common"\nrpc B(C) { route="POST /b" }',
};

test("--job selects, and flags override", () => {
  const folder = scratch(files);
  mustGenerate(["--job", "b", "--go_package", "other", "--output", "here"], join(folder, "a"));
  expect(readFileSync(join(folder, "a/here/server.gen.go"), "utf8")).toContain("\npackage other\n");
  expect(existsSync(join(folder, "out"))).toBe(false);
});

test("a part or an input on the command line leaves the project file out, and --project names another", () => {
  const folder = scratch({ ...files, "other/p.yaml": "jobs: { c: { inputs: ../common, outputs: { folder: c } } }" });
  mustGenerate(["--client"], join(folder, "a"));
  mustGenerate(["b", "--output", "direct"], folder);
  mustGenerate(["--project", "other/p.yaml"], folder);
  const made = ["a/client.gen.go", "direct/server.gen.go", "other/c/c_types.gen.go", "out"];
  expect(made.map((path) => existsSync(join(folder, path)))).toEqual([true, true, true, false]);
});

test("a part that the file no longer lists is removed", () => {
  const folder = scratch(files);
  mustGenerate([], folder);
  writeFiles(folder, { "gs-http-gen.yaml": project.replace("[server, client]", "[server]") });
  expect(cli([], folder).text).toMatch(/2 removed\n$/);
});

test.each([
  [["--job", "bb"], {}, 2, /no job `bb`; it has a, b/],
  [["--job", "a", "a"], {}, 2, /name none beside it/],
  [["fmt", "."], {}, 1, /to use its gs-http-gen.yaml, name no input/],
  [["--output", "x"], {}, 2, /2 outputs/],
  [["--project", "none.yaml"], {}, 1, /cannot read none.yaml/],
  [["mock"], {}, 2, /--job among a, b/],
  [[], { "b/b.idl": "type B { X x }" }, 1, /^b.b\.idl:1:10: error[^]*1 error; nothing was written\n$/],
  [[], { "common/c.idl": "type C { X x }" }, 1, /^common.c\.idl:1:10[^]*\n1 error;/],
  [[], { "gs-http-gen.yaml": project.replace("inputs: b", "inputs: d") }, 1, /^gs-http-gen.yaml:7:13: .*cannot read d/],
  [[], { "gs-http-gen.yaml": project.replace("out/b", "out/a/natslock") }, 1, /already writes Go/],
  [[], { "gs-http-gen.yaml": project.replace("out/b", "out/./a") }, 1, /^gs-http-gen.yaml:9:19: .*already writes Go/],
])("%j with %j exits with %i, and no job writes", (args, changes, status, says) => {
  const folder = scratch({ ...files, ...changes });
  expect(cli(args, folder)).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(says) });
  expect(existsSync(join(folder, "out"))).toBe(false);
});

test("if one folder cannot be written, none is changed", () => {
  const folder = scratch({ ...files, "out/b": "a file" });
  expect(cli([], folder).status).toBe(1);
  expect(readdirSync(join(folder, "out"), { recursive: true })).toEqual(["b"]);
});

test("check writes nothing, and finds names that collide in a job's language", () => {
  const folder = scratch(files);
  expect(cli(["check"], folder)).toMatchObject({ status: 0, text: "2 jobs: no errors\n" });
  writeFiles(folder, { "common/c.idl": "type C { int user_id; int userId }" });
  expect(cli(["check"], folder)).toMatchObject({ status: 1, stderr: expect.stringContaining("name-collision") });
  expect(cli(["check", "a"], folder)).toMatchObject({ status: 0, text: "a: no errors\n" });
  expect(existsSync(join(folder, "out"))).toBe(false);
});

describe("init", () => {
  test("writes a starter that generates, once", () => {
    const folder = scratch();
    expect(mustGenerate(["init"], folder)).toMatch(/^wrote idl.api.idl and gs-http-gen.yaml/);
    expect(mustGenerate([], folder)).toMatch(/^1 job, 3 outputs: \d+ files written\n$/);
    writeFiles(folder, { "gs-http-gen.yaml": "mine" });
    expect(cli(["init"], folder)).toMatchObject({ status: 1, stderr: expect.stringContaining("exists already") });
    expect(readFileSync(join(folder, "gs-http-gen.yaml"), "utf8")).toBe("mine");
  });

  test.each(["mine.idl", "idl/api.idl"])("takes %s as the input", (name) => {
    const folder = scratch({ [name]: "type Mine {}" });
    expect(mustGenerate(["init"], folder)).toMatch(/^wrote gs-http-gen.yaml;/);
    mustGenerate([], folder);
    expect(readFileSync(join(folder, "gen/openapi.yaml"), "utf8")).toContain("Mine:");
  });
});

describe("--diagnostics", () => {
  const faulty = { "a,b/api.idl": 'type Address {}\ntype A { Adress a (validate="$ %% 1") }' };
  const records = ({ stdout }) =>
    stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));

  test("json gives an object a line, and nothing else, on stdout", () => {
    const folder = scratch({ ...faulty, "good/a.idl": "type A {}" });
    const json = (...args) => records(cli([...args, "--diagnostics", "json"], folder));
    expect(json("check", "a,b")[0]).toEqual({
      ...{
        severity: "error",
        code: "unknown-type",
        path: join("a,b", "api.idl"),
        line: 2,
        column: 10,
        endLine: 2,
        endColumn: 16,
      },
      ...{ message: "there is no type named `Adress`", hint: expect.any(String), replacement: "Address" },
    });
    expect(json("nowhere")).toEqual([
      { severity: "error", code: "failure", message: expect.stringContaining("nowhere") },
    ]);
    expect(json("good", "--check")).toContainEqual(
      expect.objectContaining({ code: "out-of-date", path: "server.gen.go" }),
    );
    expect(json("--language", "rust")).toMatchObject([
      { code: "wrong-call", message: expect.stringContaining("rust") },
    ]);
    expect(cli(["good", "--diagnostics", "json"], folder)).toMatchObject({ status: 0, stdout: "" });
  });

  test("github gives workflow commands, with paths from the workspace and with escapes", () => {
    const folder = scratch(faulty);
    const options = { cwd: join(folder, "a,b"), env: { GITHUB_WORKSPACE: folder } };
    const lines = run(process.execPath, [cliPath, "check", "--diagnostics", "github"], options).stdout.split("\n");
    expect(lines[0]).toBe(
      "::error file=a%2Cb/api.idl,line=2,endLine=2,col=10,endColumn=16,title=unknown-type::" +
        "there is no type named `Adress`%0Ahint: did you mean `Address` (api.idl:1)?",
    );
    expect(lines[1]).toContain("`%25`");
  });
});

needs("util-linux's script", /util-linux/.test(run("script", ["--version"]).stdout))("on a terminal", () => {
  test("each step is shown, and erased before the summary", () => {
    const options = { cwd: scratch(files), env: { ...process.env, TERM: "xterm" } };
    const steps = run("script", ["-qec", `"${process.execPath}" "${cliPath}"`, "/dev/null"], options).stdout.split(
      "\r\x1b[K",
    );
    expect(steps).toContain("[2/2] generating out/b...");
    expect(steps.at(-1)).toMatch(/^2 jobs, 2 outputs: \d+ files written\r\n$/);
  });
});
