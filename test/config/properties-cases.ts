// Awkward `.properties` texts. They carry no expected results: java.util.Properties is the judge of each target's `PropertiesFile`.
import { join } from "node:path";
import { expect } from "vitest";
import { needs, root, run } from "../support/tools.js";

export const withJava = needs("Java", run("java", ["-version"]).status === 0);

/** For each text, the keys and values that Java reads, or null if it refuses the text. One call takes a second or two. */
export function readByJava(texts) {
  const input = texts.map((text) => `${Buffer.from(text).toString("base64")}\n`).join("");
  const { status, stdout, text } = run("java", [join(root, "test/config/Oracle.java")], { input });
  expect(status, text).toBe(0);
  return JSON.parse(`[${stdout.trim().split("\n").join(",")}]`);
}

const written = [
  "",
  "a=1\nb:2\nc 3\nd\t4\ne\f5",
  "a = = 1\nb : : 2\nc  =:3\nd:=4\ne = \nf\ng ",
  "=no key\n",
  "  : no key",
  "  \t\fa=indented",
  "a=spaces stay  \t\nb=\\  kept\\ ",
  "# comment\n! comment\n  # indented\na=1 # no comment\n\\#b=2\n\\!c=3",
  "# a comment does not go on \\\na=1",
  "a=1\\\n# this is text\nb=2",
  "a=1\\\n   2\\\r\n\t3\\\r 4",
  "a=1\\\n\nb=2",
  "a=1\\\n   \nb=2",
  "a=even\\\\\nb=odd\\\\\\\n c",
  "ke\\\n  y=1\nb\\\n  =2\nc \\\n = 3",
  "a=at the end\\",
  "a=at the end\\\n",
  "a=at the end\\\r\n",
  "\\",
  "\\\n",
  "\\\r\n",
  "\\\n\na=1",
  "\\\n# after an empty start\na=1",
  "\\\n  a=1",
  "a\\=b\\:c\\ d=1\ne\\\\=2",
  "a=\\t\\n\\r\\f\\b\\z\\0\\'\\\"",
  "path=C:\\new\\table",
  "a=\\u00e9\\u00E9\\u96ea\\ud83d\\ude00\\u0000\n\\u003d=\\u005cn",
  "a=\\u00\\\n  e9",
  "a=\\\\u00e9",
  "a=\\u12",
  "a=\\u12g4",
  "a=\\u+123",
  "a=\\uu0041",
  "path=C:\\users",
  "\\u=1",
  "# \\u12 in a comment\na=1",
  "a=1\rb=2\r\nc=3\n\rd=4",
  "a=1\nb=2\na=3",
  "é=雪😀\na=\\é\\😀",
  "a\u00a0b=1\n\u00a0c=2\n\vd=3\ne=4\u20285\u00856",
  "a=\"quoted\"\nb='single'\nc=${d}",
  "__proto__=1\nconstructor=2\na[0]=3\n[section]\n;b=4",
  "# header\n\n# about a\na = 1\n\n\n! about b\nb : 2\\\n    3\n# the end",
];

/** Short texts of the characters that matter, the same on every run. */
function scrambled(count) {
  const pieces = [
    "\\",
    "\\",
    "\n",
    "\n",
    "\r",
    "\r\n",
    " ",
    "\t",
    "\f",
    "=",
    ":",
    "#",
    "!",
    "a",
    "b",
    "n",
    "é",
    "\\u0041",
    "u",
  ];
  let state = 1;
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  return Array.from({ length: count }, () =>
    Array.from({ length: 1 + below(14) }, () => pieces[below(pieces.length)]).join(""),
  );
}

/** To be read as Java reads them, written back unchanged, and still read alike after a key has been set. */
export const texts = [...written, ...scrambled(2000)];

const awkward = [
  "",
  " ",
  " a ",
  "a b",
  "=",
  ":a",
  "#a",
  "!a",
  "\\",
  "a\\",
  "\\u0041",
  "a\nb\r\n",
  "\t\f",
  "é雪😀",
  "\0\x7f\x85",
  "\ufeff",
];

/** Keys and values that must read back the same once they are written. */
export const pairs = awkward.flatMap((key) => awkward.map((value) => [key, value]));
