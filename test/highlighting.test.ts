import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { expect, test } from "vitest";
import { SourceFile } from "../src/common/source-file.js";
import { Reporter } from "../src/diagnostics/reporter.js";
import { parse } from "../src/syntax/parser.js";
import { definitionKeywords } from "../src/syntax/tokens.js";
import { root } from "./support/tools.js";

const read = (path) => readFileSync(join(root, path), "utf8");
await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => JSON.parse(read("grammar/idl.tmLanguage.json")),
}).loadGrammar("source.gs-http-gen");

/** The innermost scope of each UTF-16 unit. */
function scopesOf(text) {
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const scopeAt = (at) => tokens.findLast(({ startIndex }) => startIndex <= at).scopes.at(-1);
    return Array.from({ length: line.length + 1 }, (_, at) => scopeAt(at).replace(".gs-http-gen", ""));
  });
}

const rule = (text) => `type A { string s (validate="${text}") }`;

// Every text between « and » has the scope.
test.each([
  ["storage.type", "«type» A {}; «event» E(A)\n«cron» C {}\n«config» G {}\n«sse» S() A {}\n«const» int N = 1"],
  ["storage.type", 'type A { string s (json="open\n}\n«type» B string\n«enum» E {}'],
  ["keyword.control.import", '«import» "a"; «import» "b"'],
  ["storage.modifier", "enum «extends» E {}\ntype A { «required» int a; «optional» B b }"],
  ["entity.name.type", "enum «extends» {}\ntype «P»<«T»> {\n«event» e\n«Base»\nrequired «rpc» r\n}\ntype «N» «M»"],
  ["variable.other.property", "type A { string «type»; int? «required» (a); list<int>«map»; A /* c */ «time» = 1 }"],
  ["entity.name.function", `rpc «Get»(A) B {}\n${rule("«len»($) > 0 && «Mine» ($)")}`],
  ["support.type.builtin", "rpc F(A) «stream»<«list»<A>> {}"],
  ["variable.other.enummember", "enum E { «A» = 1, «type» = 2 (a) }"],
  ["variable.other.constant", `const E «C» = «E.A»\n${rule("$ < «MAX»")}`],
  ["entity.other.attribute-name", 'type A («go.type»="x"\n«type», «validate»="$") {}\nservice S { «a» = 1; «b» }'],
  ["constant.numeric", `type A { int a = «-0x1F»; float b = «1.5e-3» }\n${rule("$-«1» > «.5»")}`],
  ["constant.language", `const bool B = «true»\n${rule("$ != «nil»")}`],
  ["variable.language", rule("«$».a == 'x' || «$».b")],
  ["keyword.operator", rule("«!»a «&&» $ «<=» 1 «/» 2")],
  ["string.quoted.single", rule("match($, «'^a{1}$ // #'»)")],
  ["string.quoted.single", rule(String.raw`$ == 'it\\'«s'»`)],
  ["string.quoted.double", `${rule(String.raw`$ == «\"a && b\"»`)}\nservice S { message=«"len($) // no"» }`],
  ["constant.character.escape", String.raw`const string S = "«\n\x41\u00e9\"»"`],
  ["invalid.illegal.escape", String.raw`const string S = "«\d»"`],
  ["variable.other.placeholder", 'config C { int p (value="${«server.port»:=${«PORT»:80}}") }'],
  ["entity.other.attribute-name", 'config C { int p (value="${open", «b») }'],
  ["comment.block", "type «/* a\n{ */» A { int n («/* ) */») }"],
])("%s in %j", (scope, marked) => {
  const scopes = scopesOf(marked.replace(/[«»]/g, ""));
  for (const [count, { 1: text, index }] of [...marked.matchAll(/«([^»]*)»/g)].entries()) {
    const found = scopes.slice(index - 2 * count, index - 2 * count + text.length);
    expect(new Set(found), text).toEqual(new Set([scope]));
  }
});

test.each(definitionKeywords)("%s is a keyword only where a definition starts", (word) => {
  const scopes = scopesOf(`type A {\n${word} ${word}\n}\n${word} B`);
  expect(scopes[9]).toBe("entity.name.type");
  expect(scopes[10 + word.length]).toBe("variable.other.property");
  expect(scopes[13 + 2 * word.length]).toMatch(/^(storage.type|keyword.control)/);
});

test.each(["test/conformance/edges/api.idl", "test/conformance/original/api.idl", "test/matrix/features/api.idl"])(
  "the grammar and the parser agree on %s",
  (path) => {
    const { file, definitions, comments } = parse(new SourceFile(path, read(path)), new Reporter());
    const scopes = scopesOf(file.text);
    const scopesAt = (nodes) => [...new Set(nodes.map(({ span }) => scopes[span.start].split(".", 2).join(".")))];
    const fields = definitions.flatMap((definition) => definition.fields ?? []);
    expect(scopesAt(definitions)).toEqual(["storage.type"]);
    expect(scopesAt(fields.flatMap((field) => field.name ?? []))).toEqual(["variable.other"]);
    expect(scopesAt([...definitions, ...fields].flatMap((item) => item.annotations))).toEqual(["entity.other"]);
    expect(scopesAt(comments).filter((scope) => !scope.startsWith("comment"))).toEqual([]);
  },
);
