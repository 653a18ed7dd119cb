import RandExp from "randexp";
import { isWithin, type Constraints } from "../../model/constraints.js";
import type { Value } from "../../model/declarations.js";
import { scalarOf } from "../../model/json-values.js";
import type { Format } from "../../model/rules.js";
import { formatDuration, parseTime } from "../../model/time.js";
import { rangeOf, type Type, type TypeOf } from "../../model/types.js";
import { Dice } from "./dice.js";
import type { Hints } from "./hints.js";

/** Where a value is wanted. */
export interface Place {
  /** The field's. */
  name: string;
  /** Tells apart the elements of a list and the events of a stream. */
  variant: number;
  depth: number;
  /** Present once the plain sample has broken a rule, and others are tried. */
  search?: { dice: Dice; hints: Hints };
}

const formatted: Record<Format, (n: number) => string> = {
  Email: (n) => `user${n}@example.com`,
  URL: (n) => `https://example.com/${n}`,
  UUID: (n) => `3fa85f64-5717-4562-b3fc-${n.toString(16).padStart(12, "0")}`,
  IP: (n) => `192.0.2.${n % 255}`,
};
const hour = 3_600_000;

/** A value of a type that holds no other, as TypeScript has it. */
export function sampleScalar(type: Type, constraints: Constraints, place: Place): unknown {
  const { name, variant, search } = place;
  const hinted = (kind: Value["kind"]): Value | undefined =>
    search?.dice.pick(search.hints.values.filter((value) => value.kind === kind));
  const turn = search ? search.dice.roll(0, 999) : variant;
  const choice = constraints.choices?.[turn % constraints.choices.length];
  if (choice) return native(scalarOf(choice, type), type);
  switch (type.kind) {
    case "bool":
      return turn % 2 === 0;
    case "int":
      return native(sampleInt(type, constraints, place), type);
    case "float":
      return sampleFloat(constraints, place);
    case "string":
      return sampleText(constraints, place);
    case "enum": {
      const { declaration } = type;
      const members = declaration.members.filter(
        (member) => !constraints.excluded.some((value) => value.kind === "enum" && value.member === member),
      );
      const member = members[turn % members.length];
      return type.byName ? member?.name : (member?.value ?? 0);
    }
    case "time": {
      const near = hinted("time");
      const start = near?.kind === "time" ? Number(parseTime(near.value)! / 1_000_000n) : Date.UTC(2030, 0, 31, 12);
      return new Date(start + (search ? search.dice.roll(-48, 48) : variant) * hour).toISOString().replace(".000", "");
    }
    case "duration": {
      const near = hinted("duration");
      if (near?.kind !== "duration") return `${(turn + 1) * 30}s`;
      return formatDuration(near.value + (near.value / 2n || 1_000_000_000n) * BigInt(search!.dice.roll(-1, 1)));
    }
    case "bytes":
      return Uint8Array.from({ length: sizeNear(place) ?? 6 }, (_, index) => 97 + ((index + variant) % 26));
    case "file":
      return new File([`A sample file.\n`], `${name || "sample"}.txt`, { type: "text/plain" });
    default:
      return { sample: variant + 1 };
  }
}

export function native(value: unknown, type: Type): unknown {
  if (typeof value !== "bigint" && typeof value !== "number") return value;
  return type.kind === "int" && type.bigint && Number.isInteger(Number(value)) ? BigInt(value) : Number(value);
}

/** In a search: a number that the rules mention, one next to it, or a small one. */
function numberNear({ search }: Place): number | undefined {
  if (!search) return undefined;
  const { dice, hints } = search;
  const mentioned = hints.values.flatMap((each) => (each.kind === "int" || each.kind === "float" ? each.value : []));
  return Number(dice.pick([...mentioned, 0, dice.roll(0, 9), dice.roll(0, 200)])) + dice.pick([-1, 0, 0, 1])!;
}

export function sizeNear(place: Place): number | undefined {
  const size = numberNear(place);
  return size === undefined ? size : Math.min(Math.abs(Math.round(size)), 4096);
}

function sampleInt({ width }: TypeOf<"int">, { min, max, multipleOf, excluded }: Constraints, place: Place): bigint {
  const range = rangeOf(width);
  const step = multipleOf ?? 1n;
  const low = min && min.value > range.min ? BigInt(min.value) : range.min;
  const high = max && max.value < range.max ? BigInt(max.value) : range.max;
  // Division rounds towards zero, and the bounds must be rounded inwards.
  const first = low / step + (low > 0n && low % step ? 1n : 0n);
  const last = high / step - (high < 0n && high % step ? 1n : 0n);
  // A count agrees with the two elements of a list beside it.
  const plain = /(total|count)$/i.test(place.name) ? 2 : place.variant + 1;
  let wanted = BigInt(Math.round(numberNear(place) ?? plain));
  while (excluded.some((value) => value.kind === "int" && value.value === wanted * step)) wanted++;
  if (last < first || (wanted >= first && wanted <= last)) return wanted * step;
  const offset = BigInt(place.variant) % (last - first + 1n);
  return (wanted < first ? first + offset : last - offset) * step;
}

