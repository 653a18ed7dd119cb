import { afterAll, beforeAll, describe, expect, test } from "vitest";
import type * as lsp from "vscode-languageserver";
import { Editor } from "./support/lsp.js";

const editor = new Editor();
beforeAll(() => editor.start());
afterAll(() => editor.stop());
const name = "untitled:api";

const api = String.raw`
const int MAX = 5
const int LIMIT = MAX
const string SHORT = "len($) < MAX"
// Where an order stands.
enum State { OPEN = 0 }
enum extends State { PAID = 1 }
type Page<T> (validate="$.first.size >= 0") { T first; list<T> items }
type Paging { int size = MAX (example=MAX) }
type Gone (error=410) {}
type Busy (error=409) {}
type Order (validate="$.note != \"\u00e9😀\" && $.size < MAX && $.inner.size > 0 && $.state != State.PAID") {
    Paging
    string note (validate=SHORT)
    State state = State.PAID (validate="OneOfState($)")
    State last (compat_default="PAID")
    Paging inner
    list<Paging> more (validate_each="$.size > 0")
    any extra (go.type="[]*Paging")
}
oneof Either { Paging; string text }
config Settings (validate="$.paging.size < MAX") { Paging paging; State state = State.PAID (dynamic) }
type Orders Page<Order>
type Put { string key (path); Order order }
rpc Save(Put) Put { route="PUT /o/{key}"; body="order"; response_body=order; errors="Gone, Busy" }
rpc Feed() stream<Order> { route="GET /feed" }
rpc Follow(Paging) stream<Order> { grpc; errors="Busy" }
`;

describe("rename", () => {
  const rename = (near: string, newName: string) => editor.ask<lsp.WorkspaceEdit>("rename", name, near, { newName });

  test.each(["MAX", "State", "PAID", "T", "size", "Paging", "Busy", "order", "key", "Order", "SHORT"])(
    "reaches every use of %s, from any of them",
    async (word) => {
      const text = api.replace("an order", "it");
      editor.type(name, text);
      await editor.shows(name, []);
      const uses = new RegExp(`(?<=\\b|OneOf)${word}\\b`, "g");
      for (const { index } of text.matchAll(uses)) {
        const edit = await rename(`${text.slice(0, index)}^`, "Fresh");
        expect(editor.applied(edit)[name]).toBe(text.replace(uses, "Fresh"));
      }
    },
  );

  test("reaches into event and config, and leaves what only has the same spelling", async () => {
    const text = (type: string) =>
      `type ${type} {}\ntype Box<A> { A A (desc=A) }\nevent A(${type})\nconfig C { ${type} a }`;
    editor.type(name, text("A"));
    expect(editor.applied(await rename("type ^A", "B"))[name]).toBe(text("B"));
  });

  test.each([
    ["host", "string ^host"],
    ["db", "${^db.pool}"],
    ["pool", "[0].^pool"],
    ["ON", "modes:=^ON"],
  ])("reaches %s in the defaults of settings", async (word, near) => {
    const text = `enum Mode { ON = 1; OFF = 2 }
type Store { int pool }
config C {
  string host; Store db; list<Store> more (value="\${all.of}")
  string url (value="\${url:=\${host}/\${db.pool}/\${all.of[0].pool:=\${hostile}}}")
  list<Mode> modes (value="\${modes:=ON, OFF}"); Mode mode (value="\${mode:ON}")
}`;
    editor.type(name, text);
    expect(editor.applied(await rename(near, "x"))[name]).toBe(text.replace(new RegExp(`\\b${word}\\b`, "g"), "x"));
  });

  test("reaches a job, and the consts in its annotations", async () => {
    const text = (job: string, when: string) => `const string ${when} = "@daily"\ncron ${job} { expr=${when} }`;
    editor.type(name, text("A", "B"));
    expect(editor.applied(await rename("expr=^B", "C"))[name]).toBe(text("A", "C"));
    expect(editor.applied(await rename("cron ^A", "C"))[name]).toBe(text("C", "B"));
  });

  test.each([
    [api, "type ^Order", "9lives", "is not a name"],
    [api, "type ^Order", "Paging", "cannot rename"],
    [api, "type ^Order", "string", "cannot rename"],
    [api, "string ^note", "size", "cannot rename"],
    [api, "^string note", "text", "not defined in the IDL"],
    ["type A {}\ntype Box<T> { T t; A a }", "type ^A", "T", "would mean something else"],
    ["type A {}\ntype B { time t }", "type ^A", "time", "would mean something else"],
    ["type A {}\ntype B {\n A a = = \n}", "type ^A", "C", "syntax error"],
  ])("refuses case %#", async (text, near, newName, message) => {
    editor.type(name, text);
    await expect(rename(near, newName)).rejects.toThrow(message);
  });
});

test("definition, references and prepareRename work beside a syntax error", async () => {
  editor.type(name, `type Broken { int = }\n${api}`);
  const [found] = await editor.ask<lsp.Location[]>("definition", name, "State.PA^ID");
  expect([found?.range.start.line, editor.textAt(found!)]).toEqual([7, "PAID"]);
  const uses = await editor.ask<lsp.Location[]>("references", name, "^MAX", { context: { includeDeclaration: false } });
  expect(uses.map((use) => editor.textAt(use))).toEqual(Array(6).fill("MAX"));
  expect(await editor.ask("prepareRename", name, "OneOfSt^ate")).toMatchObject({ placeholder: "State" });
});

