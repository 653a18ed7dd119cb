// What random rules read. A sample has its `json`, and the `value` that the reference evaluator computes with:
// a bigint for an int, an enum, a time or a duration, and `undefined` if it is unset.
import { alphabet } from "./patterns.js";
import { formats } from "./scalars.js";

export const members = { NONE: 0n, LOW: 1n, HIGH: 7n, BELOW: -3n, TOP: 2147483647n };

const sample = (value, json = `${value}`) => ({ value, json });
const quoted = (value, text) => ({ value, text, json: JSON.stringify(text) });

const bounds = [7, 31, 32, 53, 62, 63, 64].flatMap((bits) => [-1n, 0n, 1n].map((step) => 2n ** BigInt(bits) + step));
const largeInts = [...bounds, 3037000499n, 3037000500n].flatMap((value) => [value, -value]);

export function intBetween(dice, least, most) {
  const value = dice.chance(0.7) ? BigInt(dice.between(-3, 8)) : dice.pick(largeInts);
  return value < least ? least : value > most ? most : value;
}

const floats = [0, -0, 1, -1, 2, 3, 7, 0.1, 0.2, 0.3, 0.5, -2.5, 1e-7, 2 ** 53, 2 ** 63, 1e308, -1e308, 5e-324];
export const floatOf = (dice) => dice.pick(floats);

export function stringOf(dice, mustBeShort) {
  if (!mustBeShort && dice.chance(0.3))
    return dice.pick(dice.pick(Object.values(formats))[dice.pick(["valid", "invalid"])]);
  return dice.chance(0.3)
    ? dice.pick(["", "a", "ab", "😀", "a😀a"])
    : dice.several(1, 5, () => dice.pick(alphabet)).join("");
}

const seconds = [0, -1, 1709208000, 1709208001, -62135510400, 253402214399, 9223372037];

export function timeOf(dice) {
  const [second, nanosecond, offset] = [
    dice.pick(seconds),
    dice.pick([0, 0, 1, 999999999]),
    dice.pick([0, 0, 60, -570]),
  ];
  const local = new Date((second + offset * 60) * 1000).toISOString().slice(0, 19);
  const fraction = nanosecond || dice.chance(0.2) ? `.${`${nanosecond}`.padStart(9, "0")}` : "";
  const zone = { 0: "Z", 60: "+01:00", "-570": "-09:30" }[offset];
  return quoted(BigInt(second) * 10n ** 9n + BigInt(nanosecond), local + fraction + zone);
}

const hour = 3_600_000_000_000n;
const durations = [
  [0n, "0s", "0h"],
  [1n, "1ns", "0.001us"],
  [-1n, "-1ns"],
  [hour, "1h", "60m", "3599s1000ms"],
  [hour + 1n, "1h1ns"],
  [(hour * 3n) / 2n, "1.5h", "1h30m"],
  [2n ** 63n - 1n, "2562047h47m16.854775807s"],
  [2n ** 63n - 2n, "9223372036854775806ns"],
  [-(2n ** 63n), "-9223372036854775808ns"],
];

export function durationOf(dice) {
  const [value, ...spellings] = dice.pick(durations);
  return quoted(value, dice.pick(spellings));
}

const int = (notes, least, most) => ({
  kind: "int",
  idl: "int",
  notes,
  make: (dice) => sample(intBetween(dice, least, most)),
});
const float = (notes, draw) => ({
  kind: "float",
  idl: "float",
  notes,
  make(dice) {
    const value = draw(dice);
    return sample(value, Object.is(value, -0) ? "-0" : `${value}`);
  },
});
const plain = (kind, make, idl = kind, notes = []) => ({ kind, idl, notes, make });

const scalars = {
  whole: int([], 1n - 2n ** 53n, 2n ** 53n - 1n),
  big: int(['ts.type="bigint"'], -(2n ** 63n), 2n ** 63n - 1n),
  tiny: int(['go.type="int8"'], -128n, 127n),
  count: int(['go.type="uint32"'], 0n, 2n ** 32n - 1n),
  huge: { ...int(['go.type="uint64"', 'ts.type="bigint"'], 0n, 2n ** 64n - 1n), isUint64: true },
  real: float([], floatOf),
  single: float(['go.type="float32"'], (dice) => dice.pick([0, 1, 0.1, 0.3, -2.5, 16777216, 3e38])),
  text: plain("string", (dice, needs) => ((text) => quoted(text, text))(stringOf(dice, needs.shortText))),
  flag: plain("bool", (dice) => sample(dice.chance(0.5))),
  at: plain("time", timeOf),
  wait: plain("duration", durationOf),
  level: plain("enum", (dice) => sample(dice.pick([...Object.values(members), 2n, -(2n ** 31n)])), "Level"),
  named: plain("enum", (dice) => quoted(...dice.pick(Object.entries(members)).toReversed()), "Level", [
    "enum_as_string",
  ]),
};

const listOf = (element) => ({
  ...element,
  kind: "list",
  idl: `list<${element.idl}>`,
  element,
  make(dice, needs) {
    const items = dice.several(0, dice.chance(0.05) ? 20 : 3, () => element.make(dice, needs));
    return sample(
      items.map(({ value }) => value),
      `[${items.map(({ json }) => json)}]`,
    );
  },
});

export const optionalOf = (type) => ({
  ...type,
  idl: `${type.idl}?`,
  isOptional: true,
  make: (dice, needs) => (dice.chance(0.25) ? sample(undefined, "null") : type.make(dice, needs)),
});

/** `needs.fields` holds the names of the fields that a rule reads. The others are left out. */
const structOf = (idl, fields) => ({
  ...plain("struct", undefined, idl),
  fields,
  make(dice, needs) {
    const made = [...needs.fields]
      .filter((name) => name in fields)
      .map((name) => [name, fields[name].make(dice, needs)]);
    const json = `{${made.map(([name, { json }]) => `"${name}":${json}`)}}`;
    return sample(Object.fromEntries(made.map(([name, { value }]) => [name, value])), json);
  },
});

function sized(kind, idl, spell) {
  return plain(kind, (dice) => ((items) => sample(items, spell(items)))(dice.several(0, 4, (index) => index)), idl);
}

const mapValues = (object, prefix, change) =>
  Object.fromEntries(Object.entries(object).map(([name, type]) => [prefix + name, change(type)]));

const { whole, big, real, text, flag, at, wait, level, named } = scalars;
const values = {
  ...scalars,
  ...mapValues({ whole, big, real, text, flag, at, wait, level, named }, "all_", listOf),
  raw: sized("bytes", "bytes", (items) => `"${Buffer.from(items).toString("base64")}"`),
  table: sized("map", "map<string,int>", (items) => `{${items.map((item) => `"k${item}":1`)}}`),
};
const inner = structOf("Inner", { whole, text, maybe_real: optionalOf(real), maybe_flag: optionalOf(flag) });
const fields = { ...values, ...mapValues(values, "maybe_", optionalOf), inner, maybe_inner: optionalOf(inner) };

export const subject = structOf("Subject", fields);
export const scalarTypes = Object.values(scalars);
export const valueTypes = Object.values(values);

export const declarations = [
  `enum Level { ${Object.entries(members).map(([name, value]) => `${name} = ${value}`)} }`,
  ...[inner, subject].map(({ idl, fields }) => {
    const lines = Object.entries(fields).map(
      ([name, type]) => `${type.idl} ${name} ${type.notes.length ? `(${type.notes})` : ""}`,
    );
    return `type ${idl} {\n${lines.join("\n")}\n}`;
  }),
].join("\n");
