import { code } from "../../diagnostics/catalogue/entry.js";
import { between, byAge, mapBoth, oneSided, renamed, type Both, type Site } from "./flow.js";
import { comparePresence, reportUnwritten } from "./presence.js";
import type { Reading } from "./reading.js";
import { describeSlot, pairSlots, wholeBody, type Pairing, type Slot } from "./slots.js";
import { compareTypes } from "./types.js";

/** Reports what a reader of some fields cannot read of a writer's. `owners` are what holds them. */
export function compareFields(reading: Reading, slots: Both<Slot[]>, owners: Both<Site>): Pairing {
  const pairing = pairSlots(slots);
  for (const pair of pairing.met) compareField(reading, pair);
  for (const pair of pairing.moved) reportMoved(reading, pair);
  for (const slot of pairing.unwritten) reportUnwritten(reading, slot, owners);
  // An old reader has no use for a new field.
  if (reading.flow.writerIs === "new") return pairing;
  for (const slot of pairing.unread.filter(({ isTransport }) => !isTransport)) {
    reading.report({
      code: "dropped-field",
      ...oneSided(reading.flow, "writer", slot.field, owners),
      change: `${code(slot.field.name)} no longer travels as ${describeSlot(slot)}`,
      effect: `${reading.flow.reader} ignores what ${reading.flow.writer} sends there`,
    });
  }
  return pairing;
}

function compareField(reading: Reading, slots: Both<Slot>): void {
  const { flow } = reading;
  const fields = mapBoth(slots, ({ field }) => field);
  const { old, now } = byAge(flow, fields);
  if (old.name !== now.name && slots.writer.place !== wholeBody)
    reading.report({ ...renamed("field", { old, now }), effect: "the rename leaves its wire name alone" });
  if (!old.codec !== !now.codec) {
    return reading.report({
      code: "breaking-type",
      ...between(flow, fields),
      change: `${code(now.name)} ${now.codec ? "now has a" : "no longer has its"} codec`,
      effect: `${flow.reader} may not understand how ${flow.writer} spells it`,
    });
  }
  const types = mapBoth(fields, ({ type }) => type);
  if (compareTypes(reading, types, fields, slots.writer.medium)) comparePresence(reading, slots);
}

function reportMoved(reading: Reading, slots: Both<Slot>): void {
  const { flow } = reading;
  const { old, now } = byAge(flow, slots);
  const annotation = { key: old.medium === "json" ? "json" : "form", header: "header", cookie: "cookie" }[old.place];
  const canKeep = annotation && old.place === now.place && (flow.isStrict || old.place === "key");
  reading.report({
    code: "breaking-wire-name",
    span: now.field.span,
    old: old.field.span,
    change: `${code(now.field.name)} travels as ${describeSlot(now)}, where ${describeSlot(old)} was`,
    effect: `${flow.reader} does not find what ${flow.writer} sends`,
    hint: canKeep ? `keep the name on the wire with ${annotation}=${JSON.stringify(old.keys[0])}` : undefined,
  });
}
