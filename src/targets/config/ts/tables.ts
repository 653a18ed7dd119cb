import { capitalise } from "../../../common/casing.js";
import { converterNameOf } from "../../../model/config.js";
import type { Field, Struct } from "../../../model/declarations.js";
import { rangeOf, type Type } from "../../../model/types.js";
import type { TsFile } from "../../ts/file.js";
import { quote } from "../../ts/syntax.js";
import { propertyOf, seen } from "../../ts/wire-types.js";

export function tableName(out: TsFile, { name }: Struct): string {
  return out.names.private(`settingsOf${capitalise(name)}`, `settings of ${name}`);
}

/** Emits the constant that tells the runtime how to fill a struct. */
export function emitTable(out: TsFile, struct: Struct): void {
  const type = `${out.runtime("SectionTable", "type")}<${out.type(out.names.of(struct))}>`;
  const emitMembers = (): void => {
    out.wrap("rows: () => [", () => out.lines(struct.fields.map((field) => `${rowOf(out, field)},`)), "],");
    if (struct.validated) out.line(`check: ${out.value(out.names.of(struct, "check"))},`);
  };
  out.gap();
  out.wrap(`const ${tableName(out, struct)}: ${type} = {`, emitMembers, "};");
}

/** An object literal of the members that have a value. */
export function literalOf(members: Record<string, string | boolean | undefined>): string {
  const entries = Object.entries(members).filter(([, value]) => value);
  return `{ ${entries.map(([name, value]) => (name === value ? name : `${name}: ${value}`)).join(", ")} }`;
}

function rowOf(out: TsFile, field: Field): string {
  const { key, default: fallback, splitter, dynamic } = field.setting!;
  return literalOf({
    key: quote(key),
    property: propertyOf(field) !== key && quote(propertyOf(field)),
    type: typeOf(out, seen(field.type)),
    default: fallback !== undefined && quote(fallback),
    splitter: splitter && quote(splitter),
    dynamic,
    secret: field.secret,
    nullable: field.type.kind === "optional" && !!field.default,
  });
}

function typeOf(out: TsFile, type: Type): string {
  const kind =
    type.kind === "struct" ? "section" : type.kind === "float" && type.width === "float32" ? type.width : type.kind;
  const name = converterNameOf(type);
  const range = type.kind === "int" && type.width !== "int64" && type.width !== "int" && rangeOf(type.width);
  return literalOf({
    kind: quote(kind),
    name: name && quote(name),
    range: range && `[${range.min}n, ${range.max}n]`,
    bigint: type.kind === "int" && type.bigint,
    members: type.kind === "enum" && out.value(out.names.of(type.declaration)),
    byName: type.kind === "enum" && type.byName,
    section: type.kind === "struct" && tableName(out, type.declaration),
    intKeys: type.kind === "map" && type.key === "int",
    element: "element" in type && typeOf(out, type.element),
  });
}
