import type { Value } from "./declarations.js";
import { formatDuration } from "./time.js";
import { leafOf, type Type } from "./types.js";

export type Scalar = boolean | number | bigint | string;

/** A value as JSON holds it in a field of that type, before any quoting. An int is a bigint. */
export function scalarOf(value: Value, type: Type): Scalar {
  if (value.kind === "duration") return formatDuration(value.value);
  if (value.kind !== "enum") return value.value;
  const leaf = leafOf(type);
  return leaf.kind === "enum" && leaf.byName ? value.member.name : BigInt(value.member.value);
}
