import { put } from "../../../ts/runtime/json.js";
import { withSecrets } from "../../../ts/runtime/secrets.js";
import type { Expansion } from "./config-expansion.js";
import { causeOf, configLimits, Refusal, type ConfigFault } from "./config-faults.js";
import { formatKey, variableName, type KeyPath, type KeyStep } from "./config-keys.js";
import { registered, type LoadOptions } from "./config-options.js";
import { fitConverted, parseInteger, parseScalar, placeholderScalar } from "./config-scalars.js";
import { isScalarType, settingsIn, unwrapped } from "./config-schema.js";
import type { ScalarType, SectionTable, Setting, SettingType } from "./config-schema.js";
import { childrenOf, clashMessage, hasValue, nodeAt, stepsToValue, type KeyNode } from "./config-tree.js";

/** Where a value came from. Places mirror the value, by its properties, so that a rule's path leads to one. */
export interface ValuePlace {
  path: KeyPath;
  origin: string;
  below?: Map<KeyStep, ValuePlace>;
  /** It has a fault, or something below it has. */
  failed?: "itself" | "below";
  above?: ValuePlace;
}

/** A node whose text may be a piece of one that has been expanded. */
type Source = KeyNode & { pieceOf?: string };

/** Marks the secrets of a section's value, for `console.log` and `redact`. */
export function markSecrets(table: SectionTable, value: object): object {
  const secrets = settingsIn(table).flatMap(({ secret, property }) => (secret ? [property] : []));
  return secrets.length ? withSecrets(value, secrets) : value;
}

function placeholderOf(type: SettingType): unknown {
  if (type.kind === "section")
    return Object.fromEntries(settingsIn(type.section).map((each) => [each.property, placeholderOf(each.type)]));
  if ("element" in type) return { list: [], map: {}, optional: undefined }[type.kind];
  return type.kind === "int" ? (type.bigint ? 0n : 0) : placeholderScalar(type);
}

/** Makes the typed value of a tree, and collects every fault. */
export class ConfigBinder {
  readonly faults: ConfigFault[] = [];
  readonly #expansion: Expansion;
  readonly #options: LoadOptions;
  readonly #envPrefix: string;

  constructor(expansion: Expansion, options: LoadOptions, envPrefix: string) {
    this.#expansion = expansion;
    this.#options = options;
    this.#envPrefix = envPrefix;
  }

  bind(type: SettingType, node: Source | undefined, place: ValuePlace, setting?: Setting): unknown {
    try {
      return this.#value(type, node, place, setting);
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
      this.#fail(place, thrown.message);
      return placeholderOf(type);
    }
  }

