import { NearInteger, parseJson, tooDeep } from "./json.js";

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

/** Finds every number that JSON.parse might round to an integer, and some others. */
const mayBeRounded = /\d{9}(?:\d{7}|\.)|\.(?:0{6}|9{6})|\d[eE][+-]?\d+\s*(?:[,\]}]|$)/;
const surrogateEscape = /\\\\|\\ud[89ab]..\\ud[c-f]..|(\\ud[89a-f][\da-f]{2})/gi;

/** Parses without rounding, and with a limit on nesting. A client needs it only for a `bigint` or an `any`. */
export function parseExactJson(text: string, maxDepth: number): unknown {
  // Half a pair is no character, and Go cannot hold one.
  if (/\\ud/i.test(text)) text = text.replace(surrogateEscape, (escape, half) => (half ? "\ufffd" : escape));
  const value = parseJson(text);
  if (text.length > 2 * maxDepth) checkDepth(value, maxDepth);
  return mayBeRounded.test(text) ? parseExactly(text) : value;
}

export function checkDepth(value: unknown, maxDepth: number, depth = 0): void {
  if (typeof value !== "object" || value === null) return;
  if (depth >= maxDepth) throw tooDeep(maxDepth);
  if (Array.isArray(value)) for (const item of value) checkDepth(item, maxDepth, depth + 1);
  else for (const key in value) checkDepth((value as Record<string, unknown>)[key], maxDepth, depth + 1);
}

/** Node 20's JSON.parse does not show a number's text. So each number is replaced by its index among them. */
function parseExactly(valid: string): unknown {
  const numbers: string[] = [];
  let inString = false;
  const indexed = valid.replace(/\\.|"|-?\d[\d.eE+-]*/g, (token) => {
    if (token === '"') inString = !inString;
    return inString || token === '"' ? token : String(numbers.push(token) - 1);
  });
  return JSON.parse(indexed.trimStart(), (_, value: unknown) =>
    typeof value === "number" ? exactNumber(numbers[value]!) : value,
  );
}
