import { configLimits } from "./config-faults.js";
import { formatKey, parseKey, variableName, type KeyPath } from "./config-keys.js";
import { isScalarType, settingsIn, unwrapped, type KeySchema, type SettingType } from "./config-schema.js";
import { leavesOf, newTree, nodeAt, setText, type KeyNode } from "./config-tree.js";

export interface Environment {
  variables: Readonly<Record<string, string | undefined>>;
  prefix: string;
  schema: KeySchema;
  /** For a section that is loaded alone, the configs, whose keys it may expand. */
  around: KeySchema[];
  hasConverter: (type: SettingType) => boolean;
}

type Spellings = Map<KeyNode, Map<string, KeyPath>>;

/** The layer of the variables that name a setting, or a key of the `lower` layers. */
export function environmentLayer(environment: Environment, lower: KeyNode): KeyNode {
  const { variables, prefix, schema, around } = environment;
  const [layer, search] = [newTree(), { ...environment, spellings: new Map() as Spellings }];
  const given = Object.entries(variables).filter(([name]) => name.startsWith(prefix));
  if (!given.length) return layer;
  // Without a prefix, any variable might be taken for an undeclared key.
  const others = (prefix ? leavesOf(lower) : []).filter(
    ([path]) => path.every((step) => typeof step === "string") && !schema.factsOf(path).isKnown,
  );
  const undeclared = new Map([["profile"], ...others.map(([path]) => path)].map((path) => [variableName(path), path]));
  for (const [name, text] of given.sort(([a], [b]) => (a < b ? -1 : 1))) {
    if (text === undefined) continue;
    const words = name.slice(prefix.length).split("_");
    if (words.length > configLimits.levels) continue;
    const keyIn = ({ root, base }: KeySchema): KeyPath | undefined => {
      const rest = after(words, base);
      return rest?.length ? find(search, root, rest, base, lower) : undefined;
    };
    const path = keyIn(schema) ?? around.map(keyIn).find(Boolean) ?? undeclared.get(words.join("_"));
    if (path) setText(layer, path, text, name);
  }
  return layer;
}

/** The words that are left after those of a key. */
function after(words: string[], path: KeyPath): string[] | undefined {
  const own = path.length ? variableName(path).split("_") : [];
  return own.every((word, at) => words[at] === word) ? words.slice(own.length) : undefined;
}

/** The keys of a map's entries, by their variables. */
function entriesOf(map: KeyNode, element: SettingType, known: Spellings): Map<string, KeyPath> {
  if (known.has(map)) return known.get(map)!;
  const entries = isScalarType(element)
    ? leavesOf(map).map(([entry]) => entry)
    : [...(map.fields?.keys() ?? [])].map((entry) => [entry]);
  const named = entries.filter(({ length }) => length).map((entry) => [variableName(entry), entry] as const);
  return known.set(map, new Map(named.reverse())).get(map)!;
}

function find(
  env: Environment & { spellings: Spellings },
  declared: SettingType,
  words: string[],
  path: KeyPath,
  lower: KeyNode,
): KeyPath | undefined {
  const type = unwrapped(declared);
  const isSection = (each: SettingType): boolean => each.kind === "section" && !env.hasConverter(each);
  // Without a prefix, the system's USER or HOME is not meant for a section of that name.
  if (!words.length) return isSection(type) && !env.prefix ? undefined : path;

  const ways: [KeyPath, SettingType, string[] | undefined][] = [];
  if (type.kind === "section") {
    for (const setting of settingsIn(type.section)) ways.push([setting.path, setting.type, after(words, setting.path)]);
  } else if (type.kind === "list") {
    if (/^\d{1,9}$/.test(words[0]!)) ways.push([[Number(words[0])], type.element, words.slice(1)]);
  } else if (type.kind === "map") {
    if (!words.join("_")) return undefined;
    const entries = entriesOf(nodeAt(lower, path) ?? newTree(), type.element, env.spellings);
    for (let count = 1; count <= words.length; count++) {
      const entry = entries.get(words.slice(0, count).join("_"));
      if (entry) ways.push([entry, type.element, words.slice(count)]);
    }
  }
  // The longest name wins, as `db_host` does over the entry `host` of a map `db`.
  ways.sort((a, b) => (a[2]?.length ?? 0) - (b[2]?.length ?? 0));
  if (type.kind === "map") {
    const longest = words.length - Number(isSection(unwrapped(type.element)));
    for (let count = 1; count <= longest; count++)
      ways.push([[words.slice(0, count).join("_").toLowerCase()], type.element, words.slice(count)]);
  }
  for (const [steps, inner, rest] of ways) {
    const found = rest && find(env, inner, rest, [...path, ...steps], lower);
    if (found) return found;
  }
  return undefined;
}

export function argumentLayer(args: readonly string[]): KeyNode {
  const layer = newTree();
  for (let at = 0; at < args.length && args[at] !== "--"; at++) {
    const isDefinition = args[at] === "-D" && args[at + 1]?.startsWith("-") === false;
    const pattern = isDefinition ? /^()([^\s=]+)=(.*)$/s : /^(--?)([^\s=-][^\s=]*)=(.*)$/s;
    const [, dashes, key, text] = pattern.exec(args[isDefinition ? ++at : at]!) ?? [];
    const path = parseKey(key ?? "");
    if (key && typeof path[0] === "string" && path.length <= configLimits.levels)
      setText(layer, path, text!, `argument ${dashes || "-D "}${formatKey(path)}`);
  }
  return layer;
}
