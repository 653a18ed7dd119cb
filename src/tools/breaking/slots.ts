import { code } from "../../diagnostics/catalogue/entry.js";
import type { Field } from "../../model/declarations.js";
import { withoutOptional } from "../../model/types.js";
import type { Both } from "./flow.js";

/** How a value is spelt. `form` is also a query, and `text` is a header or a cookie. */
export type Medium = "json" | "form" | "text" | "path";

/** A field, where it travels. */
export interface Slot {
  field: Field;
  medium: Medium;
  /** The kind of key, as a message calls it. */
  place: string;
  /** A writer uses the first, and a reader takes any. With none, the field does not travel. */
  keys: string[];
  /** It goes to a hook, and not to the handler. */
  isTransport?: boolean;
}

export function slotsOf(fields: Field[], medium: "json" | "form", place = "key"): Slot[] {
  return fields.map((field) => ({
    field,
    medium,
    place,
    keys: medium === "form" ? field.formKeys : field.hidden ? [] : [field.wireName],
  }));
}

export const wholeBody = "whole body";

export function describeSlot({ place, keys: [key] }: Slot): string {
  return place === wholeBody ? `the ${place}` : `the ${place} ${code(key!)}`;
}

export interface Pairing {
  /** The reader finds what the writer writes. */
  met: Both<Slot>[];
  /** One field, which the two look for in different places. */
  moved: Both<Slot>[];
  unread: Slot[];
  unwritten: Slot[];
}

const addressOf = ({ place }: Slot, key: string): string => `${place} ${place === "header" ? key.toLowerCase() : key}`;

/** Pairs slots by the wire, and then what is left by name or by position. */
export function pairSlots({ writer, reader }: Both<Slot[]>): Pairing {
  const written = writer.filter(({ keys }) => keys.length);
  const byAddress = new Map<string, Slot>();
  // One field's first key wins over another's second.
  for (const at of [1, 0])
    for (const slot of reader) if (slot.keys[at] !== undefined) byAddress.set(addressOf(slot, slot.keys[at]), slot);
  // A hook and a plain field may read one key of the query.
  const ownAddressOf = (slot: Slot): string => `${slot.field.name} ${addressOf(slot, slot.keys[0]!)}`;
  const byOwnAddress = new Map(reader.filter(({ keys }) => keys.length).map((slot) => [ownAddressOf(slot), slot]));
  const found = written.flatMap((slot): Both<Slot>[] => {
    const other = byOwnAddress.get(ownAddressOf(slot)) ?? byAddress.get(addressOf(slot, slot.keys[0]!));
    return other ? [{ writer: slot, reader: other }] : [];
  });

  // Fields that have traded places still meet, but each gets another's value.
  const crossed = found.filter((pair) => pair.writer.field.name !== pair.reader.field.name);
  const moved: Both<Slot>[] = [];
  const met = found.filter((pair) => {
    const own = crossed.includes(pair) && crossed.find((each) => each.reader.field.name === pair.writer.field.name);
    if (own) moved.push({ writer: pair.writer, reader: own.reader });
    return !own;
  });

  const taken = new Set(found.flatMap((pair) => [pair.writer, pair.reader]));
  // Counted in fields that have met, a position stays the same when another field is put in above it.
  const stayed = new Set(taken);
  const gapOf = (slots: Slot[], slot: Slot): number =>
    slots.slice(0, slots.indexOf(slot)).filter((each) => stayed.has(each)).length;
  const isOfOneKind = (a: Slot, b: Slot): boolean =>
    a.place === b.place && withoutOptional(a.field.type).kind === withoutOptional(b.field.type).kind;
  const likenesses = [
    (a: Slot, b: Slot): boolean => a.field.name === b.field.name,
    (a: Slot, b: Slot): boolean => isOfOneKind(a, b) && writer.indexOf(a) === reader.indexOf(b),
    (a: Slot, b: Slot): boolean => isOfOneKind(a, b) && gapOf(writer, a) === gapOf(reader, b),
  ];
  for (const isAlike of likenesses) {
    for (const slot of written.filter((each) => !taken.has(each))) {
      const other = reader.find((each) => each.keys.length && !taken.has(each) && isAlike(slot, each));
      if (!other) continue;
      moved.push({ writer: slot, reader: other });
      taken.add(slot).add(other);
    }
  }

  // A codec's field has several slots, and any of them fills it.
  const filled = new Set([...taken].map(({ field }) => field));
  const staysBehind = ({ field, keys }: Slot): boolean =>
    !keys.length && writer.some((slot) => !slot.keys.length && slot.field.name === field.name);
  return {
    met,
    moved,
    unread: written.filter((slot) => !taken.has(slot)),
    unwritten: reader.filter((slot) => !filled.has(slot.field) && !staysBehind(slot)),
  };
}
