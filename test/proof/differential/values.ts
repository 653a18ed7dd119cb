// Values of the model's types, as trees that can also hold what no type allows.
// A node is a leaf `{ text, isQuoted }`, a list `{ items }` or an object `{ entries }`.
import { withoutOptional } from "../../../src/model/types.js";
import { edgeOf, misspell, scalarOf, textOf } from "./scalars.js";

const bare = (text) => ({ text, isQuoted: false });
const quoted = (text) => ({ text, isQuoted: true });
export const isNull = (node) => node.text === "null" && !node.isQuoted;

const anyScalars = [
  { kind: "string" },
  { kind: "bool" },
  { kind: "int", width: "int64", bigint: true },
  { kind: "float", width: "float64" },
];

function anyOf(dice, depth) {
  if (depth > 3 || dice.chance(0.6)) return dice.chance(0.1) ? bare("null") : valueOf(dice, dice.pick(anyScalars));
  return valueOf(dice, { kind: dice.pick(["list", "map"]), key: "string", element: { kind: "any" } }, depth);
}

export function valueOf(dice, type, depth = 0, name = "") {
  const inner = () => valueOf(dice, type.element, depth + 1, name);
  const most = depth > 4 ? 0 : 3;
  switch (type.kind) {
    case "any":
      return { ...anyOf(dice, depth), isAny: true };
    case "optional":
      return depth > 4 || dice.chance(0.15) ? bare("null") : valueOf(dice, type.element, depth, name);
    case "list":
      return { items: dice.several(0, most, inner) };
    case "map": {
      const keyOf = () => (type.key === "int" ? `${dice.pick([0, 1, 9, 10, -1, -20, 2n ** 63n - 1n])}` : textOf(dice));
      const keys = [...new Set(dice.several(0, most, keyOf))];
      return { isMap: true, entries: keys.map((key) => ({ key, value: inner() })) };
    }
    case "struct":
      return structOf(dice, type.declaration.fields, depth);
    case "oneof": {
      const { fields, tagKey } = type.declaration;
      const member = depth > 4 ? fields[0] : dice.pick(fields);
      const tag = dice.chance(0.7) ? [{ key: tagKey, value: quoted(member.wireName) }] : [];
      return { fields, entries: dice.shuffled([...tag, entryOf(dice, member, depth)]) };
    }
    case "file":
      return { ...quoted(textOf(dice)), isFile: true };
    default: {
      const isBare = ["bool", "int", "float", "enum"].includes(type.kind) && !type.quoted && !type.byName;
      return { text: scalarOf(dice, type, name), isQuoted: !isBare, type, name };
    }
  }
}

function entryOf(dice, field, depth) {
  const type = field.required ? withoutOptional(field.type) : field.type;
  return { key: field.wireName, field, value: valueOf(dice, type, depth + 1, field.name) };
}

export function structOf(dice, fields, depth) {
  const share = dice.pick([0.2, 0.5, 0.9]);
  const isNeeded = ({ required, type, bindings }) =>
    required || ["oneof", "struct"].includes(type.kind) || bindings.some(({ source }) => source === "path");
  const entries = fields.filter((field) => isNeeded(field) || dice.chance(share)).map((f) => entryOf(dice, f, depth));
  return { fields, entries: dice.chance(0.5) ? entries : dice.shuffled(entries) };
}

function nodesOf(node) {
  return [node, ...(node.items ?? node.entries?.map(({ value }) => value) ?? []).flatMap(nodesOf)];
}

function replace(node, other) {
  for (const key of Object.keys(node)) delete node[key];
  Object.assign(node, other);
}

/** Wraps a node to about the limit of nesting. */
function deepen(dice, node) {
  const wrap = dice.pick([
    (value) => ({ items: [value] }),
    (value) => ({ entries: [{ key: "next", value }] }),
    (value) => ({ entries: [{ key: "sum", value: { entries: [{ key: "left", value }] } }] }),
  ]);
  return dice
    .several(
      ...dice.pick([
        [61, 65],
        [123, 130],
      ]),
      () => {},
    )
    .reduce(wrap, node);
}

const oddKeys = [
  "",
  "__proto__",
  "constructor",
  "field_type",
  "FieldType",
  "next",
  "01",
  "+1",
  "-0",
  "9223372036854775808",
];

/** Makes one change to the tree. */
export function mutateValue(dice, root) {
  const nodes = nodesOf(root);
  const node = dice.pick(nodes);
  const leaf = dice.pick(nodes.filter(({ type }) => type));
  const object = dice.pick(nodes.filter(({ entries }) => entries));
  const entry = object && dice.pick(object.entries);
  const list = dice.pick(nodes.filter(({ items }) => items?.length));
  const insert = (added) => object.entries.splice(dice.between(0, object.entries.length), 0, added);
  const toEdge = () => (leaf.text = edgeOf(dice, leaf.type, leaf.name));
  const changes = [
    () => replace(node, anyOf(dice, 2)),
    () => replace(node, dice.pick([bare("null"), quoted(""), { items: [] }, { entries: [] }])),
    () => replace(node, dice.chance(0.7) ? { items: [{ ...node }] } : deepen(dice, { ...node })),
    ...(leaf ? [toEdge, toEdge, toEdge, toEdge, () => (leaf.isQuoted = !leaf.isQuoted)] : []),
    object && (() => insert({ key: dice.pick([...oddKeys, textOf(dice)]), value: anyOf(dice, 2) })),
    object?.fields?.length && (() => insert(entryOf(dice, dice.pick(object.fields), 2))),
    entry && (() => object.entries.splice(object.entries.indexOf(entry), 1)),
    entry && (() => insert({ ...entry, value: dice.pick([{ ...entry.value }, bare("null"), anyOf(dice, 2)]) })),
    entry && (() => Object.assign(entry, { key: misspell(dice, entry.key), field: undefined })),
    list && (() => list.items.push(...Array(dice.chance(0.9) ? 1 : dice.between(15, 110)).fill(list.items[0]))),
  ];
  dice.pick(changes.filter(Boolean))();
}

const halfPairs = ["\\ud800", "\\udc00", "\\uD83D\\u0041", "\\ude00\\ud83d", "\\\\ud800", "\\ud83d\\ud83d\\ude00"];

function stringOf(dice, text, mayBreak) {
  const plain = JSON.stringify(text);
  if (dice.chance(0.93)) return plain;
  if (mayBreak && dice.chance(0.3)) return `${plain.slice(0, -1)}${dice.pick(halfPairs)}"`;
  const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return dice.chance(0.8) ? `"${text.replace(/[^]/g, escape)}"` : plain.replaceAll("/", "\\/");
}

/** Spells a tree as JSON, with white space and escapes by chance. */
export function jsonOf(dice, node) {
  const gap = () => (dice.chance(0.9) ? "" : dice.pick([" ", "\n  ", "\t", "\r\n"]));
  if (node.items) return `[${gap()}${node.items.map((item) => jsonOf(dice, item) + gap()).join(",")}]`;
  if (!node.entries) return node.isQuoted ? stringOf(dice, node.text, node.type?.kind === "string") : node.text;
  const members = node.entries.map(
    ({ key, value }) =>
      `${gap()}${stringOf(dice, key, node.isMap && isNaN(key))}${gap()}:${gap()}${jsonOf(dice, value)}`,
  );
  return `{${members.join(",")}${gap()}}`;
}
