import { capitalise } from "../../common/casing.js";
import type { Field, Oneof, Struct } from "../../model/declarations.js";
import { ownSize } from "../../model/decoded-size.js";
import { isFile, rangeOf, withoutOptional, type Type, type TypeOf } from "../../model/types.js";
import type { TsFile } from "./file.js";
import { isInherited, literalKey, member, quote } from "./syntax.js";
import { fallbackOf, fieldOf, isBig, tsType } from "./types.js";
import { isOptionalProperty, propertyOf, seen } from "./wire-types.js";

export function emitDecoder(out: TsFile, composite: Struct | Oneof): void {
  const formKeys = out.names.of(composite, "formKeys").name;
  const entries = composite.fields.map((field) => `${literalKey(propertyOf(field))}: ${formKeysOf(field)},`);
  if (composite.kind === "oneof") entries.push(`${composite.tagKey}: "FieldType",`);
  out.gap();
  if (entries.length) out.wrap(`const ${formKeys} = {`, () => out.lines(entries), "};");
  else out.line(`const ${formKeys} = {};`);

  const type = out.type(out.names.of(composite));
  const parameters = `value: unknown, d: ${out.runtime("Decoder", "type")}, key: ${out.runtime("Key", "type")}`;
  out.gap();
  out.block(`export function ${out.names.of(composite, "decode").name}(${parameters}): ${type} | undefined`, () => {
    out.lines([`const o = d.enter(value, key, ${formKeys}, ${ownSize(composite)});`, "if (!o) return undefined;"]);
    if (composite.kind === "struct") emitStruct(out, composite, type);
    else emitOneof(out, composite, type);
  });
}

function formKeysOf(field: Field): string {
  const [first, ...others] = field.formKeys;
  if (first !== propertyOf(field)) return `[${["null", ...field.formKeys.map(quote)].join(", ")}]`;
  return others[0] === undefined ? "[]" : quote(others[0]);
}

function emitStruct(out: TsFile, { fields }: Struct, type: string): void {
  const unsettable = fields.filter((field) => isOptionalProperty(field) && !field.default);
  const entries = fields
    .filter((field) => !unsettable.includes(field))
    .map((field) => `${literalKey(propertyOf(field))}: ${settledValue(out, field)},`);
  // tsc finds an inherited `toString` where an optional one is left out.
  const needsCast = unsettable.some((field) => isInherited(propertyOf(field)));
  const [head, tail] = needsCast ? ["const x = {", `} as unknown as ${type};`] : [`const x: ${type} = {`, "};"];
  if (entries.length) out.wrap(head, () => out.lines(entries), tail);
  else out.line(head + tail);
  for (const field of unsettable) {
    const [name, local] = [propertyOf(field), `$${field.name}`];
    const assignment =
      name === "__proto__" ? `${out.runtime("put")}(x, "__proto__", ${local})` : `${member("x", name)} = ${local}`;
    out.lines([
      `const ${local} = ${field.tristate ? `${sourceOf(out, field)} === null ? null : ` : ""}${readField(out, field)};`,
      `if (${local} !== undefined) ${assignment};`,
    ]);
  }
  out.line(`return d.leave(${masked(out, "x", fields)});`);
}

function masked(out: TsFile, value: string, fields: Field[]): string {
  const secrets = fields.filter(({ secret }) => secret).map((field) => quote(propertyOf(field)));
  return secrets.length ? `${out.runtime("withSecrets")}(${value}, [${secrets.join(", ")}])` : value;
}

/** The value of a field that always has one. */
function settledValue(out: TsFile, field: Field): string {
  const { hidden, required } = field;
  const [type, read, key] = [seen(field.type), readField(out, field), quote(propertyOf(field))];
  if (type.kind === "optional")
    return `${sourceOf(out, field)} === null ? null : (${read} ?? ${fallbackOf(out, field)})`;
  const isNeeded = required || type.kind === "oneof";
  if (hidden && !isFile(type))
    return `${read} ?? ${isNeeded ? `d.missingIfBound(${key}) ?? ` : ""}${fallbackOf(out, field)}`;
  if (isNeeded) return `${read} ?? d.missing(${key})`;
  return `${read} ?? ${type.kind === "struct" ? `${readCall(out, type, "{}", key)}!` : fallbackOf(out, field)}`;
}

