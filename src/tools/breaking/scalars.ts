import { constraintsOf } from "../../model/constraints.js";
import { rangeOf, type Type } from "../../model/types.js";
import type { Both } from "./flow.js";
import type { Medium } from "./slots.js";

export interface Range {
  min: bigint;
  max: bigint;
}

const around = (limit: bigint): Range => ({ min: -limit, max: limit });
const exactIn = { float32: around(2n ** 24n), float64: around(2n ** 53n) };
const isInside = (inner: Range, outer: Range): boolean => inner.min >= outer.min && inner.max <= outer.max;
const isQuoted = (type: Type): boolean => "quoted" in type && !!type.quoted;

/** What a reader does with a scalar that it cannot read. The rules of `enforced` limit what the writer sends. */
export function scalarFault({ writer, reader }: Both<Type>, medium: Medium, enforced?: Type): string | undefined {
  const mismatch = "cannot read what it is sent";
  if (reader.kind === "string") {
    // Bytes would arrive as their base64.
    const isText = ["string", "time", "duration"].includes(writer.kind) || (writer.kind === "enum" && writer.byName);
    const isSpelt = isQuoted(writer) || (medium !== "json" && ["int", "float", "bool", "enum"].includes(writer.kind));
    return isText || isSpelt ? undefined : writer.kind === "bytes" ? "takes the base64 for the text" : mismatch;
  }
  if (medium === "json" && isQuoted(writer) !== isQuoted(reader)) return mismatch;

  const range = wholeRangeOf(writer, enforced);
  if (!range) {
    if (writer.kind === "float" && reader.kind === "float")
      return writer.width === "float64" && reader.width === "float32"
        ? "rounds a value, or finds it out of range"
        : undefined;
    return writer.kind === reader.kind && writer.kind !== "enum" ? undefined : mismatch;
  }
  const isBeyondDouble = writer.kind === "int" && !!writer.bigint && !isInside(range, exactIn.float64);
  if (reader.kind === "float")
    return (reader.width === "float32" ? !isInside(range, exactIn.float32) : isBeyondDouble)
      ? "rounds a large value"
      : undefined;
  if (reader.kind !== "int" && (reader.kind !== "enum" || reader.byName)) return mismatch;
  const taken = rangeOf(reader.kind === "int" ? reader.width : "int32");
  if (!isInside(range, taken)) return `refuses a value outside ${taken.min} to ${taken.max}`;
  return isBeyondDouble && reader.kind === "int" && !reader.bigint
    ? "refuses a value beyond 2^53 in TypeScript"
    : undefined;
}

/** The values of a type that travels as a whole number. */
export function wholeRangeOf(type: Type, enforced?: Type): Range | undefined {
  if (type.kind !== "int" && (type.kind !== "enum" || type.byName)) return undefined;
  let { min, max } = rangeOf(type.kind === "int" ? type.width : "int32");
  const rules = enforced && constraintsOf(enforced);
  if (rules?.min && rules.min.value > min) min = BigInt(rules.min.value);
  if (rules?.max && rules.max.value < max) max = BigInt(rules.max.value);
  return { min, max };
}
