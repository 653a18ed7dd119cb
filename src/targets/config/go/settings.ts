import type { Field, Struct } from "../../../model/declarations.js";
import type { Type } from "../../../model/types.js";
import { layersOf } from "../../../model/walk.js";
import type { GoFile } from "../../go/file.js";
import { quote } from "../../go/syntax.js";
import { goType, isNilable } from "../../go/types.js";

/** Emits the table from which the runtime fills, compares and copies a struct. */
export function emitSettings(out: GoFile, struct: Struct): void {
  out.func(`(x *${out.names.of(struct)}) settings() []setting`, () => {
    if (!struct.fields.length) return out.line("return nil");
    out.wrap("return []setting{", () => out.lines(struct.fields.map((field) => `${rowOf(out, field)},`)), "}");
  });
}

function rowOf(out: GoFile, field: Field): string {
  const { key, default: fallback, splitter, dynamic } = field.setting!;
  return [
    `settingAt(${quote(key)}, ${quote(field.wireName)}, &x.${out.names.of(field)}, ${readerOf(out, field.type)})`,
    fallback !== undefined && `or(${quote(fallback)})`,
    splitter && `splitBy(${quote(splitter)})`,
    dynamic && "dynamic()",
    (field.secret || layersOf(field.type).some(({ secret }) => secret)) && "secret()",
  ]
    .filter(Boolean)
    .join(".");
}

export function sectionOf(out: GoFile, struct: Struct): string {
  return `sectionSetting(${quote(struct.name)}, (*${out.names.of(struct)}).settings)`;
}

function readerOf(out: GoFile, type: Type): string {
  const name = type.kind === "optional" ? undefined : type.alias?.name;
  const reader = unnamedReaderOf(out, type);
  if (name) return `namedSetting(${quote(name)}, ${reader})`;
  return type.kind === "enum" ? `namedSetting(${quote(type.declaration.name)}, ${reader})` : reader;
}

function unnamedReaderOf(out: GoFile, type: Type): string {
  switch (type.kind) {
    case "int":
    case "float":
      return `${type.kind}Setting[${type.width}]()`;
    case "enum":
      return `enumSetting(${out.names.enum(type.declaration).names})`;
    case "struct":
      return sectionOf(out, type.declaration);
    case "foreign":
      return `foreignSetting[${goType(out, type)}](${quote(type.go.name)})`;
    case "list":
      return `listSetting(${readerOf(out, type.element)})`;
    case "map":
      return `${type.key === "int" ? "intMap" : "map"}Setting(${readerOf(out, type.element)})`;
    case "optional":
      return `${isNilable(type.element) ? "nilable" : "optional"}Setting(${readerOf(out, type.element)})`;
    default:
      return `${type.kind}Setting()`;
  }
}
