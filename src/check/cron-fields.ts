import type { Span } from "../common/source-file.js";
import { code } from "../diagnostics/catalogue/entry.js";
import type { Reporter } from "../diagnostics/reporter.js";
import { suggest } from "../diagnostics/suggest.js";
import type { Excerpt } from "../rules/source.js";

export interface Unit {
  name: string;
  min: number;
  max: number;
  /** Of the values from `min` on. */
  names?: string[];
}

export const units = {
  second: { name: "second", min: 0, max: 59 },
  minute: { name: "minute", min: 0, max: 59 },
  hour: { name: "hour", min: 0, max: 23 },
  day: { name: "day of the month", min: 1, max: 31 },
  month: { name: "month", min: 1, max: 12, names: "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC".split(" ") },
  weekday: { name: "weekday", min: 0, max: 6, names: "SUN MON TUE WED THU FRI SAT".split(" ") },
} satisfies Record<string, Unit>;

const lateSunday = 7;

export const spanOf = ({ text, spanAt }: Excerpt): Span => spanAt(0, text.length);

function slice({ text, spanAt }: Excerpt, from: number, to: number): Excerpt {
  return { text: text.slice(from, to), spanAt: (start, end) => spanAt(from + start, from + end) };
}

export function wordsOf(whole: Excerpt): Excerpt[] {
  return Array.from(whole.text.matchAll(/\S+/g), ({ 0: word, index }) => slice(whole, index, index + word.length));
}

function split(whole: Excerpt, separator: string): Excerpt[] {
  let next = 0;
  return whole.text.split(separator).map(({ length }) => slice(whole, next, (next += length + 1) - 1));
}

/** The values that one field of an expression matches, in ascending order. */
export function readField(field: Excerpt, unit: Unit, reporter: Reporter): number[] | undefined {
  const isDay = unit === units.day || unit === units.weekday;
  if (isDay && field.text === "?") return range(unit.min, unit.max, 1);
  const values = new Set<number>();
  for (const item of split(field, ",")) {
    if (!item.text) return reporter.report("invalid-schedule", spanOf(field), "this list has an empty item");
    if (isDay && /^(\d*L|L-\d+|LW|\d+W|[A-Z]{3}L|.*#.*)$/i.test(item.text)) {
      const cause = "`L`, `W` and `#` are not supported, because Go's scheduler lacks them";
      return reporter.report("invalid-schedule", spanOf(item), cause, "run on more days, and test the tick in the job");
    }
    const matched = readItem(item, unit, reporter);
    if (!matched) return undefined;
    for (const value of matched) values.add(unit === units.weekday ? value % lateSunday : value);
  }
  return [...values].sort((a, b) => a - b);
}

function readItem(item: Excerpt, unit: Unit, reporter: Reporter): number[] | undefined {
  const refuse = (at: Excerpt, cause: string, hint?: string): undefined =>
    reporter.report("invalid-schedule", spanOf(at), cause, hint);
  if (!/^(\*|[^*/-]+(-[^*/-]+)?)(\/[^/]+)?$/.test(item.text))
    return refuse(item, `${code(item.text)} is not a value or a range`, "write `*`, `5`, `1-5`, `*/2` or `1-5/2`");
  const [bounds, stepText] = split(item, "/") as [Excerpt, Excerpt?];
  let [low, high] = [unit.min, unit.max];
  if (bounds.text !== "*") {
    const [from, to] = split(bounds, "-") as [Excerpt, Excerpt?];
    const first = readValue(from, unit, reporter);
    const last = to && first !== undefined ? readValue(to, unit, reporter) : first;
    if (first === undefined || last === undefined) return undefined;
    [low, high] = [first, unit === units.weekday && last === 0 && first > 0 ? lateSunday : last];
    if (unit === units.weekday && low === lateSunday && high < low) low = 0;
    if (low > high) {
      const hint = `write ${code(`${low}-${unit.max},${unit.min}-${high}`)}`;
      return refuse(bounds, `the range ${code(bounds.text)} runs backwards`, hint);
    }
    if (stepText && !to) {
      const hint = `write ${code(`${low > unit.max ? unit.min : low}-${unit.max}/${stepText.text}`)}`;
      return refuse(item, "a step needs a range or `*` before it, because schedulers disagree on its end", hint);
    }
  }
  const step = stepText ? (/^\d+$/.test(stepText.text) ? Number(stepText.text) : 0) : 1;
  if (step >= 1 && step <= unit.max) return range(low, high, step);
  const hint = step ? 'a step starts again in each round of its field; for an interval write "@every 90m"' : undefined;
  return refuse(stepText!, `a step of the ${unit.name} is a number from 1 to ${unit.max}`, hint);
}

function readValue(value: Excerpt, unit: Unit, reporter: Reporter): number | undefined {
  const { name, min, names = [] } = unit;
  const max = unit === units.weekday ? lateSunday : unit.max;
  const word = value.text.toUpperCase();
  const number = /^\d+$/.test(word) ? Number(word) : names.indexOf(word) + min;
  if (number >= min && number <= max) return number;
  const short = names.find((each) => word.startsWith(each));
  const cause = `the ${name} is from ${min} to ${max}${names.length ? ` or ${names[0]} to ${names.at(-1)}` : ""}`;
  const near = short ? { name: short } : suggest(word, names);
  return reporter.report("invalid-schedule", spanOf(value), `${cause}, not ${code(value.text)}`, undefined, near);
}

export function range(low: number, high: number, step: number): number[] {
  return Array.from({ length: Math.floor((high - low) / step) + 1 }, (_, index) => low + index * step);
}

export const isFull = (values: number[], { min, max }: Unit): boolean => values.length > max - min;

/** One spelling for each set of values. */
export function formatField(values: number[], unit: Unit): string {
  if (isFull(values, unit)) return "*";
  const starts = values.filter((value) => !values.includes(value - 1));
  const ends = values.filter((value) => !values.includes(value + 1));
  return starts.map((start, index) => (start === ends[index] ? start : `${start}-${ends[index]}`)).join(",");
}
