import { StatusError } from "./errors.js";

/** A number that is not an integer, though the nearest double is one. */
export class NearInteger {
  readonly value: number;

  constructor(value: number) {
    this.value = value;
  }
}

/** Nothing but white space gives `undefined`. */
export function parseJson(text: string, maxDepth: number): unknown {
  // JSON.parse takes a hundred bytes for each open bracket, before anything could refuse them.
  if (text.length > 2 ** 20) checkDepth(text, maxDepth);
  if (text[0] === "\ufeff") text = text.slice(1);
  try {
    return JSON.parse(text);
  } catch {
    if (/^[ \t\r\n]*$/.test(text)) return undefined;
    // The engine's message may quote the text, which can be secret.
    throw new StatusError("invalid_argument", "malformed JSON");
  }
}

function checkDepth(text: string, maxDepth: number): void {
  for (let at = 0, depth = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') {
      while (++at < text.length && text[at] !== '"') if (text[at] === "\\") at++;
    } else if (character === "]" || character === "}") depth--;
    else if ((character === "[" || character === "{") && ++depth > maxDepth) throw tooDeep(maxDepth);
  }
}

export function tooDeep(maxDepth: number): StatusError {
  return new StatusError("invalid_argument", `values are nested more than ${maxDepth} deep, which is the limit`);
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
