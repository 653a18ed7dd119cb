// Shrunk inputs on which a parser of the TypeScript runtime was once wrong.
import { expect, test } from "vitest";
import { PropertiesFile } from "../../src/targets/config/ts/runtime/config-properties-file.js";
import { EventParser } from "../../src/targets/ts/runtime/client-event-parser.js";
import { parseExactJson } from "../../src/targets/ts/runtime/json-exact.js";
import { parseMultipart } from "../../src/targets/ts/runtime/server-multipart.js";

test("a capital U is no escape in JSON, even beside half a surrogate pair", () => {
  expect(() => parseExactJson(String.raw`"\uD800\UD800"`, 1)).toThrow("malformed JSON");
  expect(parseExactJson(String.raw`"\uD800 \uD83D\uDe00"`, 1)).toBe("\ufffd 😀");
});

const part = (parameters: string) => `--B\r\nContent-Disposition: form-data; ${parameters}\r\n\r\n\r\n--B--`;

test("text at the start of a multipart body that only begins like a boundary is none", () => {
  expect(() => parseMultipart(Buffer.from("--B-"), "B", 100)).toThrow("it ends before its last boundary");
  expect(parseMultipart(Buffer.from(`--B-x\r\n${part("name=a")}`), "B", 100)).toMatchObject([{ key: "a" }]);
});

test.each(["\u2028", "\u2029content-type: b"])("a part's names may hold %j", (name) => {
  expect(parseMultipart(Buffer.from(part(`name="\\${name}"; filename="${name}"`)), "B", 100)).toMatchObject([
    { key: `\\${name}`, file: { name, type: "" } },
  ]);
});

test("a line that is no data does not count towards an event's size where a chunk ends in it", () => {
  const parser = new EventParser(10);
  parser.feed(Buffer.from("data: 0123456789\nid: 12345"));
  expect(parser.isOverLimit).toBe(false);
  parser.feed(Buffer.from("\ndata: 1"));
  expect(parser.isOverLimit).toBe(true);
});

test("a stream may not end in half a character", () => {
  const parser = new EventParser(10);
  parser.feed(Buffer.of(0xef, 0xbb));
  expect(parser.end()).toBe(false);
});

test("a key keeps its U+FEFF when it becomes the first of a .properties file", () => {
  const file = new PropertiesFile("a\n\ufeffb");
  file.delete("a");
  expect(new PropertiesFile(String(file)).keys()).toEqual(["\ufeffb"]);
});
