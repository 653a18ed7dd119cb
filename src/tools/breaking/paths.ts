import { constraintsOf, rulesOf } from "../../model/constraints.js";
import type { Route, Segment } from "../../model/service.js";
import { parseDuration, parseTime } from "../../model/time.js";
import { fitsWidth, withoutOptional, type Type } from "../../model/types.js";
import { isSureToHold, ruleBrokenBy } from "../../model/verdicts.js";
import type { Scalar } from "../../model/json-values.js";

/** Equal for routes that match the same requests. The names of parameters are not on the wire. */
export function shapeOf({ method }: Route, segments: Segment[]): string {
  return JSON.stringify([method, ...segments.map(({ kind, text }) => (kind === "literal" ? `/${text}` : kind))]);
}

/** Whether every path of `narrow` matches `wide`. */
export function coversPath({ segments: wide }: Route, { segments: narrow }: Route): boolean {
  for (const [at, { kind, text }] of wide.entries()) {
    const other = narrow[at];
    if (!other || kind === "rest") return !!other;
    if (kind === "literal" ? other.kind !== kind || other.text !== text : other.kind === "rest" || !other.text)
      return false;
  }
  return wide.length === narrow.length;
}

/** The literals of `narrow` that fall on parameters of `wide`, with the types of those. A codec's is not known. */
function literalsOn(wide: Route, narrow: Route): { text: string; type?: Type }[] {
  return wide.segments.flatMap(({ kind, text: name }, at) => {
    const covered = narrow.segments.slice(at, kind === "rest" ? undefined : at + 1);
    if (kind === "literal" || covered.some((segment) => segment.kind !== "literal")) return [];
    const field = wide.parameters.find((parameter) => parameter.source === "path" && parameter.name === name)?.field;
    return [{ text: covered.map(({ text }) => text).join("/"), type: field?.codec ? undefined : field?.type }];
  });
}

/** Whether a valid request for `wide` may have a path of `narrow`. */
export function mayReach(wide: Route, narrow: Route): boolean {
  return literalsOn(wide, narrow).every(({ text, type }) => {
    if (!type || !text) return !!text;
    const value = valueOf(text, type);
    const { format } = constraintsOf(type);
    const lacksFormat = format && !{ UUID: /^[\da-f-]{36}$/i, Email: /@/, URL: /:/, IP: /[.:]/ }[format].test(text);
    return value !== undefined && !lacksFormat && !ruleBrokenBy(type, value);
  });
}

/** Whether `wide` is sure to read every path of `narrow`, value for value. */
export function readsPathsOf(wide: Route, narrow: Route): boolean {
  return (
    coversPath(wide, narrow) &&
    wide.segments.length === narrow.segments.length &&
    literalsOn(wide, narrow).every(({ text, type }) => {
      const value = type && valueOf(text, type);
      return value !== undefined && rulesOf(type!).every(({ condition }) => isSureToHold(condition, type!, value));
    })
  );
}

function valueOf(text: string, declared: Type): Scalar | undefined {
  const type = withoutOptional(declared);
  const whole = /^[+-]?\d+$/.test(text) ? BigInt(text) : undefined;
  switch (type.kind) {
    case "int":
      return whole !== undefined && fitsWidth(whole, type.width) ? whole : undefined;
    case "float":
      return Number.isFinite(Number(text)) ? Number(text) : undefined;
    case "bool":
      return /^(true|1|on)$/i.test(text) ? true : /^(false|0|off)$/i.test(text) ? false : undefined;
    case "enum":
      return type.declaration.members.some(({ name }) => name === text) ? text : whole;
    case "time":
    case "duration":
      return (type.kind === "time" ? parseTime : parseDuration)(text) === undefined ? undefined : text;
    default:
      return text;
  }
}
