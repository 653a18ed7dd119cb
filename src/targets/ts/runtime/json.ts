import { StatusError } from "./errors.js";

/** A number that is not an integer, though the nearest double is one. */
export class NearInteger {
  readonly value: number;

  constructor(value: number) {
    this.value = value;
  }
}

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

/** JSON.parse, but with a limit on nesting, and without rounding. Nothing but white space gives `undefined`. */
export function parseJson(text: string, maxDepth: number): unknown {
  if (text.charCodeAt(0) === 0xfeff) text = text.slice(1);
  if (/^[ \t\r\n]*$/.test(text)) return undefined;
  // Half a pair is no character, and Go cannot hold one.
  if (/\\ud/i.test(text)) text = text.replace(surrogateEscape, (escape, half) => (half ? "\ufffd" : escape));
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (cause) {
    // The engine's message may quote the text, which can be secret.
    const at = /position (\d+)/.exec(String(cause))?.[1];
    throw new StatusError("invalid_argument", `malformed JSON${at ? ` at character ${at}` : ""}`);
  }
  if (text.length > 2 * maxDepth) checkDepth(value, maxDepth);
  return mayBeRounded.test(text) ? parseExactly(text) : value;
}

export function checkDepth(value: unknown, maxDepth: number, depth = 0): void {
  if (typeof value !== "object" || value === null) return;
  if (depth >= maxDepth) throw tooDeep(maxDepth);
  if (Array.isArray(value)) for (const item of value) checkDepth(item, maxDepth, depth + 1);
  else for (const key in value) checkDepth((value as Record<string, unknown>)[key], maxDepth, depth + 1);
}

export function tooDeep(maxDepth: number): StatusError {
  return new StatusError("invalid_argument", `values are nested more than ${maxDepth} deep, which is the limit`);
}

/** Node 20's JSON.parse does not show a number's text. So each number is replaced by its index among them. */
function parseExactly(valid: string): unknown {
  const numbers: string[] = [];
  let inString = false;
  const indexed = valid.replace(/\\.|"|-?\d[\d.eE+-]*/g, (token) => {
    if (token === '"') inString = !inString;
    return inString || token === '"' ? token : String(numbers.push(token) - 1);
  });
  return JSON.parse(indexed, (_, value: unknown) => (typeof value === "number" ? exactNumber(numbers[value]!) : value));
}

/** An assignment that takes `__proto__` for an ordinary key. */
export function put<T>(object: object, key: string, value: T): void {
  if (key === "__proto__")
    Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
  else (object as Record<string, T>)[key] = value;
}

/** A property whose name every object inherits, such as `constructor`. */
export function own<T extends object, K extends keyof T>(object: T, key: K): T[K] {
  return (Object.hasOwn(object, key) ? object[key] : undefined) as T[K];
}
