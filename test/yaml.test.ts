import { expect, test } from "vitest";
import { parse } from "yaml";
import { writeYaml } from "../src/targets/openapi/yaml.js";

const pieces = [..."a Z:#-?,[]{}&*!|>'\"%@`\\/$.0=<~\n\t\r\0\x7f\x85\xa0\u2028\ufeff雪😀\ud800"];
const words = "yes No y N on OFF true null Null ~ 1:30 0o7 0x1 1e3 e3 .inf 2026-01-01 << = --- ... 1_000".split(" ");

function expectRoundTrip(texts) {
  const document = {
    keys: Object.fromEntries(texts.map((text) => [text, text])),
    items: texts.map((text) => [text, { text }]),
  };
  for (const version of ["1.1", "1.2"]) {
    expect(parse(writeYaml(document), { version, merge: false, uniqueKeys: false })).toEqual(document);
  }
}

test("any text reads back as itself, in YAML 1.1 and 1.2", () => {
  const pairs = pieces.flatMap((a) => pieces.map((b) => a + b));
  expectRoundTrip(["", ...words, ...pieces, ...pairs, ...pairs.flatMap((pair) => [`a${pair}`, `a${pair}b`])]);
  expectRoundTrip(["k".repeat(2000), "a b".repeat(20_000), "a\n\n  b\n# c\n---\nd: e", "a\n", " a\nb"]);
});

test("numbers, empty collections and nesting read back", () => {
  const document = { numbers: [0, -1.5, 1e21, 1e-7, 2.5e-9], empty: [[], {}, [[]], null], nested: [[[1, 2], [3]]] };
  for (const version of ["1.1", "1.2"]) expect(parse(writeYaml(document), { version })).toEqual(document);
  expect(writeYaml({ max: 2n ** 64n - 1n, none: undefined, inner: { none: undefined }, text: "a\nb" })).toBe(
    "max: 18446744073709551615\ninner: {}\ntext: |-\n  a\n  b\n",
  );
});
