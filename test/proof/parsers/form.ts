// One parser serves queries and forms. Its pairs are judged by URLSearchParams, and its typed values by a round trip.
import { deepStrictEqual } from "node:assert";
import { isUtf8 } from "node:buffer";
import fc from "fast-check";
import * as readers from "../../../src/targets/ts/runtime/readers.js";
import { TextReader } from "../../../src/targets/ts/runtime/text-decoder.js";
import { parseForm } from "../../../src/targets/ts/runtime/text.js";
import { damage, damages, orRefused, textOf } from "./inputs.js";

const { readBigInt, readBool, readFloat, readInt, readList, readMap, readString } = readers;
const listOf = (read) => (value, d, key) => readList(value, d, key, read);
const mapOf = (read) => (value, d, key) => readMap(value, d, key, read);
const fields = {
  ...{ n: readInt, big: readBigInt, f: readFloat, on: readBool, t: readString, tags: listOf(readString) },
  ...{ by: mapOf(listOf(readInt)), "by.name": mapOf(readSample), rows: listOf(readSample), next: readSample },
};
const formKeys = Object.fromEntries(Object.keys(fields).map((name) => [name, name.toUpperCase()]));

function readSample(value, d, key) {
  const object = d.enter(value, key, formKeys);
  if (!object) return undefined;
  const entries = Object.entries(fields).map(([name, read]) => [name, read(object[name], d, name)]);
  return d.leave(Object.fromEntries(entries.filter(([, read]) => read !== undefined)));
}

function decode(pairs) {
  const d = new TextReader({ maxDepth: 128, maxFaults: 9, mode: "server" }, { params: [], bound: [], plain: [pairs] });
  const value = d.run(readSample, {});
  return d.faults.length ? "refused" : value;
}

const pieces = [..."&=+%;?#.[] a01é雪\n\ufeff", "__proto__", "%41", "%2", "%ff", "%E9%9B", "%ed%a0%80", "%c0%80"];
const text = textOf(pieces, 4);
// A form cannot spell an empty list or map, or a key that holds the end of a step.
const isSpellable = (key: string) => !/\][.[]/.test(key);
const filledList = (item) => fc.array(item, { minLength: 1, maxLength: 3 });
const filledMap = (item) => filledList(fc.tuple(text.filter(isSpellable), item)).map(Object.fromEntries);
const sample = fc.memo((depth) =>
  fc.record(
    {
      ...{ n: fc.maxSafeInteger(), big: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), on: fc.boolean(), t: text },
      f: fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0),
      ...{ tags: filledList(text), by: filledMap(filledList(fc.integer())) },
      ...(depth > 1 && { "by.name": filledMap(sample()), rows: filledList(sample()), next: sample() }),
    },
    { requiredKeys: ["t"], noNullPrototype: true },
  ),
);

function flatten(key: string, value): [string, string][] {
  if (typeof value !== "object") return [[key, String(value)]];
  const step = (name) => (!key ? name : /^[a-z]+$/.test(name) && key !== "by" ? `.${name}` : `[${name}]`);
  return Object.entries(value).flatMap(([name, inner]) => flatten(key + step(name), inner));
}

/** URLSearchParams lets pass what our parser is meant to refuse. */
function plainPairs(form: string) {
  const unescaped = Buffer.from(form)
    .toString("latin1")
    .replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
  if (/%(?![\da-f]{2})/i.test(form) || !isUtf8(Buffer.from(unescaped, "latin1"))) return "refused";
  // The ampersand keeps a question mark at the start.
  return [...new URLSearchParams(`&${form}`)].map(([key, value]) => ({ key, value }));
}

function checkRoundTrip(value): string {
  const pairs = flatten("", value);
  deepStrictEqual(decode(parseForm(String(new URLSearchParams(pairs.toReversed())), "form")), value);
  const form = String(new URLSearchParams(pairs));
  deepStrictEqual(decode(parseForm(form, "form")), value);
  return form;
}

export const property = fc.property(sample(2), damages(pieces), textOf(pieces, 12), (value, edits, loose) => {
  for (const form of [damage(checkRoundTrip(value), edits).toString(), loose]) {
    const pairs = orRefused(() => parseForm(form, "form"));
    deepStrictEqual(pairs, plainPairs(form));
    if (pairs !== "refused") orRefused(() => decode(pairs));
  }
});
