import { configLimits, Refusal } from "./config-faults.js";
import { formatKey, parseKey, type KeyPath } from "./config-keys.js";
import type { KeySchema } from "./config-schema.js";
import { hasValue, leavesOf, nodeAt, type KeyNode } from "./config-tree.js";

/** What names are looked up in, besides the keys. */
export interface ExpansionScope {
  env: Readonly<Record<string, string | undefined>>;
  /** They give defaults, the first before the others, and tell secrets. */
  schemas: KeySchema[];
}

interface Link {
  name: string;
  /** A name that was itself expanded would quote a value. */
  written: string;
}

/** For each name, those that it refers to, and those that refer to it. */
interface References {
  uses: Map<string, string[]>;
  usedBy: Map<string, string[]>;
}

interface Survey {
  /** The secrets among the names, and all that those expand. */
  secrets: Set<string>;
  /** These, and all that expand them. */
  masked: Set<string>;
}

class BrokenChain extends Error {
  readonly chain: Link[];

  constructor(cause: string, chain: Link[]) {
    super(cause);
    this.chain = [...chain];
  }
}

const secretWords = /pas+w|pass(phrase|$)|pwd|secret|token|credential|private|auth|dsn|key$/i;

/** Expands `${...}` over a tree that no longer changes. */
export class Expansion {
  readonly #tree: KeyNode;
  readonly #scope: ExpansionScope;
  readonly #done = new Map<string, { text: string; height: number }>();
  /** For each name, those that its text refers to. */
  readonly #uses = new Map<string, Set<string>>();
  #chain: Link[] = [];
  #deepest = 0;
  #total = 0;
  #references: References | undefined;
  #survey: Survey | undefined;

  constructor(tree: KeyNode, scope: ExpansionScope) {
    this.#tree = tree;
    this.#scope = scope;
  }