test.each([
  ["Sta^te last", /enum State[^]*enum extends State[^]*Where an order stands/],
  ["$.no^te", /string note[^]*field of `Order`/],
  ["validate_e^ach", /each element/],
  ["le^n($)", /code points/],
  ["str^eam<", /server-sent/],
])("hover at %s", async (near, expected) => {
  editor.type(name, api);
  const { contents } = await editor.ask<lsp.Hover>("hover", name, near);
  expect((contents as lsp.MarkupContent).value).toMatch(expected);
});

test("symbols of the document and of the workspace", async () => {
  editor.type(name, 'enum E { A = 0 }\ntype ???\nconfig Settings { int max_size }\ncron Nightly { every="1h" }');
  const symbols = await editor.ask<lsp.DocumentSymbol[]>("documentSymbol", name);
  const outline = symbols.map((each) => [each, ...each.children!].map(({ name }) => name).join(" "));
  expect(outline).toEqual(["E A", "Settings max_size", "Nightly"]);
  const found = await editor.connection.sendRequest("workspace/symbol", { query: "mxs" });
  expect(found).toMatchObject([{ name: "max_size", containerName: "Settings" }]);
});

describe("completion", () => {
  const labelsAt = async (text: string): Promise<string[]> => {
    editor.type(name, api + text.replace("^", ""));
    const items = await editor.ask<lsp.CompletionItem[]>(
      "completion",
      name,
      api + text.slice(0, text.indexOf("^") + 1),
    );
    return items.map(({ label }) => label);
  };

  test.each([
    ["rpc G() { gr^ }", "grpc", "grpc_package"],
    ["service S { gr^ }", "grpc_package", "grpc"],
    ["ty^", "type rpc import", "string"],
    ["type A {\n  /* é😀 */ Or^", "Order string required", "MAX Save rpc"],
    ["type A<K> { map<string, ^\n}", "K Order", "required"],
    ["type A { string a (^", "json query validate go.type", "route error"],
    ['type A {\n string a (json="a",\n  go.^\n}', "go.type", "json"],
    ["type A (^ {}", "error validate", "json"],
    ["type A string (^", "secret", "error"],
    ["enum A { X = 1 (^", "errmsg", "validate"],
    ["oneof A { string a (^", "json", "query"],
    ["config A (^ {}", "env_prefix validate", "error"],
    ["config A { int a (^", "value dynamic secret", "env_prefix"],
    ["config A { Pag^", "Paging duration", "MAX"],
    ["service S { ^", "title", "route"],
    ['cron C { expr="@daily"; ^', "zone timeout name desc", "expr route"],
    ['cron C { expr="@^', "@daily @every", "UTC"],
    ['cron C { zone="Europe/B^', "Europe/Berlin UTC", "@daily CET"],
    ['rpc A() {\n route="GET /a"\n ^', "route status", "json"],
    ["rpc A(^", "Order", "string"],
    ["rpc A(Put) ^", "stream Order", "MAX"],
    ["event A(^", "Order", "json"],
    ["type A { int a = ^ }", "MAX", "SHORT"],
    ['type A { int a (validate="$ < M^', "MAX len OneOfState State $", "Order"],
  ])("at %j", async (text, offered, withheld) => {
    const labels = await labelsAt(text);
    expect(labels).toEqual(expect.arrayContaining(offered.split(" ")));
    expect(labels.filter((label) => withheld.split(" ").includes(label))).toEqual([]);
  });

  test.each([
    ["type A { State s = ^", "State.OPEN State.PAID"],
    ["type A { State s = State.^ }", "OPEN PAID"],
    ["enum extends ^", "State"],
    ['type A (validate="$.^ {\n int a\n Paging\n}', "a size"],
    ['type A (validate="$.a > 0 && $.^", message="x") { int a }', "a"],
    ['type A {\n Page<Paging> p (validate="$.first.^\n}', "size"],
    ['type A { list<Paging> p (validate_each="$.s^") }', "size"],
    ['type A { State s (validate="$ == State.^', "OPEN PAID"],
    ['rpc A(Put) { body="^', "key order"],
    ['rpc A(Put) { errors="Gone,^" }', "Gone Busy"],
    ["type A { string ^", ""],
    ["type A { // Or^", ""],
    [`type A { string a (validate="$ == 'M^`, ""],
  ])("at %j is exactly %j", async (text, expected) => {
    expect((await labelsAt(text)).join(" ")).toBe(expected);
  });

  test("every request is answered at the end of every prefix of a file", async () => {
    for (let end = 0; end < api.length; end += 7) {
      const text = api.slice(0, end);
      editor.type(name, text);
      const answers = ["completion", "definition", "documentHighlight"].map((method) =>
        editor.ask(method, name, `${text}^`),
      );
      for (const answer of await Promise.all(answers)) expect(answer).toBeInstanceOf(Array);
    }
  });
});