  #fail(place: ValuePlace, message: string): void {
    this.faults.push({ key: formatKey(place.path), origin: place.origin, message });
    place.failed = "itself";
    for (let { above } = place; above; above = above.above) above.failed ??= "below";
  }

  #placeBelow(above: ValuePlace, property: KeyStep, steps: KeyPath, origin: string): ValuePlace {
    const place = { path: [...above.path, ...steps], origin, above };
    (above.below ??= new Map()).set(property, place);
    return place;
  }

  #value(declared: SettingType, node: Source | undefined, place: ValuePlace, setting?: Setting): unknown {
    const [type, isOptional] = [unwrapped(declared), declared.kind === "optional"];
    const splitter = setting?.splitter;
    if (splitter && !registered(this.#options.splitters, splitter))
      throw new Refusal(`needs the splitter ${splitter}; pass it in splitters`);
    if (node?.clashesWith) throw new Refusal(clashMessage(node));

    const isAbsent = !node || (type.kind === "section" && !hasValue(node) && !!setting);
    const fallback = setting?.default;
    if (isAbsent && fallback !== undefined && (fallback || type.kind !== "section")) {
      node = { origin: (place.origin = "default"), text: fallback };
    } else if (isAbsent && isOptional) return undefined;
    else if (!node && type.kind !== "section") {
      const variable = this.#envPrefix + variableName(place.path) + (type.kind === "map" ? "_<KEY>" : "");
      const inList = place.path.some((step) => typeof step === "number");
      const note = inList ? "; the highest layer that has a part of a list must have all of it" : "";
      throw new Refusal(`is not set; set it in a file, or as ${variable}${note}`);
    }
    if (node?.text === undefined) return this.#tree(type, node, place);

    const key = node.pieceOf ?? formatKey(place.path);
    const text = node.pieceOf === undefined ? this.#expansion.expand(key, node.text) : node.text;
    if (isOptional && type.kind !== "string" && !text.trim()) return undefined;
    const convert = registered<(text: string) => unknown>(this.#options.converters, type.name);
    if (convert && !splitter) {
      const value = this.#call(`the converter of ${type.name}`, key, () => convert(text));
      if (type.kind === "section") return markSecrets(type.section, { ...(value as object) });
      return "element" in type ? value : fitConverted(type, value);
    }
    if (type.kind === "section")
      throw new Refusal(`is a section; set the keys below it, or register a converter for ${type.name}`);
    if (type.kind === "map" && text.trim()) throw new Refusal("is a map; set the keys below it");
    if (type.kind === "map") return {};
    if (type.kind !== "list") return parseScalar(type as ScalarType, text);

    const split = registered<(text: string) => Iterable<string>>(this.#options.splitters, splitter);
    const cut = (): string[] => (split ? Array.from(split(text), String) : text.split(",").map((each) => each.trim()));
    const pieces = text.trim() ? this.#call(`the splitter ${splitter}`, key, cut) : [];
    if (pieces.length > configLimits.values) throw new Refusal("has more than 200,000 values, which is the limit");
    const { origin } = node;
    return this.#elements(
      type.element,
      pieces.map((piece) => ({ origin, text: piece, pieceOf: key })),
      place,
    );
  }

  #call<T>(what: string, key: string, call: () => T): T {
    let result: T;
    try {
      result = call();
    } catch (thrown) {
      throw new Refusal(`${what} failed${this.#expansion.isMasked(key) ? "" : `: ${causeOf(thrown)}`}`);
    }
    if (result instanceof Promise) result.catch(() => {});
    if (result === undefined || result === null || result instanceof Promise)
      throw new Refusal(`${what} gave no value`);
    return result;
  }

  #tree(type: SettingType, node: KeyNode | undefined, place: ValuePlace): unknown {
    const found = node?.items ? "a list" : "a section";
    if (isScalarType(type)) throw new Refusal(`must be a single value, not ${found}`);
    if ((type.kind === "list") !== !!node?.items) throw new Refusal(`must be a ${type.kind}, not ${found}`);
    if (type.kind === "section") return this.#section(type.section, node, place);
    if (type.kind === "map") return this.#entries(type, node!, place);
    const items = childrenOf(node!);
    const gap = items.findIndex(([index], at) => index !== at);
    if (gap >= 0) throw new Refusal(`has no element [${gap}], though it has later ones`);
    return this.#elements(
      (type as { element: SettingType }).element,
      items.map(([, item]) => item),
      place,
    );
  }

  #elements(type: SettingType, items: Source[], place: ValuePlace): unknown[] {
    return items.map(
      (item, index) => this.bind(type, item, this.#placeBelow(place, index, [index], item.origin)) ?? null,
    );
  }

  #entries({ element, intKeys }: SettingType & { kind: "map" }, node: KeyNode, above: ValuePlace): object {
    // The keys of a map of scalars may have dots.
    const entriesBelow = (tree: KeyNode, path: KeyPath): [KeyPath, KeyNode][] =>
      childrenOf(tree).flatMap(([step, child]): [KeyPath, KeyNode][] =>
        isScalarType(element) && child.fields?.size && !child.clashesWith
          ? entriesBelow(child, [...path, step])
          : [[[...path, step], child]],
      );
    const map = {};
    for (const [steps, child] of entriesBelow(node, [])) {
      const name = intKeys ? intKeyOf(formatKey(steps)) : formatKey(steps);
      const place = this.#placeBelow(above, name ?? formatKey(steps), steps, child.origin);
      if (name === undefined) this.#fail(place, "must have an integer as its key");
      else if (Object.hasOwn(map, name)) this.#fail(place, `is the entry ${name} a second time`);
      else put(map, name, this.bind(element, child, place) ?? null);
    }
    return map;
  }

  #section(table: SectionTable, node: KeyNode | undefined, above: ValuePlace): object {
    const value = {};
    if (!node) above.origin = "default";
    for (const setting of settingsIn(table)) {
      const inTheWay = stepsToValue(node, setting.path);
      const child = nodeAt(node, inTheWay ?? setting.path);
      const place = this.#placeBelow(above, setting.property, inTheWay ?? setting.path, child?.origin ?? "");
      if (inTheWay)
        this.#fail(place, child!.clashesWith ? clashMessage(child!) : "is a section; set the keys below it");
      const bound = inTheWay ? placeholderOf(setting.type) : this.bind(setting.type, child, place, setting);
      if (bound !== undefined || setting.nullable) put(value, setting.property, bound ?? null);
    }
    return markSecrets(table, value);
  }
}

function intKeyOf(text: string): string | undefined {
  try {
    return String(parseInteger({ kind: "int", bigint: true }, text));
  } catch {
    return undefined;
  }
}
