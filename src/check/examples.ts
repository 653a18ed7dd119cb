import type { Json } from "../common/json.js";
import { code } from "../diagnostics/catalogue/entry.js";
import type { Field } from "../model/declarations.js";
import { scalarOf } from "../model/json-values.js";
import { describeType, withoutOptional, type Type } from "../model/types.js";
import { ruleBrokenBy } from "../model/verdicts.js";
import type { Setting } from "./annotations.js";
import type { Context } from "./context.js";
import { valueFromText } from "./values.js";

/** A scalar's example is written as a parameter would be, and any other as JSON. A list's may be one element. */
export function exampleOf(context: Context, setting: Setting, declared: Type): Json | undefined {
  const { text, span } = setting;
  const type = withoutOptional(declared);
  const invalid = (kind: string, sample: string): undefined =>
    context.reporter.report(
      "invalid-annotation",
      span,
      "example",
      `must be a JSON ${kind} that fits ${code(describeType(type))}`,
      `as in example="${sample}"`,
    );
  switch (type.kind) {
    case "bytes":
    case "file":
      return text;
    case "any":
      return parse(text) ?? text;
    case "foreign":
      return exampleOf(context, setting, type.declared);
    case "list": {
      const json = parse(text);
      if (Array.isArray(json) && fitsShape(json, type)) return json;
      if (Array.isArray(json) || (text.startsWith("[") && !fitsShape(text, type.element)))
        return invalid("array", "[1, 2]");
      const element = exampleOf(context, setting, type.element);
      return element === undefined ? undefined : [element];
    }
    case "map":
    case "struct":
    case "oneof": {
      const json = parse(text);
      return json && fitsShape(json, type) ? json : invalid("object", '{\\"key\\": 1}');
    }
    default: {
      const value = valueFromText(context, text, type, span);
      return value && scalarOf(value, type);
    }
  }
}

/** Whether JSON has the right kinds of value. A struct's fields may not be resolved yet, so they are not looked at. */
function fitsShape(json: Json, declared: Type): boolean {
  const type = withoutOptional(declared);
  if (json === null) return declared.kind === "optional" || type.kind === "any";
  const isObject = typeof json === "object" && !Array.isArray(json);
  switch (type.kind) {
    case "list":
      return Array.isArray(json) && json.every((item) => fitsShape(item, type.element));
    case "map":
      return isObject && Object.values(json).every((item) => fitsShape(item!, type.element));
    case "struct":
    case "oneof":
      return isObject;
    case "bool":
      return typeof json === "boolean";
    case "int":
      return Number.isInteger(json);
    case "float":
      return typeof json === "number";
    case "enum":
      return type.declaration.members.some(({ name, value }) => json === (type.byName ? name : value));
    case "any":
    case "foreign":
    case "error":
      return true;
    default:
      return typeof json === "string";
  }
}

/** Drops an example that the field's own rules refuse. */
export function checkExample({ reporter }: Context, field: Field): void {
  const rule = field.example !== undefined && ruleBrokenBy(field.type, field.example);
  if (!rule) return;
  reporter.report("ignored-annotation", field.span, "example", `it breaks the rule ${code(rule.source)}`);
  field.example = undefined;
}

function parse(text: string): Json | undefined {
  try {
    return JSON.parse(text) as Json;
  } catch {
    return undefined;
  }
}
