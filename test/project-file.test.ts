import { readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { readProjectFile } from "../src/project/project-file.js";
import { root } from "./support/tools.js";

const read = (content, environment = {}) => readProjectFile({ path: "top/gs-http-gen.yaml", content }, environment);
const fitsSchema = new Ajv().compile(JSON.parse(readFileSync(join(root, "schema/project.json"), "utf8")));
const output = (text) => `jobs:\n  a:\n    inputs: idl\n    outputs:\n      - ${text.replaceAll("; ", "\n        ")}\n`;

const full = `version: 1
jobs:
  no:
    inputs: [idl, "\${SHARED:=../shared}/a.idl"]
    dialect: 2
    outputs:
      - { folder: go, parts: [server, client, openapi], go_package: api, openapi_version: 3.0, openapi_format: json }
      - &web
        folder: \${WEB}/café $\${x}
        language: typescript
        parts: client
        import_extension: none
        format: false
  other: { inputs: /abs, outputs: [*web] }
`;

test("every key is read, paths start at the file, and variables expand", () => {
  const web = { folder: "top/w/café ${x}", language: "ts", client: true, importExtension: "none", format: false };
  const go = {
    folder: "top/go",
    server: true,
    client: true,
    openapi: true,
    goPackage: "api",
    openapiVersion: "3.0",
    openapiFormat: "json",
  };
  expect(read(full, { WEB: "w", SHARED: "" })).toMatchObject({
    diagnostics: [],
    jobs: [
      { name: "no", inputs: ["top/idl", "shared/a.idl"], dialect: 2, outputs: [go, web] },
      { name: "other", inputs: ["/abs"], outputs: [web] },
    ],
  });
  expect(fitsSchema(parse(full))).toBe(true);
});

test.each([
  ["a byte-order mark and CRLF", `\ufeff${full.replaceAll("\n", "\r\n")}`],
  ["UTF-16", Buffer.from(`\ufeff${full}`, "utf16le")],
  ["trailing spaces and capitals", full.replaceAll("\n", "  \n").replace("false", "FALSE")],
])("%s changes nothing", (_, content) => {
  const plain = (text) =>
    JSON.stringify(read(text, { WEB: "w" }), (key, value) => (/span/i.test(key) ? undefined : value));
  expect(plain(content)).toBe(plain(full));
});

// Each gives one error, at the text between « and ». The schema refuses those that are marked.
test.each([
  ["«»", /empty/],
  ["«- a»", /keys and values/, true],
  ["«»version: 1", /`jobs` is missing/, true],
  ["version: «2»\ntasks: {}", /later release/, true],
  ["«job»: {}", /did you mean `jobs`/, true],
  ["jobs: «[a]»", /keys and values/, true],
  ["jobs:\n  «a»: {}", /`inputs` is missing/, true],
  ["jobs:\n  a:\n    «input»: x", /did you mean `inputs`/, true],
  ["jobs:\n  a: { inputs: x, dialect: «3» }", /one of `1`, `2`/, true],
  ["jobs:\n  a: { inputs: [«[x]»] }", /single value/, true],
  ["jobs:\n  a: { inputs: x }\n  «a»: { inputs: y }", /unique/],
  ["«version:\u00a01»\njobs: {}", /no-break/],
  ["jobs:\n«\t»a: { inputs: x }", /[Tt]abs/],
  ["jobs:\n  a:\n    inputs: [$«{»A}/x]", /needs quotes/],
  [output("«{ language: go }»"), /`folder` is missing/, true],
  [output("«folder»:"), /empty/, true],
  [output("folder: «${OUT}»"), /`OUT` is not set/],
  [output("folder: «${constructor}»"), /not set/],
  [output("folder: «${OUT:-x}»"), /\$\{NAME:=default\}/],
  [output("folder: x; language: «golang»"), /one of `go`/, true],
  [output("folder: x; parts: [«sever»]"), /did you mean `server`/, true],
  [output("folder: x; parts: «[]»"), /empty/, true],
  [output("folder: x; go_package: «my-api»"), /identifier/, true],
  [output("folder: x; «import_extension»: ts"), /needs .*`language: ts`/],
  [output("folder: x; «openapi_version»: 3.0"), /needs the part `openapi`/],
  [output("folder: x; format: «yes»"), /`true`/, true],
])("%j is refused", (marked, says, isForSchema = false) => {
  const content = marked.replace(/[«»]/g, "");
  const { jobs, diagnostics } = read(content);
  expect([jobs, diagnostics.map(({ code }) => code)]).toEqual([[], ["invalid-project"]]);
  const [{ span, message, hint }] = diagnostics;
  expect(`${message} ${hint}`).toMatch(says);
  expect(span.start).toBe(marked.indexOf("«"));
  if (isForSchema) expect(fitsSchema(parse(content))).toBe(false);
});

test("a path in a legacy encoding is refused, and a comment in one is not", () => {
  expect(read(Buffer.from(output("folder: café"), "latin1")).diagnostics).toMatchObject([
    { code: "invalid-encoding", line: 5 },
  ]);
  expect(read(Buffer.from(output("folder: x # café"), "latin1")).diagnostics).toEqual([]);
});
