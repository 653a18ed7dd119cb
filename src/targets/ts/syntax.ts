import { needsNoEscape } from "../../common/escapes.js";
import type { Named } from "../../model/declarations.js";

/** Words that cannot name a declaration, a type or a value, in a module. */
export const reservedWords = (
  "abstract any arguments as asserts await bigint boolean break case catch class const continue debugger declare default delete do " +
  "else enum eval export extends false finally for function globalThis if implements import in infer instanceof interface " +
  "intrinsic is keyof let never new null number object of package private protected public readonly return static string super " +
  "switch symbol this throw true try type typeof undefined unique unknown var void while with yield __proto__ then"
).split(" ");

export function quote(text: string): string {
  if (needsNoEscape(text)) return `"${text}"`;
  const json = JSON.stringify(text).replace(
    /[\p{C}\p{Zl}\p{Zp}]/gu,
    (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`,
  );
  // JSON's own quotes read better between single ones.
  const inner = json.slice(1, -1);
  return text.includes('"') && !text.includes("'")
    ? `'${inner.replace(/\\(.)/g, (escape, c) => (c === '"' ? '"' : escape))}'`
    : json;
}

const isPlainName = (name: string): boolean => /^[A-Za-z_$][\w$]*$/.test(name);

/** Every object has a property of this name, so reading or leaving out one needs care. */
export function isInherited(name: string): boolean {
  return name in Object.prototype;
}

export function typeKey(name: string): string {
  return isPlainName(name) && name !== "new" ? name : quote(name);
}

/** In a literal, a plain `__proto__` would set the prototype. */
export function literalKey(name: string): string {
  return name === "__proto__" ? `[${quote(name)}]` : typeKey(name);
}

export function member(object: string, name: string): string {
  return isPlainName(name) ? `${object}.${name}` : `${object}[${quote(name)}]`;
}

export function docOf({ doc, deprecated }: Pick<Named, "doc" | "deprecated">): string {
  return deprecated === undefined ? doc : `${doc}\n\n@deprecated ${deprecated}`.trim();
}

export function docLines(markdown: string): string[] {
  if (!markdown) return [];
  if (!/[^ -)+-?A-~]/.test(markdown)) return [`/** ${markdown} */`];
  const lines = markdown
    .replace(/(?![\n\t])[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu, " ")
    .replaceAll("*/", "*\\/")
    // tsc and bundlers act on these.
    .replace(/@(?=ts-|jsx|internal|__)/g, "@\u200d")
    .split("\n");
  return lines.length === 1 ? [`/** ${lines[0]} */`] : ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"];
}
