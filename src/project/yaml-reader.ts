import { isAlias, isMap, isNode, isScalar, isSeq, parseDocument, type Document } from "yaml";
import type { SourceFile, Span } from "../common/source-file.js";
import { code, didYouMean } from "../diagnostics/catalogue/entry.js";
import type { Reporter } from "../diagnostics/reporter.js";
import { suggest } from "../diagnostics/suggest.js";
import { notUtf8, undecodablePattern } from "../syntax/decode.js";

/** A value in a YAML file. `name` is its key, or that of the list that it is in. */
export interface Entry {
  name: string;
  nameSpan: Span;
  node: unknown;
  span: Span;
}

export type Environment = Record<string, string | undefined>;

/** Reads the values of a project file, and reports each that is not what is wanted at its place. */
export class YamlReader {
  /** Absent if the file is not YAML. */
  readonly root?: Entry;
  readonly #document: Document;
  readonly #misspelt = new Set<unknown>();

  constructor(
    private readonly file: SourceFile,
    private readonly environment: Environment,
    private readonly reporter: Reporter,
  ) {
    // Every scalar stays text, so that `3.0` keeps its zero and `no` is a name.
    this.#document = parseDocument(file.text, { schema: "failsafe", prettyErrors: false });
    const start = { file, start: 0, end: 0 };
    const [error] = this.#document.errors;
    if (!error) this.root = this.#entry("the file", start, this.#document.contents);
    else {
      const span = { file, start: error.pos[0], end: error.pos[1] };
      const cause = error.code === "MULTIPLE_DOCS" ? "it holds several documents" : error.message;
      this.refuse(span, `this is not valid YAML: ${cause}`, likelyCauseIn(file.text));
    }
  }

  refuse(span: Span, message: string, hint?: string): undefined {
    return this.reporter.report("invalid-project", span, { message, hint });
  }

  /** Says that a key is missing, unless a misspelling among the owner's keys has been reported. */
  refuseLack(owner: Entry, message: string, hint: string): undefined {
    return this.#misspelt.has(owner.node) ? undefined : this.refuse(owner.nameSpan, message, hint);
  }

  #entry(name: string, nameSpan: Span, written: unknown): Entry {
    const node = isAlias(written) ? written.resolve(this.#document) : written;
    const [start = 0, end = 0] = (isNode(written) && written.range) || [];
    return { name, nameSpan, node, span: end > start ? { file: this.file, start, end } : nameSpan };
  }

  /** The members of a mapping, whatever their keys. `example` shows one. */
  members({ name, node, span }: Entry, example: string): Entry[] | undefined {
    if (!isMap(node))
      return this.refuse(span, `${subject(name)} must have keys and values`, `such as ${code(example)}`);
    return node.items.map(({ key, value }) =>
      this.#entry(String(isScalar(key) ? key.value : key), this.#entry(name, span, key).span, value),
    );
  }

  record<Key extends string>(
    entry: Entry,
    keys: readonly Key[],
    example: string,
  ): Partial<Record<Key, Entry>> | undefined {
    const members = this.members(entry, example);
    const isKnown = ({ name, nameSpan }: Entry): boolean => {
      if (keys.includes(name as Key)) return true;
      this.#misspelt.add(entry.node);
      return this.#refuseWord(nameSpan, `there is no key ${code(name)} here`, name, keys) ?? false;
    };
    return members && (Object.fromEntries(members.filter(isKnown).map((each) => [each.name, each])) as never);
  }

  /** A single value is a list of one. */
  list(entry: Entry): Entry[] {
    if (!isSeq(entry.node)) return [entry];
    return entry.node.items.map((item) => this.#entry(entry.name, entry.nameSpan, item));
  }

  text(entry: Entry | undefined): string | undefined {
    if (!entry) return undefined;
    const { name, node, span } = entry;
    if (isMap(node) || isSeq(node)) return this.refuse(span, `${subject(name)} takes a single value`);
    const written = isScalar(node) ? String(node.value) : "";
    if (undecodablePattern.test(written)) return this.reporter.report("invalid-encoding", span, notUtf8);
    const text = this.#expand(written, span);
    return text === "" ? this.refuse(span, `${subject(name)} is empty`) : text;
  }

  choice<Word extends string>(entry: Entry | undefined, words: readonly Word[]): Word | undefined {
    const text = this.text(entry);
    if (text === undefined) return undefined;
    const word = words.find((each) => each === text.toLowerCase());
    return word ?? this.#refuseWord(entry!.span, `${subject(entry!.name)} cannot be ${code(text)}`, text, words);
  }

  #refuseWord(span: Span, message: string, word: string, words: readonly string[]): undefined {
    const advice = didYouMean(suggest(word, words), `use one of ${words.map(code).join(", ")}`);
    return this.reporter.report("invalid-project", span, { message, ...advice });
  }

  /** Replaces `${NAME}` and `${NAME:=default}`. As in a shell, an empty variable counts as unset. */
  #expand(text: string, span: Span): string | undefined {
    let isWhole = true;
    const fail = (message: string, hint: string): string => ((isWhole = false), this.refuse(span, message, hint) ?? "");
    const expanded = text.replace(
      /\$\$\{|\$\{(?:(\w+)(?::=([^{}]*))?\})?/g,
      (found, name?: string, fallback?: string) => {
        if (found === "$${") return "${";
        if (!name)
          return fail(
            "this `${` starts no variable",
            "write `${NAME}` or `${NAME:=default}`, or `$${` for the text itself",
          );
        const value = Object.hasOwn(this.environment, name) ? this.environment[name] : undefined;
        return (
          value ||
          (fallback ??
            fail(`the variable ${code(name)} is not set`, `set it, or write ${code(`\${${name}:=default}`)}`))
        );
      },
    );
    return isWhole ? expanded : undefined;
  }
}

const subject = (name: string): string => (name === "the file" ? name : code(name));

function likelyCauseIn(text: string): string | undefined {
  if (text.includes("\u00a0")) return "the file has a no-break space (U+00A0), which YAML does not take for a space";
  return /\[[^\n"']*\$\{/.test(text) ? 'inside [ ], a variable needs quotes: ["${DIR}/idl"]' : undefined;
}
