import type { Json } from "../common/json.js";
import { code } from "../diagnostics/catalogue/entry.js";
import { scalarOf } from "../model/json-values.js";
import { describeType, withoutOptional, type Type } from "../model/types.js";
import type { Setting } from "./annotations.js";
import type { Context } from "./context.js";
import { valueFromText } from "./values.js";

/** A scalar's example is written as a parameter would be, and any other as JSON. A list's may be one element. */
export function exampleOf(context: Context, setting: Setting, declared: Type): Json | undefined {
  const { text, span } = setting;
  const type = withoutOptional(declared);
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
      if (Array.isArray(json)) return json;
      const element = exampleOf(context, setting, type.element);
      return element === undefined ? undefined : [element];
    }
    case "map":
    case "struct":
    case "oneof": {
      const json = parse(text);
      if (typeof json === "object" && json && !Array.isArray(json)) return json;
      const cause = `must be a JSON object for ${code(describeType(type))}`;
      return context.reporter.report("invalid-annotation", span, "example", cause, 'as in example="{\\"key\\": 1}"');
    }
    default: {
      const value = valueFromText(context, text, type, span);
      return value && scalarOf(value, type);
    }
  }
}

function parse(text: string): Json | undefined {
  try {
    return JSON.parse(text) as Json;
  } catch {
    return undefined;
  }
}
