import { expect, test } from "vitest";
import { SourceFile } from "../src/common/source-file.js";
import { Reporter } from "../src/diagnostics/reporter.js";
import { compile, generate } from "../src/index.js";
import { describeType } from "../src/model/types.js";
import { parse } from "../src/syntax/parser.js";
import { declared, modelOf } from "./support/model.js";

const fieldsOf = (struct) => struct.fields.map(({ name, type }) => `${describeType(type)} ${name}`);

test("the syntax tree keeps every comment, and spans", () => {
  const text = "# one\n\ntype A { /* two */\n  required list<int?> n = 1 (a.b) // three\n}\n";
  const { comments, definitions } = parse(new SourceFile("a.idl", text), new Reporter());
  const [field] = definitions[0].fields;
  const sliced = [field, field.type.arguments[0], field.annotations[0].name].map(({ span }) =>
    text.slice(span.start, span.end),
  );
  expect(comments.map((comment) => comment.text)).toEqual(["# one", "/* two */", "// three"]);
  expect(sliced).toEqual(["required list<int?> n = 1 (a.b)", "int?", "a.b"]);
});

test("a comment directly above an item, or after it, documents it", () => {
  const model = modelOf(`
    // A heading.

    // First.
    //   Indented.
    type A { // After the brace.
      int a; int b // Only b's.
      /**
       * Starred.
       */
      int c (desc="Described.")
    }
    enum E { X = 1, // X's.
      Y = 2 }`);
  const [a, e] = [declared(model, "A"), declared(model, "E")];
  expect([a, ...a.fields, ...e.members].map(({ doc }) => doc)).toEqual([
    "First.\n  Indented.\nAfter the brace.",
    "",
    "Only b's.",
    "Starred.\n\nDescribed.",
    "X's.",
    "",
  ]);
});

test("instances are named after their arguments, and only those that are held exist", () => {
  const model = modelOf(`type User {}; type Id string
    type Reply<T> { T? data }; type Pair<A, B> { A a; B b }
    type Named Reply<int>
    type All { Reply<User?> a; Reply<list<User>> b; Pair<string, int> c; Reply<map<int,Id>> d; Reply<bool> }`);
  const implicit = model.declarations.filter((each) => each.implicit).map(({ name }) => name);
  expect(implicit).toEqual(["ReplyOfOptionalUser", "ReplyOfListOfUser", "PairOfStringAndInt", "ReplyOfMapOfIntAndId"]);
  expect(fieldsOf(declared(model, "ReplyOfOptionalUser"))).toEqual(["User? data"]);
  expect(fieldsOf(declared(model, "All")).at(-1)).toBe("bool? data");
});

test("a route says where each field travels", () => {
  const model = modelOf(`type R { int UserID; string q (query="search"); string note }
    rpc Get(R) { route="get /u/:user_id/{extra...}" }
    rpc Put(R) { method=PUT; path="/u" }`);
  const routes = model.operations.map(({ routes: [{ method, path, parameters, plainFields, plainFieldsIn }] }) => [
    `${method} ${path}`,
    parameters.map(({ source, name, field }) => `${source} ${name}: ${field.name}`),
    `${plainFieldsIn} ${plainFields.map(({ name }) => name)}`,
  ]);
  expect(routes).toEqual([
    ["GET /u/{user_id}/{extra...}", ["path user_id: UserID", "query search: q", "path extra: extra"], "query note"],
    ["PUT /u", ["query search: q"], "body UserID,note"],
  ]);
});

test("literals are exact", () => {
  const model = modelOf(String.raw`const int A = -0x8000000000000000; const int B = 010; const float C = B
    const string D = "\303\xa9\u00e9\U0001F600\a"`);
  expect(model.declarations.map(({ value }) => value.value)).toEqual([-(2n ** 63n), 10n, 10, "éé😀\x07"]);
});

test.each([
  [{}, "API"],
  [{ "meta.json": '\ufeff{ "name": "my-café 2", /* a comment */ }' }, "MyCafe2"],
  [{ "meta.json": '{ "name": "Meta" }', "b.idl": "service Block {}" }, "Block"],
])("the service of %j is %s", (files, name) => {
  expect(modelOf({ "a.idl": "", ...files }).service.name).toBe(name);
});

test("imports go through the host, once for each file", () => {
  const asked = [];
  const resolveImport = (path, from) => (
    asked.push(`${from} ${path}`),
    [{ path: "lib/b.idl", content: 'import "."\ntype B {}' }]
  );
  const { model } = compile([{ path: "a.idl", content: 'import "lib"\ntype A { B b }' }], { resolveImport });
  expect([asked, model.declarations.length]).toEqual([["a.idl lib", "lib/b.idl ."], 2]);
});

test("a long chain of types does not overflow the stack", () => {
  const chain = Array.from({ length: 20_000 }, (_, i) => `type T${i} { T${i + 1} next }`).join("\n");
  expect(declared(modelOf(`${chain}\ntype T20000 { int n (validate="$ > 0") }`), "T0").validated).toBe(true);
});

test("generate refuses a wrong option", () => {
  expect(() => generate(modelOf(""), { goPackage: "a-b" })).toThrow(RangeError);
  expect(() => generate(modelOf(""), { language: "ts", importExtension: ".js" })).toThrow(RangeError);
  expect(() => compile([], { dialect: 3 })).toThrow(RangeError);
});
