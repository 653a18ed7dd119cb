import { readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { cli, cliPath, must, needs, run, scratch, writeFiles } from "./support/tools.js";

const api = (fields) => `type M { ${fields} }\nrpc F(M) { route="POST /a" }\n`;
const [old, broken] = [api("int a"), api("int a; required int b")];
const project = (jobs) =>
  `jobs:\n${Object.entries(jobs)
    .map(([name, input]) => `  ${name}: { inputs: [${input}] }\n`)
    .join("")}`;
const breaking = (folder, against, ...rest) => cli(["breaking", "--against", against, ...rest], folder);
const recordsOf = ({ stdout }) =>
  stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
const ended = (status, text) => ({ status, text: expect.stringMatching(text) });

describe("against a folder", () => {
  test("takes the old inputs, or a copy of the current folder", () => {
    const folder = scratch({
      "idl/a.idl": broken,
      "v1/a.idl": old,
      "copy/idl/a.idl": api("int a; required int b; bool c"),
    });
    expect(breaking(folder, "v1", "idl")).toMatchObject(
      ended(1, /breaking-presence[^]*1 error; a client of v1 can now fail/),
    );
    expect(breaking(folder, "copy", "idl")).toMatchObject({
      status: 0,
      stdout: "idl: no breaking changes against copy, 1 warning\n",
    });
  });

  test("refuses one that has nothing to compare", () => {
    const folder = scratch({ "idl/a.idl": old, "empty/notes.txt": "" });
    expect(breaking(folder, "empty", "idl")).toMatchObject(ended(2, /has no .idl files/));
    expect(breaking(folder, "idl", "idl")).toMatchObject(ended(2, /the new version itself/));
  });

  test("uses its project file", () => {
    const folder = scratch({
      "new/gs-http-gen.yaml": project({ renamed: "a" }),
      "new/a/a.idl": broken,
      "old/gs-http-gen.yml": project({ first: "a" }),
      "old/a/a.idl": old,
    });
    const records = recordsOf(breaking(join(folder, "new"), "../old", "--diagnostics", "json"));
    expect(records).toMatchObject([{ code: "breaking-presence", path: join("a", "a.idl") }]);
  });

  test("needs no git, and says so if a ref does", () => {
    const cwd = scratch({ "a.idl": old, "v1/a.idl": old });
    const withoutGit = (against) =>
      run(process.execPath, [cliPath, "breaking", "--against", against], { cwd, env: { PATH: cwd } });
    expect(withoutGit("v1").status).toBe(0);
    expect(withoutGit("main")).toMatchObject(ended(1, /git is not on the PATH/));
  });
});

needs("git", run("git", ["--version"]).status === 0)("against a git ref", () => {
  function commit(folder) {
    must("git", ["init", "-q", "-b", "main"], folder);
    must("git", ["add", "."], folder);
    must(
      "git",
      [
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.com",
        "-c",
        "commit.gpgsign=false",
        "commit",
        "-qm",
        "old",
      ],
      folder,
    );
    return folder;
  }

  test("follows imports and links from a subfolder, and leaves the index alone", () => {
    const folder = scratch({
      "api/a.idl": `import "../link"\n${api("Shared s")}`,
      "shared é/s.idl": "type Shared { int n }",
    });
    symlinkSync("shared é", join(folder, "link"));
    must("git", ["update-ref", "refs/heads/-old", "HEAD"], commit(folder));
    writeFiles(folder, { "shared é/s.idl": "type Shared { bool n }" });
    const index = readFileSync(join(folder, ".git/index"));
    const cwd = join(folder, "api");
    expect(recordsOf(breaking(cwd, "-old", "--diagnostics", "json"))).toMatchObject([
      { code: "breaking-type", path: "../link/s.idl", related: { path: "-old:../shared é/s.idl" } },
    ]);
    const args = [cliPath, "breaking", "--against", "main", "--diagnostics", "github"];
    const { stdout } = run(process.execPath, args, { cwd, env: { ...process.env, GITHUB_WORKSPACE: folder } });
    expect(stdout).toMatch(/^::error file=link\/s.idl,line=1,.*title=breaking-type::/);
    expect(readFileSync(join(folder, ".git/index"))).toEqual(index);
  });

  test("compares a project job by job, with its old inputs and meta.json", () => {
    const folder = commit(
      scratch({
        "gs-http-gen.yaml": project({ moved: "was", gone: "gone" }),
        "was/a.idl": api("int a"),
        "was/meta.json": '{ "name": "s", "dialect": 2 }',
        "gone/a.idl": old,
      }),
    );
    rmSync(join(folder, "was"), { recursive: true });
    writeFiles(folder, {
      "gs-http-gen.yaml": project({ moved: "is", added: "added" }),
      "is/a.idl": old,
      "added/a.idl": old,
    });
    expect(recordsOf(breaking(join(folder, "is"), "HEAD", "--diagnostics", "json"))).toMatchObject([
      { code: "breaking-job", path: "../gs-http-gen.yaml", related: { path: "HEAD:../gs-http-gen.yaml", line: 3 } },
      { code: "breaking-presence", message: expect.stringContaining("can no longer be unset") },
    ]);
    expect(breaking(folder, "HEAD", "--job", "added")).toMatchObject(ended(0, /added did not exist in HEAD/));
  });

  test("says what is wrong with the ref or with the old version", () => {
    const folder = commit(scratch({ "a.idl": api("Nope n"), "main/notes.txt": "" }));
    writeFiles(folder, { "a.idl": old });
    expect(breaking(folder, "main")).toMatchObject(ended(2, /both a folder and a git ref; write .\/main .* main~0/));
    expect(breaking(folder, "main~0", "--diagnostics", "github")).toMatchObject(
      ended(1, /^::error title=unknown-type::main~0:.\/a.idl:1: [^]*the old version, main~0, does not compile/),
    );
    expect(breaking(folder, "--nope")).toMatchObject(ended(2, /neither a folder nor a git ref\n/));
    writeFiles(folder, { ".git/shallow": must("git", ["rev-parse", "HEAD"], folder) });
    expect(breaking(folder, "HEAD~1")).toMatchObject(ended(2, /shallow.*fetch-depth: 0/));
  });
});
