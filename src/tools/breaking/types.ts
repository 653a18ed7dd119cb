import { code } from "../../diagnostics/catalogue/entry.js";
import type { Struct } from "../../model/declarations.js";
import { describeType, isJsonInText, isScalar, leafOf, withoutOptional, type Type } from "../../model/types.js";
import { compareFields } from "./fields.js";
import { between, byAge, mapBoth, renamed, type Both, type Site } from "./flow.js";
import { compareEnums, compareOneofs } from "./members.js";
import type { Reading } from "./reading.js";
import { compareStructRules, compareValueRules } from "./rules.js";
import { scalarFault } from "./scalars.js";
import { slotsOf, type Medium } from "./slots.js";

/**
 * Reports what a reader of one type cannot read of what a writer of another writes, and returns whether the types
 * themselves fit. Whether the value may be absent is the caller's to judge.
 */
export function compareTypes(reading: Reading, types: Both<Type>, sites: Both<Site>, medium: Medium): boolean {
  const fault = faultOf(reading, types, sites, medium, false);
  if (!fault) return true;
  // A named type that has changed is one cause, however many fields use it.
  const { writer, reader } = mapBoth(types, aliasOf);
  const spell = (pair: Both<Type>): { old: string; now: string } => byAge(reading.flow, mapBoth(pair, spellType));
  const named = writer && reader && writer.name === reader.name && { writer, reader };
  const ofName = named && spell(mapBoth(named, ({ type }) => type));
  const [where, { old, now }] = named && ofName && ofName.old !== ofName.now ? [named, ofName] : [sites, spell(types)];
  const name = code(byAge<Site>(reading.flow, where).now.name);
  reading.report({
    code: "breaking-type",
    ...between(reading.flow, where),
    change: old === now ? `${name} is written differently` : `${name} was ${code(old)} and is now ${code(now)}`,
    effect: `${reading.flow.reader} ${fault}`,
  });
  return false;
}

function aliasOf(type: Type): Type["alias"] {
  return type.alias ?? ("element" in type ? aliasOf(type.element) : undefined);
}

function spellType(type: Type): string {
  const leaf = leafOf(type);
  const notes = [
    "quoted" in leaf && leaf.quoted && 'json=",string"',
    leaf.kind === "int" && leaf.bigint && 'ts.type="bigint"',
    leaf.kind === "enum" && leaf.byName && "enum_as_string",
  ].filter(Boolean);
  return describeType(type) + (notes.length ? ` (${notes.join(", ")})` : "");
}

/** Says what the reader does with a value that it cannot read. Faults inside declarations are reported there. */
function faultOf(
  reading: Reading,
  types: Both<Type>,
  sites: Both<Site>,
  medium: Medium,
  isElement: boolean,
): string | undefined {
  const { writer, reader } = mapBoth(types, withoutOptional);
  if (isElement && types.writer.kind === "optional" && !["optional", "any"].includes(types.reader.kind))
    return "refuses null as an element";
  if (medium === "form") {
    const { jsonInText } = reading.readings.setting;
    const isJson = jsonInText.writer && isJsonInText(writer, isElement);
    if (isJson !== (jsonInText.reader && isJsonInText(reader, isElement)))
      return "spells it differently in a query or a form, where only dialect 2 has JSON text";
    if (isJson) medium = "json";
  }
  const fault = formFault(reading, { writer, reader }, types.writer, sites, medium);
  if (fault) return fault;
  compareValueRules(reading, types, sites);
  if (writer.alias && reader.alias) noteRename(reading, { writer: writer.alias, reader: reader.alias });
  return undefined;
}

function formFault(
  reading: Reading,
  types: Both<Type>,
  declared: Type,
  sites: Both<Site>,
  medium: Medium,
): string | undefined {
  const { writer, reader } = types;
  const inside = (writer: Type, reader: Type): string | undefined =>
    faultOf(reading, { writer, reader }, sites, medium, true);
  if (reader.kind === "any" && (medium === "json" ? writer.kind !== "file" : isScalar(writer))) return undefined;
  if (reader.kind === "foreign")
    return writer.kind === "foreign" && describeType(writer) === describeType(reader)
      ? inside(writer.declared, reader.declared)
      : "reads it with a Go type's own methods, which may refuse it";
  if (writer.kind === "foreign") return inside(writer.declared, reader);
  if (writer.kind === "list" && reader.kind === "list") return inside(writer.element, reader.element);
  // A list is a repeated key, so one value is a list of one.
  if (reader.kind === "list" && medium === "form" && (isScalar(writer) || writer.kind === "file"))
    return inside(writer, reader.element);
  if (writer.kind === "map" && reader.kind === "map")
    return writer.key === "string" && reader.key === "int"
      ? "refuses a key that is no int"
      : inside(writer.element, reader.element);

  const form = medium === "json" ? "json" : "form";
  if (writer.kind === "struct" && reader.kind === "struct") {
    compareStructs(reading, { writer: writer.declaration, reader: reader.declaration }, form);
  } else if (writer.kind === "oneof" && reader.kind === "oneof") {
    const pair = { writer: writer.declaration, reader: reader.declaration };
    noteRename(reading, pair);
    reading.descend(pair, form, (inner) => compareOneofs(inner, pair, form));
  } else if (
    writer.kind === "enum" &&
    reader.kind === "enum" &&
    (writer.byName === reader.byName || medium !== "json")
  ) {
    const pair = { writer: writer.declaration, reader: reader.declaration };
    noteRename(reading, pair);
    reading.descend(pair, `${writer.byName}`, (inner) => compareEnums(inner, pair, writer.byName));
  } else return scalarFault(types, medium, reading.flow.isStrict ? declared : undefined);
  return undefined;
}

export function compareStructs(reading: Reading, structs: Both<Struct>, form: "json" | "form"): void {
  noteRename(reading, structs);
  reading.descend(structs, form, (inner) => {
    const slots = mapBoth(structs, ({ fields }) => slotsOf(fields, form));
    compareStructRules(inner, structs, structs, compareFields(inner, slots, structs));
  });
}

/** A type that is swapped for another which is still declared has not been renamed. */
export function noteRename(reading: Reading, declarations: Both<Site & { implicit?: boolean }>): void {
  const { old, now } = byAge(reading.flow, declarations);
  if (!old.implicit && !now.implicit && old.name !== now.name && !reading.readings.setting.survives(old.name))
    reading.report(renamed("type", { old, now }));
}
