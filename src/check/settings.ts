import type { Json } from "../common/json.js";
import { code } from "../diagnostics/catalogue/entry.js";
import type { Setting } from "../model/config.js";
import type { Field, Value } from "../model/declarations.js";
import { scalarOf } from "../model/json-values.js";
import { describeType, leafOf, withoutOptional, type Type } from "../model/types.js";
import { ruleBrokenBy } from "../model/verdicts.js";
import type { Excerpt } from "../rules/source.js";
import type { Span } from "../common/source-file.js";
import type { Context } from "./context.js";
import { parseValue } from "./setting-syntax.js";
import { valueFromText } from "./values.js";

/** Works out how a field of a config is filled, and checks its default. It is sound only if nothing was reported. */
export function settingOf(context: Context, field: Field): Setting | undefined {
  const { reporter } = context;
  const annotations = context.settingAnnotations.get(field);
  const [value, repeat] = annotations?.all.filter(({ name }) => name === "value") ?? [];
  if (repeat) return reporter.report("duplicate-name", repeat.nameSpan, "annotation", "value", value!.nameSpan);
  const written = value ? parseValue(value, reporter) : { key: field.name };
  if (!written || !canBeSetting(context, field)) return undefined;

  const { key, splitter, default: fallback } = written;
  if (splitter && withoutOptional(field.type).kind !== "list") {
    const cause = `a splitter is for a list, not for ${code(describeType(field.type))}`;
    return reporter.report("invalid-setting", spanOf(splitter), cause, "remove it");
  }
  if (fallback && field.default)
    return reporter.report(
      "invalid-setting",
      spanOf(fallback),
      "the field has a default already",
      "remove one of the two",
    );
  if (field.default) checkRule(context, field.type, scalarOf(field.default, field.type), field.span);
  // What a variable or a splitter makes of it is known only when it is loaded.
  else if (fallback && !splitter && !/(?<!\$)\$\{/.test(fallback.text)) checkDefault(context, field.type, fallback);
  const text = field.default ? textOf(field.default, field.type).replaceAll("${", () => "$${") : fallback?.text;
  return { key, default: text, splitter: splitter?.text, dynamic: !!annotations?.has("dynamic") };
}

const spanOf = ({ text, spanAt }: Excerpt): Span => spanAt(0, text.length);

const textOf = (value: Value, type: Type): string =>
  value.kind === "enum" ? value.member.name : String(scalarOf(value, type));

function canBeSetting({ reporter }: Context, { type, span }: Field): boolean {
  const leaf = leafOf(type);
  const { kind } = leaf.kind === "foreign" ? withoutOptional(leaf.declared) : leaf;
  const refused =
    leaf.kind === "foreign" ? ["struct", "list", "map", "oneof", "any", "file"] : ["oneof", "any", "file"];
  if (!refused.includes(kind)) return true;
  const hint =
    leaf.kind === "foreign"
      ? "a foreign type is read from text; declare the field as a string"
      : "use a scalar, an enum, a struct, a list or a map";
  return reporter.report("invalid-setting", span, `${code(describeType(type))} cannot be a setting`, hint) ?? false;
}

function checkDefault(context: Context, declared: Type, written: Excerpt): Json | undefined {
  const type = withoutOptional(declared);
  const text = written.text.replaceAll("$${", "${");
  const isEmpty = !(type.kind === "string" ? text : text.trim());
  // An empty text leaves a `?` unset, and only a converter can read a struct.
  if (type.kind === "struct" || type.kind === "foreign" || (isEmpty && declared !== type && type.kind !== "string"))
    return undefined;
  const span = spanOf(written);
  let json: Json | undefined;
  if (type.kind === "list") {
    const items = isEmpty ? [] : text.split(",");
    json = items.map((item) => checkDefault(context, type.element, { text: item.trim(), spanAt: () => span }) ?? null);
  } else if (type.kind === "map") {
    json = isEmpty
      ? {}
      : context.reporter.report(
          "invalid-setting",
          span,
          "a map's default can only be empty",
          "set its entries in a file",
        );
  } else if (type.kind === "bytes") {
    if (!/^[\w+/-]*={0,2}$/.test(text.trim()))
      context.reporter.report("wrong-value", span, text, "bytes", "bytes are written in base64");
  } else if (type.kind === "enum") {
    const { members } = type.declaration;
    const alike = members.filter(({ name }) => name.toLowerCase() === text.trim().toLowerCase());
    json = (alike.length === 1 ? alike[0] : alike.find(({ name }) => name === text.trim()))?.name;
    const hint = `in a setting, a member is written by its name alone: ${code(members[0]?.name ?? "NAME")}`;
    if (!json) context.reporter.report("wrong-value", span, text, describeType(type), hint);
  } else {
    const value = valueFromText(context, type.kind === "string" ? text : plainSpelling(text.trim(), type), type, span);
    json = value && scalarOf(value, type);
  }
  if (json !== undefined) checkRule(context, declared, json, span);
  return json;
}

/** Settings may be spelt in a few more ways than parameters. */
function plainSpelling(text: string, type: Type): string {
  const lower = text.toLowerCase();
  return type.kind === "bool" && (lower === "yes" || lower === "no") ? String(lower === "yes") : text;
}

function checkRule({ reporter }: Context, type: Type, value: Json, span: Span): void {
  const rule = ruleBrokenBy(type, value);
  if (rule)
    reporter.report(
      "invalid-setting",
      span,
      `the default breaks the rule ${code(rule.source)}`,
      "change it, or remove it so that the setting must be given",
    );
}
