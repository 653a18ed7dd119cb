import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { SourceFile } from "../src/common/source-file.js";
import { hasErrors, Reporter } from "../src/diagnostics/reporter.js";
import { compile, format, generate } from "../src/index.js";
import { tokenize } from "../src/syntax/lexer.js";
import { parse } from "../src/syntax/parser.js";
import { decode, encode } from "../src/tools/formatter/encoding.js";
import { root } from "./support/tools.js";

const formatted = async (content, options) => (await format({ path: "a.idl", content }, options)).text;

/** The tree without its places, and every comment; nothing after a syntax error. */
function readingOf(text) {
  const reporter = new Reporter();
  const { definitions, comments } = parse(new SourceFile("a.idl", text), reporter);
  if (hasErrors(reporter.diagnostics)) return undefined;
  return JSON.stringify({ definitions, comments }, (key, value) =>
    key === "span"
      ? undefined
      : key === "text" || typeof value === "bigint"
        ? `${value}`.replace(/\n */g, "\n")
        : value,
  );
}

test.each([
  ["", ""],
  ["\n ;\n", ""],
  ["# only  \n\n\n", "# only\n"],
  ['import"a";;const\tfloat X=+1.50E3', 'import "a"\nconst float X = +1.50E3\n'],
  ['service S{\n\n}\n\n\n\ncron C{every = "1h"}', 'service S {}\n\ncron C { every="1h" }\n'],
  ["service S{a=1}", "service S { a = 1 }\n"],
  ["enum extends E(a){A=0x1F,B=-007(x),}", "enum extends E (a) { A = 0x1F; B = -007 (x) }\n"],
  ["enum E {A=1, // a\nB=2}", "enum E {\n    A = 1 // a\n    B = 2\n}\n"],
  ["type P < K,V >\n{ map < K,list<V ?> > ? m;Base }", "type P<K, V> { map<K, list<V?>>? m; Base }\n"],
  ['type N string( go . type = "\\x41" ;b=E . A, )', 'type N string (go.type="\\x41", b=E.A)\n'],
  ["oneof O{\n\nA\n\n\n\nint b\n\n}", "oneof O {\n    A\n\n    int b\n}\n"],
  ["sse  F ( )stream<T>{a=1;b}\nrpc G(\nA\n){}", "sse F() stream<T> { a=1; b }\nrpc G(A) {}\n"],
  ["event E (T)\nevent F(T){a}", "event E(T)\nevent F(T) { a }\n"],
  [
    "config C(p){required int n=1(\na\nb // c\n)}",
    "config C (p) {\n    required int n = 1 (\n        a,\n        b // c\n    )\n}\n",
  ],
  [
    "type A {\n/**\n      * a\n*/\nint n /* b\n  c */\n}",
    "type A {\n    /**\n     * a\n     */\n    int n /* b\n  c */\n}\n",
  ],
  ["type A {\nint n (a, // doc\nb)\n}", "type A {\n    int n (a, // doc\n        b)\n}\n"],
  ["\ufefftype A {\r\nint n /* a\r\nb */ }", "\ufefftype A {\r\n    int n /* a\r\nb */\r\n}\r\n"],
  ["// a\r\r\ntype A{}\r\r\n", "// a\r\ntype A {}\r\n"],
])("%j", async (source, expected) => {
  expect(await formatted(source)).toBe(expected);
  expect(await formatted(expected)).toBe(expected);
});

test("a list that is too wide is spread, but not for the comment after it", async () => {
  const options = { printWidth: 24, useTabs: true, endOfLine: "lf" };
  expect(await formatted('type A { int n (a="0123456789", b); int m (a) // a long comment\r\n}', options)).toBe(
    'type A {\n\tint n (\n\t\ta="0123456789",\n\t\tb\n\t)\n\tint m (a) // a long comment\n}\n',
  );
  await expect(formatted("", { tabWidth: -1 })).rejects.toThrow("tabWidth is -1");
});

