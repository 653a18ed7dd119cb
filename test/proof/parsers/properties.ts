// PropertiesFile against a plain reader, which is itself held to Java, and against reading back what it writes.
import { deepStrictEqual, throws } from "node:assert";
import fc from "fast-check";
import { PropertiesFile } from "../../../src/targets/config/ts/runtime/config-properties-file.js";
import { textOf } from "./inputs.js";

/** As the documentation of java.util.Properties.load describes them. */
function logicalLines(text: string): string[] {
  const lines = [];
  let [pending, goesOn] = ["", false];
  for (const natural of text.replace(/(?:\r\n|\r|\n)$/, "").split(/\r\n|\r|\n/)) {
    const line = natural.replace(pending ? /^[ \t\f]*/ : /^[ \t\f]*(?:[#!].*)?/s, "");
    goesOn = line.replaceAll("\\\\", "_").endsWith("\\");
    pending += goesOn ? line.slice(0, -1) : line;
    if (!goesOn && pending) lines.push(pending);
    if (!goesOn) pending = "";
  }
  // Java makes an empty key of a lone backslash at the end, unless CRLF follows it.
  return pending || (goesOn && !text.endsWith("\r\n")) ? [...lines, pending] : lines;
}

/** Gives null for a text that Java refuses. */
export function readPlainly(text: string): Map<string, string> | null {
  const lines = logicalLines(text);
  if (lines.some((line) => /\\u(?![\dA-Fa-f]{4})/.test(line.replaceAll("\\\\", "_")))) return null;
  const unescaped = (written) =>
    written.replace(/\\(?:u.{4}|[tnrf])|\\(.)/gs, (escape, plain) => plain ?? JSON.parse(`"${escape}"`));
  const entry = /^((?:\\.|[^\\=: \t\f])*)[ \t\f]*[=:]?[ \t\f]*(.*)$/s;
  return new Map(lines.map((line) => entry.exec(line).slice(1).map(unescaped)));
}

const pieces = [
  ..."\\\\\\\n\n\n\r  \t\f==:#!aabnué雪😀\v\u2028\ufeff",
  "\r\n",
  "\\\n",
  "\\u0041",
  "\\u00",
  "e9",
  "\\ud83d",
  "Ã©",
];
export const documents = textOf(pieces, 24);
const word = textOf(pieces, 3);
export const edits = fc.array(fc.tuple(fc.oneof(word, fc.nat(3)), fc.option(word, { freq: 2 })), { maxLength: 4 });

export const contentOf = (file: PropertiesFile) => new Map(file.keys().map((key) => [key, file.get(key)]));

/** A number stands for a key that the file has, and null for a deletion. */
export function edit(file: PropertiesFile, want: Map<string, string>, [chosen, value]): void {
  const key = typeof chosen === "number" ? (file.keys()[chosen] ?? "a") : chosen;
  if (value === null) return deepStrictEqual(file.delete(key), want.delete(key));
  file.set(key, value);
  want.set(key, value);
}

const encoders = [
  (text) => text,
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
];

export const property = fc.property(documents, fc.nat(encoders.length - 1), edits, (text, encoding, edits) => {
  fc.pre(encoding === 0 || !/^\ufeff|\0/.test(text));
  const input = encoders[encoding](text);
  const want = readPlainly(text.replace(/^\ufeff/, ""));
  if (!want) return throws(() => new PropertiesFile(input), /four hex digits/);
  const file = new PropertiesFile(input);
  deepStrictEqual([[...contentOf(file)], String(file)], [[...want], text]);
  for (const each of edits) {
    edit(file, want, each);
    deepStrictEqual([contentOf(file), contentOf(new PropertiesFile(String(file)))], [want, want]);
  }
});
