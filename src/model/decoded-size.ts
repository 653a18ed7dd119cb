// Estimates of the memory that decoded values take, in bytes. Every target uses these, and so refuses the same requests.
import type { Field, Oneof, Struct } from "./declarations.js";
import { withoutOptional, type Type } from "./types.js";
import { compositeOf } from "./walk.js";

const usualFieldSize = 16;
const unsetFieldSize = 32;
const fieldSizes: Partial<Record<Type["kind"], number>> = { time: 32, list: 32, map: 64, file: 64, bytes: 256 };
/** Structs that each hold several of the next grow exponentially, and the size has to fit any int. */
const maxSize = 2 ** 31 - 1;

function fieldSize({ type, default: value }: Field): number {
  const size = fieldSizes[withoutOptional(type).kind] ?? usualFieldSize;
  // An unset field holds no empty container.
  const least = type.kind === "optional" && !value ? Math.min(size, unsetFieldSize) : size;
  return least + (value?.kind === "string" ? value.value.length : 0);
}

function sizeWith(composite: Struct | Oneof, includes: (field: Field) => boolean): number {
  let size = 0;
  for (const field of composite.fields) {
    const inner = composite.kind === "oneof" && composite.indirect.has(field) ? undefined : compositeOf(field.type);
    size += fieldSize(field) + (inner && includes(field) ? wholeSize(inner) : 0);
  }
  return Math.min(size, maxSize);
}

const wholeSizes = new WeakMap<Struct | Oneof, number>();

/** With all that it holds by value. */
export function wholeSize(composite: Struct | Oneof): number {
  if (!wholeSizes.has(composite))
    wholeSizes.set(
      composite,
      sizeWith(composite, () => true),
    );
  return wholeSizes.get(composite)!;
}

/** What reading one value adds. The structs in it add their own, except those that take room without being read. */
export function ownSize(composite: Struct | Oneof): number {
  return sizeWith(composite, ({ hidden }) => hidden || composite.kind === "oneof");
}