  /** Expands the text of a key, or with the key "" any text. Throws a `Refusal`. */
  expand(key: string, text: string): string {
    try {
      return this.#start(key, text);
    } catch (thrown) {
      if (!(thrown instanceof BrokenChain)) throw thrown;
      const secretAt = thrown.chain.findIndex(({ name }) => this.#holdsSecret(name));
      const shown = secretAt < 0 ? thrown.chain : thrown.chain.slice(0, secretAt + 1);
      const names = shown.map(({ written }) => written).filter(Boolean);
      if (names.length > 12) names.splice(6, names.length - 9, "...");
      const advice = secretAt < 0 && names.length > 1 ? "" : "; write $${ for the text ${";
      throw new Refusal(`${thrown.message}${names.length > (key ? 1 : 0) ? `: ${names.join(" -> ")}` : ""}${advice}`);
    }
  }

  /** The names that texts without a key have used. */
  usedByTexts(): string[] {
    return [...(this.#uses.get("") ?? [])];
  }

  isReferredTo(key: string): boolean {
    return this.#followed().usedBy.has(key);
  }

  /** Whether a key or a variable is a secret, is a part of one, or expands either. */
  isMasked(name: string): boolean {
    return this.#holdsSecret(name) || this.#surveyed().masked.has(name);
  }

  #holdsSecret(name: string): boolean {
    return !!name && (this.#isSecret(parseKey(name)) || this.#surveyed().secrets.has(name));
  }

  #isSecret(path: KeyPath): boolean {
    const { schemas } = this.#scope;
    const facts = schemas.map((schema) => schema.factsOf(path));
    if (facts.some(({ isKnown, isSecret }) => isKnown || isSecret))
      return facts.some(({ isSecret, holdsSecret }) => isSecret || holdsSecret);
    if (secretWords.test(formatKey(path).replace(/(\[\d+\])+$/, ""))) return true;
    return schemas.some((schema) => schema.factsOf(parseKey(schema.suggestionFor(path) ?? "")).isSecret);
  }

  /** Follows every expression in the tree, on a budget of its own. */
  #followed(): References {
    if (this.#references) return this.#references;
    const all = new Expansion(this.#tree, this.#scope);
    for (const [path, { text }] of leavesOf(this.#tree)) {
      if (!text!.includes("${")) continue;
      const key = formatKey(path);
      try {
        if (!all.#uses.has(key)) all.#start(key, text!);
      } catch (thrown) {
        if (!(thrown instanceof BrokenChain)) throw thrown;
      }
      // A chain that breaks leaves the rest of its texts unread.
      for (const [, name] of all.#done.has(key) ? [] : text!.matchAll(/(?<!\$)\$\{([^${}:]+)[:}]/g)) {
        all.#noteUse(key, name!.trim());
      }
    }
    const [uses, usedBy] = [new Map<string, string[]>(), new Map<string, string[]>()];
    const link = (links: Map<string, string[]>, from: string, to: string): unknown =>
      links.get(from)?.push(to) ?? links.set(from, [to]);
    for (const [name, others] of [...all.#uses, ...this.#uses]) {
      for (const other of others) link(uses, name, other);
      for (const other of others) link(usedBy, other, name);
    }
    return (this.#references = { uses, usedBy });
  }

  #surveyed(): Survey {
    if (this.#survey) return this.#survey;
    const { uses, usedBy } = this.#followed();
    const closure = (names: Iterable<string>, links: Map<string, string[]>): Set<string> => {
      const found = new Set(names);
      for (const name of found) for (const other of links.get(name) ?? []) found.add(other);
      return found;
    };
    const declared = [...uses.keys(), ...usedBy.keys()].filter((name) => name && this.#isSecret(parseKey(name)));
    const secrets = closure(declared, uses);
    return (this.#survey = { secrets, masked: closure(secrets, usedBy) });
  }

  #noteUse(user: string, name: string): void {
    this.#uses.set(user, (this.#uses.get(user) ?? new Set<string>()).add(name));
  }

  #start(key: string, text: string): string {
    this.#chain = [{ name: key, written: key }];
    return this.#text(text, 0);
  }

  #broken(cause: string): BrokenChain {
    return new BrokenChain(cause, this.#chain);
  }

  #text(text: string, nesting: number): string {
    if (!text.includes("${")) return text;
    if (nesting > configLimits.levels) throw this.#broken("has expressions nested more than 100 deep");
    let [result, size, at] = ["", 0, 0];
    const append = (piece: string): void => {
      const bytes = Buffer.byteLength(piece);
      result += piece;
      if ((size += bytes) > configLimits.expandedValue) throw this.#broken("expands to more than 1 MiB");
      if ((this.#total += bytes) > configLimits.allExpanded)
        throw this.#broken("makes all values together expand to more than 32 MiB");
    };
    const marks = /\$?\$\{/g;
    for (let mark; (mark = marks.exec(text)); marks.lastIndex = at) {
      append(text.slice(at, mark.index));
      at = marks.lastIndex;
      if (mark[0] !== "${") append("${");
      else {
        const [colon, end] = this.#extent(text, at);
        const fallback = colon < end ? text.slice(colon + 1, end).replace(/^=/, "") : undefined;
        append(this.#expression(text.slice(at, colon), fallback, nesting + 1));
        at = end + 1;
      }
    }
    append(text.slice(at));
    return result;
  }

  /** Where the name of the expression ends, and where the whole does. Braces in its default come in pairs. */
  #extent(text: string, start: number): [number, number] {
    const marks = /[{:}]/g;
    let [depth, colon] = [0, Infinity];
    marks.lastIndex = start;
    for (let mark; (mark = marks.exec(text));) {
      if (mark[0] === "{") depth++;
      else if (mark[0] === "}" && !depth--) return [Math.min(colon, mark.index), mark.index];
      else if (mark[0] === ":" && !depth) colon = Math.min(colon, mark.index);
    }
    throw this.#broken("has a ${ that is never closed");
  }

  /** An element that does not exist has none. */
  #defaultOf(path: KeyPath): string | undefined {
    const facts = this.#scope.schemas.map((schema) => schema.factsOf(path));
    return facts.find((each) => each.default !== undefined && nodeAt(this.#tree, each.element))?.default;
  }

  #expression(written: string, fallback: string | undefined, nesting: number): string {
    const name = this.#text(written, nesting).trim();
    const user = this.#chain.at(-1)!.name;
    if (!name) throw this.#broken("has an expression without a name");
    this.#noteUse(user, name);

    const path = parseKey(name);
    const node = nodeAt(this.#tree, path);
    const { env } = this.#scope;
    const text = node?.text ?? this.#defaultOf(path) ?? (Object.hasOwn(env, name) ? env[name] : undefined);
    const isTree = node?.text === undefined && hasValue(node);
    if (text === undefined && !isTree && fallback !== undefined) return this.#text(fallback, nesting);

    const isCycle = this.#chain.some((link) => link.name === name);
    const depth = this.#chain.push({ name, written: written.replace(/:.*/s, "...") });
    if (isTree) throw this.#broken("refers to a list or a section, which is not a value");
    if (text === undefined) throw this.#broken("refers to a name that is not set");
    if (isCycle) throw this.#broken("has a cycle");
    let done = this.#done.get(name);
    if (depth + (done?.height ?? 0) > configLimits.chain + 1) throw this.#broken("has a chain of more than 100 names");
    const deepestBefore = this.#deepest;
    if (!done) {
      this.#deepest = depth;
      // The stack holds this text's expressions too, so their nesting carries over.
      done = { text: this.#text(text, nesting - 1), height: this.#deepest - depth };
      this.#done.set(name, done);
    }
    this.#deepest = Math.max(deepestBefore, depth + done.height);
    this.#chain.pop();
    return done.text;
  }
}
