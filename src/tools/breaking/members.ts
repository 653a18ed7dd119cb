import { code } from "../../diagnostics/catalogue/entry.js";
import type { Enum, EnumMember, Oneof } from "../../model/declarations.js";
import { compareFields } from "./fields.js";
import { between, byAge, mapBoth, oneSided, renamed, type Both, type Site } from "./flow.js";
import type { Reading } from "./reading.js";
import { compareStructRules } from "./rules.js";
import { slotsOf, type Slot } from "./slots.js";

export function compareEnums(reading: Reading, enums: Both<Enum>, byName: boolean): void {
  const { flow } = reading;
  const written = new Set(enums.writer.members.map(({ name }) => name));
  const named = new Map(enums.reader.members.map((member) => [member.name, member]));
  const numbered = new Map<number, EnumMember>(enums.reader.members.map((member) => [member.value, member]));
  for (const writer of enums.writer.members) {
    const [namesake, twin] = [named.get(writer.name), numbered.get(writer.value)];
    if (namesake && (byName || namesake === twin)) continue;
    if (namesake) {
      const { old, now } = byAge(flow, { writer, reader: namesake });
      reading.report({
        code: "breaking-member",
        span: now.span,
        old: old.span,
        change: `${code(now.name)} was ${old.value} and is now ${now.value}`,
        effect: `${flow.reader} takes it for ${twin ? code(twin.name) : "no member"}`,
        hint: "keep its number",
      });
    } else if (twin && !written.has(twin.name)) {
      if (byName) reportRenamed(reading, { writer, reader: twin });
      else reading.report(renamed("member", byAge(flow, { writer, reader: twin })));
    } else {
      const outcome = byName ? "refuses it" : twin ? `takes it for ${code(twin.name)}` : "takes it for no member";
      reportUnknown(reading, writer, enums, outcome);
    }
  }
}

export function compareOneofs(reading: Reading, oneofs: Both<Oneof>, form: "json" | "form"): void {
  const { flow } = reading;
  const slots = mapBoth(oneofs, ({ fields }) => slotsOf(fields, form).map(asPresent));
  const known: Both<Slot[]> = { writer: [], reader: [] };
  const tags = new Set(oneofs.writer.fields.map(({ wireName }) => wireName));
  for (const writer of slots.writer) {
    // The tag is the wire name, in a form too.
    const reader = slots.reader.find(({ field }) => field.wireName === writer.field.wireName);
    const namesake = slots.reader.find(({ field }) => field.name === writer.field.name && !tags.has(field.wireName));
    if (reader) {
      known.writer.push(writer);
      known.reader.push(reader);
    } else if (namesake) {
      reportRenamed(
        reading,
        mapBoth({ writer, reader: namesake }, ({ field }) => ({ name: field.wireName, span: field.span })),
      );
    } else reportUnknown(reading, writer.field, oneofs, "refuses it");
  }
  compareStructRules(reading, oneofs, oneofs, compareFields(reading, known, oneofs));

  // Without its tag a reader goes by the member that is present, and an unset one is not.
  const unsettable = oneofs.writer.fields.find(({ type }) => type.kind === "optional");
  if (oneofs.writer.tagKey !== oneofs.reader.tagKey && unsettable) {
    const { old, now } = byAge(flow, oneofs);
    reading.report({
      code: "breaking-wire-name",
      ...between(flow, oneofs),
      change: `the tag of ${code(now.name)} was ${code(old.tagKey)} and is now ${code(now.tagKey)}`,
      effect: `${flow.reader} finds no member if ${code(unsettable.name)} is unset`,
      hint: "keep the dialect",
    });
  }
}

/** The member that a tag names must be there, unless it is `?`. */
function asPresent(slot: Slot): Slot {
  return { ...slot, field: { ...slot.field, required: slot.field.type.kind !== "optional" } };
}

function reportRenamed(reading: Reading, members: Both<Site>): void {
  const { old, now } = byAge(reading.flow, members);
  reading.report({
    code: "breaking-wire-name",
    ...between(reading.flow, members),
    change: `the member ${code(old.name)} now travels as ${code(now.name)}`,
    effect: `${reading.flow.reader} does not know the name that it is sent`,
    hint: "keep the old name",
  });
}

export function reportUnknown(reading: Reading, member: Site, owners: Both<Site>, outcome: string): void {
  const { flow } = reading;
  const owner = code(byAge(flow, owners).now.name);
  reading.report({
    code: flow.isStrict ? "breaking-member" : "new-to-clients",
    ...oneSided(flow, "writer", member, owners),
    change: `${owner} has ${flow.writerIs === "old" ? "lost" : "gained"} the member ${code(member.name)}`,
    effect: flow.isStrict
      ? `${flow.writer} can send it, and ${flow.reader} ${outcome}`
      : `${flow.reader} reads it as unknown`,
  });
}
