import { lineFinder } from "./config-encoding.js";
import { Refusal } from "./config-faults.js";
import type { KeyPath } from "./config-keys.js";
import { notKeys, setTwice, type TreeBuilder } from "./config-tree.js";

/** `JSON.parse` would lose the lines, the digits of numbers and repeated keys, and its errors quote the text. */
export function readJsonConfig(text: string, builder: TreeBuilder): void {
  if (text.trim() === "null") throw notKeys();
  const tokens = /[ \t\r\n]*("[^"\\\n]*(?:\\.[^"\\\n]*)*"|[\w.+-]+|[^]|$)/y;
  const lineAt = lineFinder(text);
  let [token, line] = ["", 1];

  const advance = (): void => {
    token = tokens.exec(text)![1]!;
    line = lineAt(tokens.lastIndex - token.length);
  };
  const take = (wanted: string): boolean => token === wanted && (advance(), true);
  const malformed = (cause: string): Refusal => new Refusal(`is not valid JSON: ${hintFor(token) ?? cause}`, line);
  const string = (): string => {
    let value: string;
    try {
      value = JSON.parse(token) as string;
    } catch {
      throw malformed("a string has a control character or an unknown escape; write a backslash as \\\\");
    }
    advance();
    return value;
  };
  const members = (close: string, member: (index: number) => void): void => {
    for (let index = 0; !take(close); index++) {
      if (index && !take(",")) throw malformed(`a comma or ${close} is missing`);
      if (token === close) throw malformed(`there is a comma before ${close}`);
      member(index);
    }
  };
  const value = (path: KeyPath, keyLine: number): void => {
    if (take("[")) {
      builder.list(path, keyLine);
      members("]", (index) => value(builder.below(path, index, line), line));
    } else if (take("{")) {
      builder.section(path, keyLine, token === "}");
      const seen = new Set<string>();
      members("}", () => {
        if (!token.startsWith('"')) throw malformed("a key must be in double quotes");
        const [at, key] = [line, string()];
        const inner = builder.below(path, key, at);
        if (seen.size === seen.add(key).size) throw setTwice(inner, at);
        if (!take(":")) throw malformed("a colon is missing");
        value(inner, at);
      });
    } else if (token.startsWith('"')) builder.text(path, string(), keyLine);
    else if (take("null")) builder.count();
    else if (/^(true|false|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?)$/.test(token)) {
      builder.text(path, token, keyLine);
      advance();
    } else throw malformed(literalHint(token) ?? "a value is missing, or is a text without double quotes");
  };

  advance();
  if (token) value([], line);
  if (token) throw malformed("there is more after its end");
}

function hintFor(token: string): string | undefined {
  if (!token) return "it ends too early";
  if (token === '"') return "a string is never closed";
  if (token === "/" || token === "#") return "it cannot have comments";
  if (/^['\u2018-\u201e]$/.test(token)) return "quotes must be straight and double";
  return /^\s$/.test(token) ? "it has a no-break or other unusual space" : undefined;
}

/** Why JSON and TOML refuse a word that YAML would take. */
export function literalHint(word: string): string | undefined {
  if (/^[+-]?0\d+(\.\d+)?$/.test(word)) return "a number cannot have a leading zero";
  return /^(true|false)$/i.test(word) && /[A-Z]/.test(word) ? "true and false are written in lower case" : undefined;
}
