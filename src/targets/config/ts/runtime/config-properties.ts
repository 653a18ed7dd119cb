import { Expansion, type ExpansionScope } from "./config-expansion.js";
import { ConfigError, onOneLine, Refusal } from "./config-faults.js";
import { formatKey, parseKey, parsePrefix, type KeyPath } from "./config-keys.js";
import {
  childrenOf,
  clashMessage,
  isValue,
  leavesOf,
  mergeTree,
  newTree,
  nodeAt,
  TreeBuilder,
  type KeyNode,
} from "./config-tree.js";

/** Keys with their values: texts, numbers, bools, and lists and objects of them. A key may have dots and `[0]`. */
export type ConfigValues = Properties | Readonly<Record<string, unknown>>;

const contents = new WeakMap<object, { tree: KeyNode; scope: ExpansionScope }>();

export function propertiesOf(tree: KeyNode, scope: ExpansionScope): Properties {
  const properties = new Properties();
  contents.set(properties, { tree, scope });
  return properties;
}

export function treeOfValues(values: ConfigValues, origin: string): KeyNode {
  const known = contents.get(values);
  if (known) return known.tree;
  const builder = new TreeBuilder(origin);
  builder.value([], values);
  return builder.finish();
}

function refuseClash(low: KeyNode | undefined, high: KeyNode, path: KeyPath): void {
  const clashes = low && (isValue(high) ? low.fields?.size : isValue(low) && high.fields?.size);
  const clashesWith = high.clashesWith ?? (clashes ? low.origin : undefined);
  if (clashesWith !== undefined)
    throw new ConfigError([
      { key: formatKey(path), origin: high.origin, message: clashMessage({ ...high, clashesWith }) },
    ]);
  // A list is replaced, so what it held does not count.
  for (const [step, child] of childrenOf(high)) refuseClash(low?.fields?.get(step), child, [...path, step]);
}

/** Keys and their texts, with no types. */
export class Properties {
  constructor(values: ConfigValues = {}) {
    contents.set(this, { tree: newTree(), scope: { env: {}, schemas: [] } });
    this.merge(values);
  }

  /** The expanded text of a key. Throws a `ConfigError` if it cannot be expanded. */
  get(key: string): string | undefined {
    const node = nodeAt(this.#tree, parseKey(key));
    return node?.text === undefined ? undefined : this.#expand(key, node.origin, node.text);
  }

  /** Whether the key is a value, a list or a section. */
  has(key: string): boolean {
    return !!nodeAt(this.#tree, parseKey(key));
  }

  /** The keys that have a text, sorted. */
  keys(): string[] {
    return leavesOf(this.#tree)
      .map(([path]) => formatKey(path))
      .sort();
  }

  /** The words right below a key, sorted, or the indexes of a list. The key "" is the top. */
  subKeys(key = ""): string[] {
    const node = nodeAt(this.#tree, parsePrefix(key));
    const steps = node ? childrenOf(node).map(([step]) => String(step)) : [];
    return node?.items ? steps : steps.sort();
  }

  /** Expands the `${...}` in a text. Throws a `ConfigError` if that fails. */
  resolve(text: string): string {
    return this.#expand("", "", text);
  }

  /** Sets one key. An element is changed in its list. Throws a `ConfigError` if a key would be a value and a tree. */
  set(key: string, value: unknown): this {
    const path = parseKey(key);
    const [high, listAt] = [
      treeOfValues({ [key]: value }, "code"),
      path.map((step) => typeof step).lastIndexOf("number"),
    ];
    // Only what lies below the last list that exists is merged, so that no list above it is replaced.
    let depth = listAt + 1;
    while (depth && !nodeAt(this.#tree, path.slice(0, depth))) depth--;
    const [low, source] = [nodeAt(this.#tree, path.slice(0, depth))!, nodeAt(high, path.slice(0, depth))];
    if (source) refuseClash(low, source, path.slice(0, depth));
    if (depth <= listAt && low.items && source?.items)
      for (const [index, item] of source.items) low.items.set(index, item);
    else if (source) mergeTree(low, source);
    return this;
  }

  /** Lays other values over these, as a higher layer. It throws as `set` does, and then changes nothing. */
  merge(values: ConfigValues): this {
    const [own, other] = [contents.get(this)!, contents.get(values)];
    if (other === own) return this;
    const high = treeOfValues(values, "code");
    refuseClash(own.tree, high, []);
    mergeTree(own.tree, high);
    // Secrets stay masked in a copy.
    const schemas = [...new Set([...own.scope.schemas, ...(other?.scope.schemas ?? [])])];
    contents.set(this, { tree: own.tree, scope: { env: { ...other?.scope.env, ...own.scope.env }, schemas } });
    return this;
  }

  /** A line for each key, with its value and its source. Secrets are masked, and so are undeclared keys that look like one. */
  dump(): string {
    const expansion = new Expansion(this.#tree, contents.get(this)!.scope);
    const lines = leavesOf(this.#tree).map(([path, { text, origin }]) => {
      const key = formatKey(path);
      let shown: string;
      try {
        shown = expansion.isMasked(key) ? "***" : expansion.expand(key, text!);
      } catch (thrown) {
        if (!(thrown instanceof Refusal)) throw thrown;
        shown = `(${thrown.message})`;
      }
      return `${onOneLine(`${key} = ${shown}  # ${origin}`)}\n`;
    });
    return lines.sort().join("");
  }

  get #tree(): KeyNode {
    return contents.get(this)!.tree;
  }

  /** Each call has the whole budget. */
  #expand(key: string, origin: string, text: string): string {
    try {
      return new Expansion(this.#tree, contents.get(this)!.scope).expand(key, text);
    } catch (thrown) {
      throw thrown instanceof Refusal ? new ConfigError([{ key, origin, message: thrown.message }]) : thrown;
    }
  }
}
