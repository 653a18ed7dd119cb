// The text of scalars: what a type takes, and what lies at or beyond its edges.
import { readFileSync } from "node:fs";
import { parse } from "yaml";
import { rangeOf } from "../../../src/model/types.js";

export const formats = parse(readFileSync(new URL("../../conformance/edges/formats.yaml", import.meta.url), "utf8"), {
  schema: "failsafe",
});

const words = (text) => text.split(" ");
const characters = [
  ..."abcXYZ019 .,;=&+%/\\\"'[]{}<>-_:#?\t\n\r\0\x7f\x85\xa0éıſK雪\u2028\ufeff\ufffd\uffff😀\u{10ffff}",
];
const loadedWords = [
  ...words('null true 0 {} [] {a [1 . .. __proto__ constructor toString length RED %41 "a"'),
  "",
  " ",
];

export function textOf(dice) {
  if (dice.chance(0.15)) return dice.pick(loadedWords);
  return dice.several(0, dice.chance(0.05) ? 40 : 5, () => dice.pick(dice.chance(0.5) ? "abc" : characters)).join("");
}

/** Changes one character. */
export function misspell(dice, text, alphabet = characters) {
  const letters = [...text];
  const insert = dice.chance(0.7) ? [dice.pick(dice.chance(0.3) && text ? letters : alphabet)] : [];
  letters.splice(dice.between(0, letters.length), insert.length ? dice.between(0, 1) : 1, ...insert);
  return letters.join("");
}

/** The same integer, perhaps with a fraction or an exponent. */
function respell(dice, value) {
  const [, sign, first, rest] = /(-?)(\d)(\d*)/.exec(`${value}`);
  if (dice.chance(0.8)) return `${value}`;
  return dice.pick([`${value}.0`, `${value}e0`, `${value}.000E+00`, `${sign}${first}.${rest}0e${rest.length}`]);
}

function intOf(dice, { width, bigint }) {
  const safe = 2n ** 53n - 1n;
  let { min, max } = rangeOf(width);
  if (!bigint) [min, max] = [min < -safe ? -safe : min, max > safe ? safe : max];
  const anywhere = () => min + (BigInt(dice.digits(22, 22)) % (max - min + 1n));
  return respell(dice, dice.chance(0.7) ? dice.between(0, 9) : dice.pick([min, max, anywhere(), anywhere() / 1000n]));
}

function floatOf(dice, { width }) {
  const reach = width === "float32" ? 17 : 287;
  const decimal = () => `${dice.pick(["", "-"])}${BigInt(dice.digits(1, 20))}.${dice.digits(1, 20)}`;
  return dice.either(
    () => dice.pick(words("0 -0 0.0 1 0.1 -1.5 1e21 1e-7 0.000001 123456789 16777217")),
    () => `${dice.between(-999, 999) / 100}`,
    () => `${(dice.fraction() - 0.5) * 10 ** dice.between(-8, 22)}`,
    () => `${dice.between(1, 2 ** 24) / 2 ** dice.between(0, 30)}`,
    () => `${dice.between(2 ** 20, 2 ** 22)}.${dice.pick([25, 75, 125])}`,
    decimal,
    () => `${decimal()}e${dice.between(-reach - 45, reach)}`,
  );
}

const edgeNumbers = words(
  "-0 -0.0 0e999999999999 1e-400 -1e-400 1e400 1e999999999999 1e-999999999999 1.5 1e2 1E+2 10e-1 0.1e1 1e19 1e20 1e21 5e-324 2e-324 " +
    "1.7976931348623157e308 1.7976931348623159e308 3.4028235e38 3.4028235677973366e38 3.4028236e38 1e-46 7.1e-46 " +
    "1.00000005960464477539062500001 1.0000000000000000001 0.99999999999999999999 4503599627370496.5 " +
    "+1 01 -01 .5 5. 1e 1e+ - 0x10 1_000 1,5 NaN Infinity -Infinity inf ١ 1n",
);

function edgeNumberOf(dice) {
  const bound = 2n ** BigInt(dice.pick([7, 8, 15, 31, 32, 53, 63, 64])) + BigInt(dice.between(-2, 2));
  return dice.either(
    () => dice.pick(edgeNumbers),
    () => respell(dice, dice.chance(0.5) ? bound : -bound),
    () => `${bound}.${"0".repeat(dice.between(0, 30))}${dice.between(0, 1)}`,
    () => `${dice.between(1, 9)}${dice.digits(14, dice.pick([20, 400]))}`,
    () => `${dice.between(1, 9)}${"0".repeat(dice.between(0, 400))}e-${dice.between(0, 400)}`,
    () => `0.${"0".repeat(dice.between(0, 30))}${dice.digits(1, 20)}e${dice.between(0, 50)}`,
  );
}