test.each([
  ["type A { int }}", "syntax"],
  ["type A {} /* open", "unclosed"],
  ["const int A ＝ 1", "look-alike"],
])("%j gives no text", async (content, code) => {
  const { text, diagnostics } = await format({ path: "a.idl", content });
  expect([text, diagnostics.map((each) => each.code)]).toEqual([undefined, [code]]);
});

const definitions = [
  'import "a";const list<int>? C = E.A',
  'service S { a.b="1"; c }\ncron K {\nevery=1.5\n}',
  "enum extends E (a) { A = 1 (x, y), B = 2, }",
  "enum F {\nA = 1,\n\nB = 2\n;\n}",
  "type P<K, V> (a=1, b) { required map<K, V?> m = 1 (a; b=2); Base; }",
  "type Q (\na,\nb\n) {\nint n (\na=1\n,b\n)\nBase\n}\ntype N string ()",
  "oneof O\n{ A;; int b }\nconfig G { ; event e }",
  "rpc R(A) stream<B> { r=1 }\nsse T() {}\nevent V(A);event W(A) { a }",
];
const comments = ["// c\n", "# c\n\n", "/* c */", "/* c\n  d */", "/**\n * c\n */\n", "\n// c\n", "\n\n/* c */ "];

describe("a comment between any two tokens stays, and documents the same item", () => {
  const gapsOf = (source) => {
    const { tokens } = tokenize(new SourceFile("a.idl", source), new Reporter());
    const edges = tokens.flatMap(({ startOffset, image }) => [startOffset, startOffset + image.length]);
    return [...new Set(edges)];
  };
  const insert = (source, at, comment) => source.slice(0, at) + comment + source.slice(at);

  /** Gives 0 for a source in which the comment's line break is a syntax error. */
  async function check(source, printWidth) {
    const [before, text] = [readingOf(source), await formatted(source, { printWidth })];
    expect(text === undefined ? text : readingOf(text), source).toBe(before);
    if (text) expect(await formatted(text, { printWidth }), source).toBe(text);
    return text ? 1 : 0;
  }

  test.each(definitions)("%j", async (source) => {
    const gaps = gapsOf(source);
    let valid = 0;
    for (const [index, at] of gaps.entries()) {
      for (const [kind, comment] of comments.entries()) {
        const one = insert(source, at, comment);
        const earlier = gaps[Math.max(0, index - ((index + kind) % 4))];
        const two = insert(one, earlier, comments[(index * 3 + kind) % comments.length].replace("c", "e"));
        valid += (await check(one, 120)) + (await check(one, 10)) + (await check(two, index % 2 ? 120 : 10));
      }
    }
    expect(valid).toBeGreaterThan(gaps.length * comments.length * 2);
  });
});

test.each(["test/conformance/edges/api.idl", "test/matrix/features/api.idl"])(
  "%s generates the same code in a narrow style",
  async (path) => {
    const content = readFileSync(join(root, path), "utf8");
    const codeOf = (content) => generate(compile([{ path: "api.idl", content }]).model, { client: true }).files;
    const narrow = await formatted(content, { printWidth: 30, tabWidth: 2 });
    expect(narrow).not.toBe(content);
    expect(codeOf(narrow)).toEqual(codeOf(content));
  },
);

test("the examples, and the page's own, are formatted", async () => {
  const paths = readdirSync(join(root, "idl-examples"), { recursive: true }).filter((path) => path.endsWith(".idl"));
  const [, sample] = /```idl\n([^]*?)```/.exec(readFileSync(join(root, "docs/formatter.md"), "utf8"));
  for (const text of [sample, ...paths.map((path) => readFileSync(join(root, "idl-examples", path), "utf8"))])
    expect(await formatted(text)).toBe(text);
});

test("any bytes come back from their text", () => {
  const edges = [0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc2, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5];
  const fours = edges.flatMap((a) => edges.flatMap((b) => edges.flatMap((c) => [a, b, c, 0xbf, 0x80, 0x20])));
  expect(encode(decode(Buffer.from(fours)), "utf-8").equals(Buffer.from(fours))).toBe(true);
  expect(decode(Buffer.from("\ufeffé雪😀\ufffd"))).toBe("\ufeffé雪😀\ufffd");
});
