import { NearInteger, parseJson, put, tooDeep } from "./json.js";

export type ExactNumber = number | bigint | NearInteger;

/** Reads a decimal. An integer beyond 2^53 is a bigint, if it has at most 20 digits. */
export function exactNumber(text: string): ExactNumber {
  const value = Number(text);
  if (!Number.isInteger(value) || Math.abs(value) >= 1e20) return value;
  const [, whole = "", fraction = "", power = ""] = /(\d*)\.?(\d*)e?(.*)/i.exec(text.replace(/^[+-]/, ""))!;
  const digits = whole + fraction;
  const point = Math.max(0, whole.length + Number(power));
  if (/[1-9]/.test(digits.slice(point))) return new NearInteger(value);
  return Number.isSafeInteger(value)
    ? value
    : BigInt(Math.sign(value)) * BigInt(digits.slice(0, point).padEnd(point, "0"));
}

/** A double keeps 15 digits. Spelt out, and not as `{16}`, the pattern lets V8 skip through text ten times as fast. */
const longNumber = /[\d.][\d.][\d.][\d.][\d.][\d.][\d.][\d.][\d.][\d.][\d.][\d.][\d.][\d.][\d.][\d.][\d.eE+-]*/g;
const tinyNumber = /[eE]-\d\d\d+\s*(?:[,\]}]|$)/;
/** The digits may be in either case, but not the `u`. */
const surrogateEscape = /\\\\|\\u[dD][89abAB]..\\u[dD][c-fC-F]..|(\\u[dD][89a-fA-F][\da-fA-F]{2})/g;

/** Parses without rounding, and with a limit on nesting. A client needs it only for a `bigint` or an `any`. */
export function parseExactJson(text: string, maxDepth: number, depth = 0): unknown {
  // Half a pair is no character, and Go cannot hold one.
  if (text.includes("\\u") && /\\ud/i.test(text))
    text = text.replace(surrogateEscape, (escape, half) => (half ? "\ufffd" : escape));
  const value = parseJson(text, maxDepth);
  return survey(value, maxDepth, depth) || mayRoundToInteger(text) ? parseExactly(text) : value;
}

/** Refuses a value that is nested too deeply, and tells whether it holds a number beyond 2^53. */
export function survey(value: unknown, maxDepth: number, depth = 0): boolean {
  if (typeof value !== "object" || value === null) return typeof value === "number" && Math.abs(value) >= 2 ** 53;
  if (depth >= maxDepth) throw tooDeep(maxDepth);
  let hasLarge = false;
  if (Array.isArray(value)) {
    for (let at = 0; at < value.length; at++) {
      const item: unknown = value[at];
      if (typeof item !== "string" && survey(item, maxDepth, depth + 1)) hasLarge = true;
    }
    return hasLarge;
  }
  for (const key in value) {
    const item = (value as Record<string, unknown>)[key];
    if (typeof item !== "string" && survey(item, maxDepth, depth + 1)) hasLarge = true;
  }
  return hasLarge;
}

/** Text inside a string can make it say yes, which costs only time. */
function mayRoundToInteger(text: string): boolean {
  longNumber.lastIndex = 0;
  for (let found; (found = longNumber.exec(text));) if (exactNumber(found[0]) instanceof NearInteger) return true;
  return tinyNumber.test(text);
}

/**
 * Node 20's JSON.parse does not show a number's text. So each that it might round is replaced by a marker: 2^53 and twice
 * its index among them. No number that stays is as large.
 */
function parseExactly(valid: string): unknown {
  const numbers: ExactNumber[] = [];
  const token = /\\.|"|-?(?:\d[\d.]{15}|\d[\d.]*[eE])[\d.eE+-]*/g;
  let [marked, copied, inString] = ["", 0, false];
  for (let found; (found = token.exec(valid));) {
    if (found[0] === '"') inString = !inString;
    else if (!inString) {
      const number = exactNumber(found[0]);
      if (typeof number === "number" && Math.abs(number) < 2 ** 53) continue;
      marked += valid.slice(copied, found.index) + String(2 ** 53 + 2 * (numbers.push(number) - 1));
      copied = token.lastIndex;
    }
  }
  const restore = (value: unknown): unknown => {
    if (typeof value === "number" && value >= 2 ** 53) return numbers[(value - 2 ** 53) / 2];
    if (Array.isArray(value)) for (let at = 0; at < value.length; at++) value[at] = restore(value[at]);
    else if (typeof value === "object" && value !== null)
      for (const [key, item] of Object.entries(value)) put(value, key, restore(item));
    return value;
  };
  return restore(JSON.parse((marked + valid.slice(copied)).trimStart()));
}
