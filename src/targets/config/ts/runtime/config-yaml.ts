import { isAlias, isMap, isScalar, isSeq, LineCounter, parseAllDocuments, visit } from "yaml";
import type { Document, ErrorCode, Node, YAMLMap } from "yaml";
import { lineFinder } from "./config-encoding.js";
import { configLimits, Refusal, tooManyLevels } from "./config-faults.js";
import type { KeyPath } from "./config-keys.js";
import { setTwice, type TreeBuilder } from "./config-tree.js";

/** The parser's own messages can quote the text. */
const causes: Partial<Record<ErrorCode, string>> = {
  BAD_DQ_ESCAPE: "a text in double quotes has an unknown escape; write a backslash as \\\\",
  BAD_INDENT: "the indentation is wrong, or a bracket is never closed",
  BAD_SCALAR_START: "a text that starts with this character needs quotes",
  BLOCK_AS_IMPLICIT_KEY: 'the indentation is wrong, or a text with ": " in it needs quotes',
  MISSING_CHAR: "a closing quote or bracket, a colon, a comma or a space is missing",
  MULTILINE_IMPLICIT_KEY: 'a key lacks its ": ", or the indentation is wrong',
  RESOURCE_EXHAUSTION: tooManyLevels().message,
  TAB_AS_INDENT: "tabs cannot indent; use spaces",
  UNEXPECTED_TOKEN: "something is out of place; check the indentation and the quotes",
};

export function readYamlConfig(text: string, builder: TreeBuilder): void {
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  // In the failsafe schema every scalar stays the text that was written.
  const options = { schema: "failsafe", uniqueKeys: false, prettyErrors: false, lineCounter } as const;
  const control = text.search(/(?![\t\n\r\x85])\p{Cc}/u);
  if (control >= 0)
    throw new Refusal("is not valid YAML: control characters are not allowed", lineFinder(text)(control));
  const documents = [...parseAllDocuments(text.replace(/\r\n?/g, "\n"), options)];
  const error = documents.flatMap(({ errors }) => errors)[0];
  if (error) {
    const cause = causes[error.code] ?? error.code.toLowerCase().replaceAll("_", " ");
    throw new Refusal(`is not valid YAML: ${cause}`, lineAt(error.pos[0]));
  }
  const [document, second] = documents.filter(({ contents }) => !isNull(contents));
  if (second) throw new Refusal("has several documents; give each profile a file of its own", lineAt(second.range[0]));
  if (document) new YamlWalk(document, builder, lineAt).value([], document.contents, 1);
}

function isNull(node: unknown): boolean {
  if (!isScalar(node)) return !node;
  return node.tag ? node.tag.endsWith(":null") : node.type === "PLAIN" && /^(~|null|Null|NULL|)$/.test(node.source!);
}

/** YAML reads `{id}` as a section whose one key is null, which would set nothing. */
function isTextInBraces({ flow, items }: YAMLMap): boolean {
  const isUnwritten = (value: unknown): boolean => isNull(value) && !(isScalar(value) && value.source);
  return !!flow && items.length > 0 && items.every(({ key, value }) => isScalar(key) && isUnwritten(value));
}

class YamlWalk {
  readonly #targets = new Map<unknown, Node>();
  readonly #builder: TreeBuilder;
  readonly #lineOf: (node: unknown) => number;

  constructor(document: Document, builder: TreeBuilder, lineAt: (offset: number) => number) {
    this.#builder = builder;
    this.#lineOf = (node) => lineAt((node as Node | null)?.range?.[0] ?? 0);
    const anchors = new Map<string, Node>();
    visit(document, {
      Node: (_, node, ancestors) => {
        const refusal = (cause: string): Refusal => new Refusal(cause, this.#lineOf(node));
        if (node.tag && !node.tag.startsWith("tag:yaml.org,"))
          throw refusal("has an unknown tag; a text that starts with ! needs quotes");
        if (node.anchor) anchors.set(node.anchor, node);
        if (!isAlias(node)) return;
        const target = anchors.get(node.source);
        if (!target) throw refusal("has an alias without an anchor; a text that starts with * needs quotes");
        if (ancestors.includes(target)) throw refusal("has an alias inside its own anchor");
        this.#targets.set(node, target);
      },
    });
  }

  value(path: KeyPath, written: unknown, line: number): void {
    const [node, builder] = [this.#resolve(written), this.#builder];
    if (isNull(node)) builder.count();
    else if (isScalar(node)) builder.text(path, node.source!, line);
    else if (isSeq(node)) {
      builder.list(path, line);
      for (const [index, item] of node.items.entries())
        this.value(builder.below(path, index, line), item, this.#lineOf(item));
    } else if (isMap(node)) {
      if (isTextInBraces(node))
        throw new Refusal("has keys without values; a text that starts with { needs quotes", this.#lineOf(node));
      builder.section(path, line, !node.items.length);
      for (const [key, [inner, at]] of this.#members(path, node, 0))
        this.value(builder.below(path, key, at), inner, at);
    }
  }

  #resolve(node: unknown): unknown {
    return this.#targets.get(node) ?? node;
  }

  /** Its own keys, then those that `<<` brings and it lacks. */
  #members(path: KeyPath, map: YAMLMap, depth: number): Map<string, [node: unknown, line: number]> {
    const members = new Map<string, [unknown, number]>();
    const merged: unknown[] = [];
    for (const pair of map.items) {
      const [key, value, line] = [this.#resolve(pair.key), this.#resolve(pair.value), this.#lineOf(pair.key)];
      if (!isScalar(key))
        throw new Refusal("has a key that is not a text; a text that starts with { needs quotes", line);
      if (key.source === "<<" && key.type === "PLAIN") merged.push(isSeq(value) ? value.items : value);
      else if (members.has(key.source!)) throw setTwice([...path, key.source!], line);
      else members.set(key.source!, [value, line]);
    }
    for (const other of merged.flat().map((each) => this.#resolve(each))) {
      if (!isMap(other)) throw new Refusal("has a << whose value is not a section", this.#lineOf(map));
      if (depth >= configLimits.levels) throw tooManyLevels(this.#lineOf(map));
      this.#builder.count();
      for (const [key, member] of this.#members(path, other, depth + 1)) {
        if (depth || members.has(key)) this.#builder.count();
        if (!members.has(key)) members.set(key, member);
      }
    }
    return members;
  }
}