function sourceOf(out: TsFile, field: Field): string {
  return field.hidden ? `d.unlessJson(${fieldOf(out, "o", field)})` : fieldOf(out, "o", field);
}

function readField(out: TsFile, field: Field): string {
  return readCall(out, withoutOptional(seen(field.type)), sourceOf(out, field), quote(propertyOf(field)));
}

function emitOneof(out: TsFile, { fields, tagKey }: Oneof, type: string): void {
  out.line(
    `const tag = ${out.runtime("readTag")}(o, d, ${quote(tagKey)}, [${fields.map(({ wireName }) => quote(wireName)).join(", ")}]);`,
  );
  out.block("switch (tag)", () => {
    for (const field of fields) {
      const [name, read] = [quote(field.wireName), readField(out, field)];
      const result =
        field.type.kind === "optional"
          ? `${out.runtime("withMember")}({ ${tagKey}: tag }, ${name}, ${read}) as ${type}`
          : `{ ${tagKey}: tag, ${literalKey(field.wireName)}: ${read} ?? d.missing(${name}) }`;
      out.line(`case ${name}:`);
      out.indented(() => out.line(`return d.leave(${masked(out, result, [field])});`));
    }
    out.line("default:");
    out.indented(() => out.line(`return d.leave({ ${tagKey}: tag } as never);`));
  });
}

/** The reader of a type, and what it takes after the value, the decoder and the key. */
function readerParts(out: TsFile, type: Type): [string, ...string[]] {
  switch (type.kind) {
    case "struct":
    case "oneof":
      return [out.value(out.names.of(type.declaration, "decode"))];
    case "list":
      return [out.runtime("readList"), readerOf(out, type.element)];
    case "map":
      return [
        out.runtime("readMap"),
        readerOf(out, type.element),
        ...(type.key === "int" ? [out.runtime("isIntKey")] : []),
      ];
    case "enum":
      return [out.runtime(type.byName ? "readEnumName" : "readEnumNumber"), out.value(out.names.of(type.declaration))];
    case "int":
      return [out.runtime(isBig(type) ? "readBigInt" : "readInt"), ...boundsOf(type)];
    case "float":
      return [out.runtime(type.width === "float32" ? "readFloat32" : "readFloat")];
    default:
      return [out.runtime(`read${capitalise(type.kind)}`)];
  }
}

export function boundsOf({ width, bigint }: TypeOf<"int">): string[] {
  if (width === "int64" || width === "int") return [];
  const { min, max } = rangeOf(width);
  return bigint ? [`${min}n`, `${max}n`] : max > Number.MAX_SAFE_INTEGER ? [`${min}`] : [`${min}`, `${max}`];
}

function readCall(out: TsFile, type: Type, value: string, key: string): string {
  const [reader, ...more] = readerParts(out, type);
  const source = "quoted" in type && type.quoted ? `${out.runtime("unquote")}(${value}, d, ${key})` : value;
  return `${reader}(${[source, "d", key, ...more].join(", ")})`;
}

/** A `Read` for the type, in which null is a value if the type can be null. */
export function readerOf(out: TsFile, type: Type): string {
  if (type.kind === "any") return `${out.runtime("orNull")}(${out.runtime("readAny")})`;
  if (type.kind === "optional")
    return type.element.kind === "any"
      ? readerOf(out, type.element)
      : `${out.runtime("orNull")}(${readerOf(out, type.element)})`;
  const [reader, ...more] = readerParts(out, type);
  if (!more.length && !("quoted" in type && type.quoted)) return reader;
  return `(value, d, key): ${tsType(out, type)} | undefined => ${readCall(out, type, "value", "key")}`;
}
