import { once } from "node:events";
import { rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test } from "vitest";
import type { CodeAction, Location, TextEdit, WorkspaceEdit } from "vscode-languageserver";
import { Editor } from "./support/lsp.js";

const editor = new Editor();
beforeAll(() => editor.start());
afterEach(() => editor.close(...editor.texts.keys()));
afterAll(() => editor.stop());

test("an unsaved buffer breaks and mends other files, until it is closed", async () => {
  editor.save({ "a/one.idl": "type One {}", "a/two.idl": "type Two { One one }" });
  editor.type("a/two.idl");
  editor.type("a/one.idl", "type Uno {}");
  await editor.shows("a/two.idl", ["unknown-type One"]);
  editor.type("a/new.idl", "type One {}");
  await editor.shows("a/two.idl", []);
  editor.close("a/new.idl");
  await editor.shows("a/two.idl", ["unknown-type One"]);
  editor.close("a/one.idl");
  await editor.shows("a/two.idl", []);
});

test("a file in a folder that is not on disk can be imported", async () => {
  editor.type("b/api.idl", 'import "../b2"\ntype A { B b }');
  await editor.shows("b/api.idl", ['import-failed "../b2"']);
  editor.type("b2/b.idl", "type B {}");
  await editor.shows("b/api.idl", []);
});

test.each(["\n", "\r\n", "\r", "\r\r\n"])("places are right after a BOM, emoji and the line end %j", async (end) => {
  editor.type("untitled:Untitled-1", `\ufefftype A { /* 😀é */ Nope a }${end}type B { /* 名 */ Gone b }${end}`);
  await editor.shows("untitled:Untitled-1", ["unknown-type Nope", "unknown-type Gone"]);
  editor.close("untitled:Untitled-1");
  await editor.shows("untitled:Untitled-1", []);
});

test("a shared file belongs to every job that reaches it", async () => {
  const job = (name: string) => `import "../common"\r\ntype ${name} { /* 😀 */ Money price }\r\n`;
  editor.save({
    "p/gs-http-gen.yaml": "jobs: { shop: { inputs: [shop] }, bank: { inputs: [bank] } }",
    "p/common/money.idl": 'type Money { int cents (jsno="c") }',
    "p/shop/api.idl": job("Item"),
    "p/bank/api.idl": job("Loan"),
  });
  editor.type("p/common/money.idl");
  await editor.shows("p/common/money.idl", ["unknown-annotation jsno"]);
  const edit = await editor.ask<WorkspaceEdit>("rename", "p/shop/api.idl", "Mo^ney", { newName: "Cash" });
  expect(editor.applied(edit)).toEqual({
    "p/common/money.idl": 'type Cash { int cents (jsno="c") }',
    "p/shop/api.idl": job("Item").replace("Money", "Cash"),
    "p/bank/api.idl": job("Loan").replace("Money", "Cash"),
  });
  await expect(editor.ask("rename", "p/shop/api.idl", "Mo^ney", { newName: "Loan" })).rejects.toThrow("cannot rename");
  const [imported] = await editor.ask<Location[]>("definition", "p/shop/api.idl", "../com^mon");
  expect(imported?.uri).toBe(editor.uri("p/common/money.idl"));
});

test("the project file has its own diagnostics, and its outputs decide which names collide", async () => {
  editor.save({ "q/api.idl": "type user_id {}\ntype UserId {}" });
  editor.type("q/api.idl");
  await editor.shows("q/api.idl", []);
  editor.type("q/gs-http-gen.yaml", "jobs: { api: { inputs: [.], outputs: [{ folder: out }] } }");
  await editor.shows("q/api.idl", ["name-collision UserId"]);
  const text = "jobs: { api: { inputs: [.], outptus: [] } }";
  editor.type("q/gs-http-gen.yaml", text);
  await editor.shows("q/gs-http-gen.yaml", ["invalid-project outptus"]);
  await editor.shows("q/api.idl", ["name-collision UserId"]);
});