function timeOf(dice) {
  const two = (least, most) => `${dice.between(least, most)}`.padStart(2, "0");
  if (dice.chance(0.3))
    return dice.pick(
      words("0001-01-01T00:00:00Z 2024-02-29T12:00:00Z 2024-02-29T13:00:00+01:00 2024-02-29t12:00:00.0z"),
    );
  const fraction = dice.pick(["", `.${dice.digits(1, 9)}`, `.${dice.digits(1, 9)}0000`]);
  const zone = dice.pick(["Z", "-00:00", `+${two(0, 23)}:${two(0, 59)}`, `-${two(0, 23)}:00`]);
  return `${dice.digits(4, 4)}-${two(1, 12)}-${two(1, 28)}T${two(0, 23)}:${two(0, 59)}:${two(0, 59)}${fraction}${zone}`;
}

function durationOf(dice) {
  if (dice.chance(0.3)) return dice.pick(words("0 0s -0 1h 60m 3600s 1.5h .5s 1.s +1us 1µs 1μs"));
  const part = () =>
    dice.chance(0.7)
      ? dice.digits(1, 4) + dice.pick(words("ns us ms s m h"))
      : `${dice.digits(0, 3)}.${dice.digits(1, 6)}${dice.pick(words("ms s m h"))}`;
  return dice.pick(["", "", "-"]) + dice.several(1, 3, part).join("");
}

function base64Of(dice) {
  const text = Buffer.from(dice.several(0, 8, () => dice.between(0, 255))).toString(dice.pick(["base64", "base64url"]));
  return dice.chance(0.5) ? text.replace(/=/g, "") : text.padEnd(Math.ceil(text.length / 4) * 4, "=");
}

/** Text that the type takes. `name` is the field's, and may call for a format. */
export function scalarOf(dice, type, name) {
  if (Object.hasOwn(formats, name)) return dice.pick(formats[name].valid);
  if (type.kind === "enum") return `${dice.pick(type.declaration.members)[type.byName ? "name" : "value"]}`;
  const makers = { int: intOf, float: floatOf, time: timeOf, duration: durationOf, bytes: base64Of, string: textOf };
  return type.kind === "bool" ? dice.pick(["true", "false"]) : makers[type.kind](dice, type);
}

const edges = {
  bool: words('1 0 on off ON Off TRUE False t yes 2 1.0 "true"'),
  time: words(
    "0000-01-01T00:00:00+23:59 9999-12-31T23:59:59.999999999-23:59 2023-02-29T00:00:00Z 1900-02-29T00:00:00Z " +
      "2016-12-31T23:59:60Z 2020-01-01T24:00:00Z 2020-00-10T00:00:00Z 2020-13-01T00:00:00Z 2020-01-00T00:00:00Z 2020-01-01 " +
      "2020-01-01T00:00:00 2020-01-01T00:00:00+24:00 2020-01-01T00:00:00,5Z 2020-01-01T00:00:00.0000000001Z 0001-01-01T01:00:00+01:00",
  ),
  duration: words(
    "9223372036854775807ns 9223372036854775808ns -9223372036854775808ns -9223372036854775809ns 2562047h47m16.854775807s " +
      "2562048h 18446744073709551616ns 0.5ns 1.0ns 0.0000000000025h 1d 1 00 .s 1H 1h-1m 1e3s 000000000000000000000000001s",
  ),
  bytes: words("= == A A= AA= AA=== AAA== AAAA= AAAA==== AB== AAB +- /_ AA==AA=="),
  enum: words('red RED GREEN TOP HIGH "RED" ""RED"" "RED "1" 0 1 2 3 -2 1.0 +1 2147483647 2147483648 constructor'),
};

/** Text at the edge of what the type takes, on either side. */
export function edgeOf(dice, type, name) {
  if (Object.hasOwn(formats, name)) {
    const sample = dice.pick(formats[name][dice.pick(["valid", "invalid"])]);
    return dice.chance(0.8) ? misspell(dice, sample, dice.pick([characters, "0123456789af:.-@%[]"])) : sample;
  }
  if (dice.chance(0.3)) return misspell(dice, scalarOf(dice, type, name), dice.pick([characters, "0123456789.-+e="]));
  return edges[type.kind] && dice.chance(0.9) ? dice.pick(edges[type.kind]) : edgeNumberOf(dice);
}