function sampleFloat(constraints: Constraints, place: Place): number {
  const wanted = numberNear(place) ?? place.variant + 1.5;
  if (isWithin(constraints, wanted)) return wanted;
  const [min, max] = [Number(constraints.min?.value), Number(constraints.max?.value)];
  if (Number.isNaN(min)) return max - Math.abs(wanted) - 1;
  return Number.isNaN(max) ? min + Math.abs(wanted) + 1 : min + (max - min) / 2 ** (place.variant + 1);
}

function sampleText(constraints: Constraints, place: Place): string {
  const { name, variant, search } = place;
  const { minLength = 0, maxLength = Infinity, patterns } = constraints;
  const dice = search?.dice ?? new Dice(`${name} ${variant}`);
  const number = search ? dice.roll(1, 999) : variant + 1;
  const format =
    constraints.format ?? (search ? dice.pick([undefined, ...search.hints.formats]) : formatSuggestedBy(name));
  const words =
    name
      .replace(/(?<=[a-z\d])(?=[A-Z])|_+/g, " ")
      .trim()
      .toLowerCase() || "text";
  const plain = /(^| )(id|key|token|sku|code|slug)$/.test(words)
    ? `${words.replaceAll(" ", "-")}-${number}`
    : `${words} ${number}`;
  const sized = (text: string, length = text.length): string => {
    const size = Math.min(Math.max(length, minLength), maxLength, 2 ** 20);
    return text.length > size
      ? text.slice(0, Math.max(0, size - 1)) + (size ? text.at(-1)! : "")
      : text.padEnd(size, "x");
  };

  const mentioned = search?.hints.values.flatMap((value) => (value.kind === "string" ? value.value : [])) ?? [];
  const pattern = dice.pick(patterns) ?? (search && dice.pick([undefined, ...search.hints.patterns]));
  const candidates = [
    () => (format ? formatted[format](number) : sized(plain)),
    () => (pattern ? matching(pattern, dice, minLength, maxLength) : sized(plain)),
    () => sized(plain.replaceAll(" ", ""), sizeNear(place)),
    () => dice.pick(mentioned) ?? "",
    // Several patterns, such as a start and an end, may hold for their matches in a row.
    () =>
      patterns
        .toSorted((a, b) => rank(a) - rank(b))
        .map((each) => matching(each, dice, 0, maxLength))
        .join(""),
    () => (format ? (dice.pick(mentioned) ?? "") + formatted[format](number) : sized(`Aa${number}!`)),
    () => (format ? formatted[format](number).replace(/@.*|\.com$|$/, () => dice.pick(mentioned) ?? "") : ""),
  ];
  const fits = (text: string): boolean =>
    [...text].length >= minLength &&
    [...text].length <= maxLength &&
    patterns.every((each) => new RegExp(each, "u").test(text));
  let text = "";
  for (let attempt = 0; attempt < 30; attempt++) {
    text = (search ? dice.pick(candidates)! : candidates[Math.min(attempt, 1)]!)();
    if (fits(text)) break;
  }
  return text;
}

const rank = (pattern: string): number => (pattern.startsWith("^") ? -1 : pattern.endsWith("$") ? 1 : 0);

function formatSuggestedBy(name: string): Format | undefined {
  return /e-?mail$/i.test(name)
    ? "Email"
    : /(url|link)$/i.test(name)
      ? "URL"
      : /uuid$/i.test(name)
        ? "UUID"
        : undefined;
}

function matching(pattern: string, dice: Dice, minLength: number, maxLength: number): string {
  try {
    // RandExp knows neither `\u{...}` nor `\p{...}`.
    const source = pattern.replace(/\\(?:[upP]\{.*?\}|.)/g, (escape) =>
      escape.length > 2 ? oneOf(escape, dice) : escape,
    );
    const generator = new RandExp(source);
    generator.max = Math.min(Math.max(8, 2 * minLength), maxLength);
    generator.randInt = (min, max) => dice.roll(min, max);
    const text = generator.gen();
    return text.padEnd(minLength, text.at(-1));
  } catch {
    // The caller tries something else, and in the end warns.
    return "";
  }
}

/** An escape for a character that this one matches. A letter or a digit is preferred. */
function oneOf(escape: string, dice: Dice): string {
  const pattern = new RegExp(escape, "u");
  let code = dice.pick([..."aeimnorstAEMNRST0123456789"].filter((each) => pattern.test(each)))?.charCodeAt(0) ?? 0x20;
  while (code < 0xffff && !pattern.test(String.fromCharCode(code))) code++;
  return `\\u${code.toString(16).padStart(4, "0")}`;
}