test("a file keeps the URI that the client gave it, through a link and another encoding", async () => {
  editor.save({ "real/a.idl": "type A { B b }", "real/b.idl": "type B {}" });
  symlinkSync(join(editor.root, "real"), join(editor.root, "link"));
  const odd = editor.uri("link/b.idl").replace("b.idl", "%62.idl");
  editor.type("real/a.idl");
  editor.type(odd, "type C { Nope n }");
  await editor.shows("real/a.idl", ["unknown-type B"]);
  expect(editor.diagnostics.get(odd)).toMatchObject([{ code: "unknown-type" }]);
});

test("rename needs a file with doubled line ends to be open", async () => {
  editor.save({ "cr/a.idl": "type A {}", "cr/b.idl": "\r\r\ntype B { A a }" });
  const rename = () => editor.ask<WorkspaceEdit>("rename", "cr/a.idl", "^A", { newName: "C" });
  await expect(rename()).rejects.toThrow("open it first");
  editor.type("cr/b.idl");
  expect(editor.applied(await rename())["cr/b.idl"]).toBe("\r\r\ntype B { C a }");
});

test("the server watches the disk for a client that does not", async () => {
  editor.save({ "w/a.idl": "type A { B b }" });
  editor.type("w/a.idl");
  await editor.shows("w/a.idl", ["unknown-type B"]);
  editor.save({ "w/b.idl": "type B {}" });
  await editor.shows("w/a.idl", []);
  rmSync(join(editor.root, "w/b.idl"));
  await editor.shows("w/a.idl", ["unknown-type B"]);
});

test.each([
  ["type User {}\ntype A { Usre u }", "type User {}\ntype A { User u }"],
  ["message A { int a }", "type A { int a }"],
  ["enmu E { A = 1 }", "enum E { A = 1 }"],
  ['type A { int a (valdate="$ > 0") }', 'type A { int a (validate="$ > 0") }'],
  [
    'type R { int item }\nrpc F(R) { route="POST /f"; body="itme" }',
    'type R { int item }\nrpc F(R) { route="POST /f"; body="item" }',
  ],
])("a quick fix mends %j", async (text, mended) => {
  editor.type("untitled:fix", text);
  const range = { start: { line: 0, character: 0 }, end: { line: 9, character: 0 } };
  const [fix] = await editor.ask<CodeAction[]>("codeAction", "untitled:fix", "^", {
    range,
    context: { diagnostics: [] },
  });
  expect(editor.applied(fix!.edit!)).toEqual({ "untitled:fix": mended });
});

test.each([
  ["// é😀\ntype   A{int a}\n\ntype B {}\n", "// é😀\ntype A { int a }\n\ntype B {}\n"],
  ["type   A{int = }\n", "type   A{int = }\n"],
])("formatting %j", async (text, formatted) => {
  editor.type("f/api.idl", text);
  const edits = await editor.ask<TextEdit[]>("formatting", "f/api.idl", "^", {
    options: { tabSize: 4, insertSpaces: true },
  });
  expect(editor.applied({ changes: { [editor.uri("f/api.idl")]: edits } })).toEqual({ "f/api.idl": formatted });
});

test("a client that watches files is asked to, and the server exits when told", async () => {
  const other = new Editor();
  onTestFinished(() => other.stop());
  other.save({
    "gs-http-gen.yaml": "jobs: { api: { inputs: [.] } }",
    "a.idl": 'import "lib"',
    "lib/b.idl": "type B { C c }",
  });
  await other.start({ workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } });
  await other.shows("lib/b.idl", ["unknown-type C"]);
  expect(other.registered).toEqual(["workspace/didChangeWatchedFiles"]);
  rmSync(join(other.root, "lib"), { recursive: true });
  await other.connection.sendNotification("workspace/didChangeWatchedFiles", {
    changes: [{ uri: other.uri("lib"), type: 3 }],
  });
  await other.shows("a.idl", ['import-failed "lib"']);
  await other.shows("lib/b.idl", []);
  await other.connection.sendRequest("shutdown");
  void other.connection.sendNotification("exit");
  expect(await once(other.child, "exit")).toEqual([0, null]);
});
