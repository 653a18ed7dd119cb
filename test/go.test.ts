import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { commentLines } from "../src/targets/go/comments.js";
import { runtimeSources } from "../src/targets/go/runtime-sources.js";
import { runtimeNames } from "../src/targets/go/runtime.js";
import {
  expectCleanGo,
  goModule,
  goTest,
  must,
  mustGenerate,
  needs,
  readFiles,
  root,
  scratch,
  staticcheck,
  withGo,
  writeFiles,
} from "./support/tools.js";

const runtime = join(root, "src/targets/go/runtime");

test("every file of the runtime is shipped", () => {
  const sources = readdirSync(runtime).filter((name) => /(?<!_test|^stand_ins)\.go$/.test(name));
  expect(Object.values(runtimeSources).flat().sort()).toEqual(
    sources.map((name) => readFileSync(join(runtime, name), "utf8")).sort(),
  );
});

test("without `any` or a foreign type, no HTTP file imports reflect or encoding/json", () => {
  const folder = scratch();
  mustGenerate(["idl-examples/bookshelf", "--server", "--client", "--output", folder]);
  const httpFiles = Object.entries(readFiles(folder)).filter(([name]) => name !== "runtime_config.gen.go");
  expect(httpFiles.join()).not.toMatch(/"(reflect|encoding\/json|unsafe)"/);
});

withGo("Go", () => {
  test("the runtime passes its own tests", () => goTest(runtime));

  test.each(readdirSync(join(root, "test/go")))("generated code passes the tests in test/go/%s", (name) => {
    const folder = scratch({ "go.mod": goModule });
    const pkg = join(folder, "proto");
    cpSync(join(root, "test/go", name), pkg, { recursive: true });
    mustGenerate(["--server", "--client"], pkg);
    expectCleanGo(folder);
    goTest(folder);
  });

  test("each part builds alone, and parts from two runs build together", () => {
    const folder = scratch({ "go.mod": goModule });
    for (const [part, output] of [
      ["server", "a"],
      ["client", "b"],
      ["server", "c"],
      ["client", "c"],
    ]) {
      mustGenerate(["test/go/behaviour", `--${part}`, "--output", join(folder, output)]);
    }
    expectCleanGo(folder);
  });

  test("the IDL may take every name of the runtime", () => {
    const fixed = [
      "NewHandler",
      "NewClient",
      "Routes",
      "Validating",
      "InitRouter",
      "ToolVersion",
      "LabService",
      "LabServer",
      "UnimplementedLabService",
    ];
    const names = [...runtimeNames().declared.filter((name) => /^[A-Z]/.test(name)), ...fixed];
    const folder = scratch({
      "go.mod": goModule,
      "names.idl": names.map((name) => `type ${name} { string s (validate="Email($)") }\n`).join(""),
    });
    // The hand-written tests then pass under the helpers' new names.
    const renamed = new RegExp(`(?<=\\bproto\\.)(${names.join("|")})\\b`, "g");
    for (const [name, text] of Object.entries(readFiles(join(root, "test/go/behaviour")))) {
      writeFiles(folder, {
        [name.endsWith(".go") ? `proto/${name}` : name]: text
          .replace(renamed, "$1_")
          .replace(/\bLabServer\b(?!_)/g, "$&_"),
      });
    }
    mustGenerate(["--server", "--client", "--output", "proto"], folder);
    must(
      "gofmt",
      ["-w", ...readdirSync(join(folder, "proto")).filter((name) => name.endsWith("_test.go"))],
      join(folder, "proto"),
    );
    expectCleanGo(folder);
    goTest(folder);
  });

  test("gofmt leaves any comment as it is", () => {
    const pieces = [
      "",
      "",
      "Title Case",
      "Dot. Inside",
      "It's Here",
      "a sentence.",
      "- item",
      "  - nested",
      "1. first",
      "    code",
      "\tcode {",
      "}",
      "```",
      "# Head",
      "#",
      "#  Wide",
      "[a]: http://b",
      "[a]",
      "''",
      "``x``",
      "\\",
      "Note (x), y",
      "É",
      "A-b",
    ];
    let seed = 1;
    const pick = () => pieces[(seed = (seed * 48271) % 2147483647) % pieces.length];
    const declarations = Array.from({ length: 5000 }, (_, i) => {
      const markdown = Array.from({ length: 1 + (i % 8) }, pick).join(i % 3 ? "\n" : "\n\n");
      return [...commentLines(markdown), `type T${i} int\n`].join("\n");
    });
    expect(must("gofmt", ["-d", "."], scratch({ "a.go": ["package a\n", ...declarations].join("\n") }))).toBe("");
  });
});

needs("staticcheck", staticcheck)("staticcheck", () => {
  test("accepts generated code", async () => {
    const { default: cases } = await import("./conformance/compile/cases.mjs");
    const folder = scratch({ "go.mod": goModule });
    const chosen = cases.filter(({ name }) =>
      /accept: (every kind|rules that|Markdown|strings that|packages named|a oneof with)/.test(name),
    );
    for (const [index, { accept }] of chosen.entries()) {
      writeFiles(folder, { [`case${index}/api.idl`]: accept });
      mustGenerate(["--server", "--client"], join(folder, `case${index}`));
    }
    for (const suite of ["core", "edges"])
      mustGenerate([`test/conformance/${suite}`, "--server", "--client", "--output", join(folder, suite)]);
    expect(must(staticcheck, ["./..."], folder)).toBe("");
  });
});
