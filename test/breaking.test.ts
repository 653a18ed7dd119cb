import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { breakingEntries } from "../src/diagnostics/catalogue/breaking.js";
import { formatDiagnostic, generate } from "../src/index.js";
import { compareModels } from "../src/tools/breaking/compare.js";
import { loadModules } from "../src/tools/mock/load.js";
import { modelOf } from "./support/model.js";

const compare = (old, now) => compareModels(modelOf({ "old.idl": old }), modelOf({ "new.idl": now }));
const codesOf = (old, now) => compare(old, now).map(({ code }) => code);

const page = readFileSync(new URL("../docs/breaking.md", import.meta.url), "utf8");
const takes = (fields) => `type M { ${fields} }\nrpc F(M) { route="POST /a" }`;
const gives = (fields) => `type M { ${fields} }\nrpc F() M { route="GET /a" }`;
const echoes = (fields) => `type M { ${fields} }\nrpc F(M) M { route="POST /a" }`;

// For each table of the page, the IDL around a cell, once for each pair of verdicts.
const tables = {
  Fields: [takes, gives],
  Types: [takes, gives].map((around) => (types) => `${types}\n${around("T t")}`),
  Parameters: [takes],
  Rpcs: [(rpcs) => `${/```idl\n([^`]*)/.exec(page)[1]}\n${rpcs}`],
};

function rowsOf(title) {
  const section = page.split("\n## ").find((text) => text.startsWith(`${title}\n`));
  const idlOf = (cell) => (cell === "nothing" ? "" : cell.slice(1, -1).replaceAll("\\|", "|"));
  const listed = (cell) => (cell === "safe" ? [] : cell.replace(/\*\*(.*?)\*\*/g, "breaking-$1").split(", "));
  return section
    .match(/^\|.*/gm)
    .slice(2)
    .map((line) =>
      line
        .split(/(?<!\\)\|/)
        .slice(1, -1)
        .map((cell) => cell.trim()),
    )
    .map(([before, after, ...verdicts]) => [idlOf(before), idlOf(after), verdicts.map(listed)]);
}

describe.each(Object.entries(tables))("the table of %s", (title, surroundings) => {
  test.each(rowsOf(title))("%s => %s", (before, after, verdicts) => {
    const versions = surroundings.map((around) => [around(before), around(after)]);
    const found = versions.flatMap(([old, now]) => [codesOf(old, now).sort(), codesOf(now, old).sort()]);
    expect(found).toEqual(verdicts);
    for (const idl of versions.flat()) expect(codesOf(idl, idl)).toEqual([]);
  });
});

test("the tables have every code that rpcs can give", () => {
  const rows = Object.keys(tables).flatMap(rowsOf);
  expect(rows.length).toBeGreaterThanOrEqual(40);
  const shown = new Set([...rows.flatMap(([, , verdicts]) => verdicts.flat()), "breaking-job"]);
  expect([...shown].sort()).toEqual(
    Object.keys(breakingEntries)
      .filter((code) => !code.endsWith("-setting"))
      .sort(),
  );
});

test.each(["conformance/edges/api.idl", "../idl-examples/chat/chat.idl"])("%s does not break itself", (path) => {
  const idl = readFileSync(new URL(path, import.meta.url), "utf8");
  expect(compare(idl, idl)).toEqual([]);
});

test("a field counts as renamed although another is put in above it", () => {
  expect(codesOf(takes("int q; string a"), takes("bool? c; int q; string b"))).toEqual(["breaking-wire-name"]);
});

describe("a finding", () => {
  test("shows both places, the rpc and a way out", () => {
    expect(compare(takes("int a"), takes('int a (json="b")')).map((each) => formatDiagnostic(each))).toEqual([
      [
        "new.idl:1:14: error breaking-wire-name: `a` travels as the key `b`, where the key `a` was: the server does not find what an old client sends (the request of `F`)",
        '  1 | type M { int a (json="b") }',
        "    |              ^",
        "  in old.idl:",
        "  1 | type M { int a }",
        "    |              -",
        '  hint: keep the name on the wire with json="a"',
      ].join("\n"),
    ]);
  });

  const five = (types) =>
    types +
    [..."ABCDE"]
      .map((name) => `\ntype ${name} { Shared }\nrpc ${name}(${name}) ${name} { route="PUT /${name}" }`)
      .join("");
  test.each([
    ["an embedded field", "type Shared { int n }", "type Shared { bool n }"],
    ["a named type", "type N int; type Shared { N a; list<N> b }", "type N bool; type Shared { N a; list<N> b }"],
    [
      "a generic",
      "type G<T> { T t; int n }; type Shared { G<int> a; G<bool> b }",
      "type G<T> { T t; bool n }; type Shared { G<int> a; G<bool> b }",
    ],
  ])("is one for %s, wherever that is used", (_, old, now) => {
    const reach =
      /the server .*request of `A`, `B`, `C` and 2 more.*an old client .*response of `A`, `B`, `C` and 2 more/;
    expect(compare(five(old), five(now)).map(({ message }) => message)).toEqual([expect.stringMatching(reach)]);
  });

  test("is one for a base path, and stands at it", () => {
    const [old, now] = ["/v1", "/v2"].map((path) => five(`service S { base_path="${path}" }; type Shared {}`));
    expect(compare(old, now)).toMatchObject([{ code: "breaking-route", line: 1, column: 23 }]);
  });

  test("comes from both checks of a type that travels both ways", () => {
    expect(codesOf(echoes("int a; float b"), echoes("float a; int b"))).toEqual(["breaking-type", "breaking-type"]);
  });

  test("is given for each field that is gone from one struct", () => {
    expect(compare(gives("int a; int b"), gives("")).map(({ path, related }) => [path, related.start])).toEqual([
      ["new.idl", 13],
      ["new.idl", 20],
    ]);
  });

  test("about a removed rpc stands near it, or in the old file if nothing is left", () => {
    const [f, g] = ['rpc F() { route="GET /f" }', 'rpc G() { route="GET /g" }'];
    expect(compare(`${f}\n${g}`, `\n\n${g}`)).toMatchObject([{ path: "new.idl", line: 3 }]);
    expect(compare(f, "")).toMatchObject([{ path: "old.idl", line: 1 }]);
  });

  test("is given for values and routes that have traded places", () => {
    const at = (path) => `type M { string a; string b }\nrpc F(M) { route="GET ${path}" }`;
    expect(codesOf(at("/{a}/{b}"), at("/{b}/{a}"))).toEqual(["breaking-wire-name", "breaking-wire-name"]);
    const two = (f, g) => `rpc F() { route="GET ${f}" }\nrpc G() { route="GET ${g}" }`;
    expect(codesOf(two("/a", "/b"), two("/b", "/a"))).toEqual(["breaking-route", "breaking-route"]);
  });

  test("is given for a struct in a query when the dialect changes", () => {
    const idl = (dialect) =>
      `service S { dialect=${dialect} }\ntype P { required int n }\ntype M { required P p }\nrpc F(M) { route="GET /a" }`;
    expect(codesOf(idl(1), idl(2))).toEqual(["breaking-type"]);
  });

  test("is found at the end of a long chain of types", () => {
    const links = Array.from({ length: 3000 }, (_, at) => `type T${at} { T${at + 1}? next }`).join("\n");
    const [old, now] = ["int", "bool"].map((type) => `${links}\ntype T3000 { ${type} n; T0? first }\n${takes("T0 t")}`);
    expect(codesOf(old, now)).toEqual(["breaking-type"]);
  });
});

describe("an old generated client and a new generated server", () => {
  const load = async (idl, part) =>
    (await loadModules(generate(modelOf(idl), { language: "ts", [part]: true }).files, [part]))[part];
  const named = (members) => `enum E { ${members} }\n`;
  const byId = (type) => `type M { ${type} id }\nrpc F(M) string { route="GET /{id}" }`;
  const me = '\nrpc G() string { route="GET /me" }';

  test.each([
    [
      "a removed field is skipped",
      takes("int a; int b"),
      takes("int a"),
      { a: 1, b: 2 },
      undefined,
      "dropped-field",
      { seen: { a: 1 } },
    ],
    [
      "a new rule refuses zero",
      takes("int a"),
      takes('int a; int b (validate="$ > 0")'),
      { a: 1 },
      undefined,
      "breaking-rule",
      { status: 400 },
    ],
    [
      "a new struct is {}",
      takes("int a"),
      `type P { required int n }\n${takes("int a; P p")}`,
      { a: 1 },
      undefined,
      "breaking-presence",
      { status: 400 },
    ],
    [
      "a lost name is refused",
      named("A = 0; B = 1") + takes("E e (enum_as_string)"),
      named("A = 0") + takes("E e (enum_as_string)"),
      { e: "B" },
      undefined,
      "breaking-member",
      { status: 400 },
    ],
    [
      "a new name is taken",
      named("A = 0") + gives("E e (enum_as_string)"),
      named("A = 0; B = 1") + gives("E e (enum_as_string)"),
      undefined,
      { e: "B" },
      "new-to-clients",
      { result: { e: "B" } },
    ],
    [
      "a query's default is the server's",
      takes("int n = 1 (query)"),
      takes("int n = 2 (query)"),
      {},
      undefined,
      "breaking-default",
      { seen: { n: 2 } },
    ],
    [
      "a response's default is written",
      gives("int n = 1"),
      gives("int n = 2"),
      undefined,
      {},
      undefined,
      { result: { n: 2 } },
    ],
    [
      "one value is a list of one",
      takes("int n (query)"),
      takes("list<string> n (query)"),
      { n: 7 },
      undefined,
      undefined,
      { seen: { n: ["7"] } },
    ],
    [
      "a bigint is too large",
      gives("int n"),
      gives('int n (ts.type="bigint")'),
      undefined,
      { n: 2n ** 60n },
      "breaking-type",
      { status: 200 },
    ],
    [
      "a oneof needs no tag",
      `oneof P { int a; int b }\n${takes("required P p")}`,
      `service S { dialect=2 }\noneof P { int a; int b }\n${takes("required P p")}`,
      { p: { field_type: "b", b: 1 } },
      undefined,
      undefined,
      { seen: { p: { FieldType: "b", b: 1 } } },
    ],
    [
      "a specific route captures a call",
      byId("string"),
      byId("string") + me,
      { id: "me" },
      "from F",
      "breaking-route",
      { result: "from G" },
    ],
  ])("%s", async (_, old, now, request, response, code, expected) => {
    expect(codesOf(old, now)).toEqual(code ? [code] : []);
    const [{ createClient }, { createHandler }] = await Promise.all([load(old, "client"), load(now, "server")]);
    const outcome = {};
    const handler = createHandler({ f: (seen) => ((outcome.seen = seen), response), g: () => "from G" });
    const client = createClient({ baseUrl: "http://localhost", fetch: (url, init) => handler(new Request(url, init)) });
    await client.f(request).then(
      (result) => (outcome.result = result),
      (error) => (outcome.status = error.status),
    );
    expect(outcome).toMatchObject(expected);
    expect(outcome.status).toBe(expected.status);
  });
});
