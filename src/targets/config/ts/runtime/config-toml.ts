import { parse, TomlError } from "smol-toml";
import { lineFinder } from "./config-encoding.js";
import { configLimits, Refusal, tooManyLevels } from "./config-faults.js";
import { literalHint } from "./config-json.js";
import type { KeyPath } from "./config-keys.js";
import type { TreeBuilder } from "./config-tree.js";

/** Where a key or an element is written, and how, if its value is a bare word. */
interface Place {
  line: number;
  word?: string;
  below: Map<string | number, Place>;
}

export function readTomlConfig(saved: string, builder: TreeBuilder): void {
  // The parser would keep the CR in a string of several lines.
  const text = saved.replaceAll("\r\n", "\n");
  const add = (path: KeyPath, value: unknown, place: Place | undefined): void => {
    const line = place?.line ?? 0;
    if (typeof value === "string" || typeof value === "bigint" || typeof value === "boolean")
      return builder.text(path, String(value), line);
    // A float would lose its last zeros, and a Date all beyond milliseconds.
    if (typeof value === "number" || value instanceof Date)
      return builder.text(path, place!.word!.replaceAll("_", "").replace(" ", "T"), line);
    const entries = Array.isArray(value) ? [...value.entries()] : Object.entries(value as object);
    if (Array.isArray(value)) builder.list(path, line);
    else builder.section(path, line, !entries.length);
    for (const [step, inner] of entries) add(builder.below(path, step, line), inner, place?.below.get(step));
  };
  add([], parsed(text), placesIn(text));
}

function parsed(text: string): unknown {
  try {
    return parse(text, { integersAsBigInt: true, maxDepth: configLimits.levels });
  } catch (thrown) {
    if (!(thrown instanceof TomlError)) throw thrown;
    // The lines after the first quote the text.
    const cause = thrown.message.split("\n")[0]!.replace(/^Invalid TOML document: /, "");
    if (cause.includes("nested")) throw tooManyLevels(thrown.line);
    const line = text.split("\n")[thrown.line - 1] ?? "";
    const word = /^[\w.+-]*/.exec(line.slice(thrown.column - 1))![0];
    const hint = /\r(?!$)/.test(line) ? "lines must end in LF or CRLF, not in CR alone" : literalHint(word);
    const advice = cause === "invalid value" ? "; a text needs straight quotes" : "";
    throw new Refusal(`is not valid TOML: ${hint ?? cause + advice}`, thrown.line);
  }
}

const tokenPattern =
  /#[^\n]*|"""[^"\\]*(?:(?:\\[^]|"(?!""))[^"\\]*)*"{3,5}|'''[^]*?'{3,5}|"[^"\\]*(?:\\[^][^"\\]*)*"|'[^']*'|\d{4}-\d\d-\d\d \d[\w:.+-]+|[\w:.+-]+|\S/;

/** The parser gives no positions, so this goes over a text that it has accepted. */
function placesIn(text: string): Place {
  const [tokens, lineAt] = [new RegExp(tokenPattern, "g"), lineFinder(text)];
  let [token, line] = ["", 1];
  const advance = (): void => {
    do token = tokens.exec(text)?.[0] ?? "";
    while (token.startsWith("#"));
    line = lineAt(tokens.lastIndex - token.length);
  };
  const take = (wanted: string): boolean => token === wanted && (advance(), true);
  const child = (place: Place, step: string | number): Place =>
    place.below.get(step) ?? place.below.set(step, { line, below: new Map() }).get(step)!;

  /** In a header, the name of a list of tables stands for the last of them. */
  const key = (place: Place, end: string): Place => {
    for (; token && token !== end; advance()) {
      const words = /^["']/.test(token) ? Object.keys(parse(`${token}=0`)) : token.split(".").filter(Boolean);
      for (const word of words) place = child(place.below.get(place.below.size - 1) ?? place, word);
    }
    return place;
  };
  const pair = (table: Place): void => {
    const place = key(table, "=");
    advance();
    value(place);
  };
  const value = (place: Place): void => {
    if (take("[")) for (; token && !take("]"); take(",")) value(child(place, place.below.size));
    else if (take("{")) for (; token && !take("}"); take(",")) pair(place);
    else {
      place.word = token;
      advance();
    }
  };

  const root: Place = { line, below: new Map() };
  advance();
  for (let table = root; token;) {
    if (!take("[")) pair(table);
    else {
      const isElement = take("[");
      table = key(root, "]");
      if (isElement) table = child(table, table.below.size);
      while (take("]"));
    }
  }
  return root;
}
