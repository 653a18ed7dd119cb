import { code } from "../diagnostics/catalogue/entry.js";
import {
  boolType,
  describeType,
  errorType,
  leafOf,
  optionalOf,
  stringType,
  withoutOptional,
  type IntWidth,
  type Type,
} from "../model/types.js";
import { isIdentifier } from "../common/casing.js";
import { limits } from "../common/limits.js";
import type { Setting } from "./annotations.js";
import type { Context } from "./context.js";
import { changeLeaf, constrain } from "./type-annotations.js";
import { resolveType } from "./type-refs.js";

/** The standard packages that have types for data, by the name that Go code calls them. */
const standardPackages = new Map(
  "time net net/netip net/url net/http net/mail encoding/json math/big database/sql log/slog io/fs os image image/color regexp"
    .split(" ")
    .map((path) => [path.replace(/.*\//, ""), path]),
);

/** The type that a field of type `declared` has under `go.type`. */
export function applyGoType(context: Context, declared: Type, setting: Setting): Type {
  if (declared.kind === "error") return declared;
  const text = setting.text.replace(/\s+/g, "");
  const given = parseGoType(context, text, withoutOptional(declared), setting, 0);
  if (given.kind === "error") return given;

  // On a list or a map of numbers, a number type is meant for the elements.
  const isNumber = given.kind === "int" || given.kind === "float";
  if (isNumber && leafOf(declared).kind === given.kind) return changeLeaf(context, declared, given);

  const [before, after] = [withoutOptional(declared), withoutOptional(given)];
  const [leafBefore, leafAfter] = [leafOf(before), leafOf(after)];
  const isNarrowing = before.kind === after.kind && leafBefore.kind === leafAfter.kind;
  if (!isNarrowing && leafBefore.kind !== "any" && leafAfter.kind !== "foreign") {
    context.reporter.report("replaced-type", setting.span, describeType(before), describeType(after));
  }
  const inner = constrain(context, after, context.ruleSources.get(before) ?? []);
  if (declared.kind !== "optional") return given.kind === "optional" ? optionalOf(inner) : inner;
  return constrain(context, optionalOf(inner), context.ruleSources.get(declared) ?? []);
}

function parseGoType(context: Context, text: string, declared: Type, setting: Setting, depth: number): Type {
  const invalid = (cause: string, hint?: string): Type =>
    context.reporter.report("invalid-annotation", setting.span, "go.type", cause, hint) ?? errorType;
  if (depth > limits.typeNesting) return invalid("is nested too deeply");
  if (text === "[]byte" || text === "[]uint8") return { kind: "bytes" };

  const [prefix, key] = /^(?:\*|\[\]|map\[(string|int|int64)\])/.exec(text) ?? [];
  if (prefix) {
    const declaredElement =
      prefix === "*" ? declared : "element" in declared ? withoutOptional(declared.element) : anyType;
    const element = parseGoType(context, text.slice(prefix.length), declaredElement, setting, depth + 1);
    if (element.kind === "error" || prefix === "*") return optionalOf(element);
    return key ? { kind: "map", key: key === "string" ? key : "int", element } : { kind: "list", element };
  }

  const builtIn = builtInType(text);
  if (builtIn) return builtIn;
  if (isIdentifier(text) && (context.symbols.get(text) ?? context.symbols.mayBeLost(text))) {
    return resolveType(context, {
      name: { text, span: setting.span },
      arguments: [],
      optional: false,
      span: setting.span,
    });
  }
  const [, path, name] = /^(\w[\w.~-]*(?:\/\w[\w.~-]*)*)\.([A-Z]\w*)$/.exec(text) ?? [];
  const hint = "it takes a built-in Go type, an IDL type, or `import/path.Type`";
  if (!path || !name) return invalid(`cannot be ${code(setting.text)}`, hint);
  const importPath = /[./]/.test(path) ? path : standardPackages.get(path);
  if (!importPath) return invalid(`needs the whole import path of ${code(path)}`, `as in "example.com/module/${text}"`);
  // A foreign type travels as JSON, which has no files.
  return { kind: "foreign", go: { importPath, name }, declared: leafOf(declared).kind === "file" ? anyType : declared };
}

const anyType: Type = { kind: "any" };

function builtInType(text: string): Type | undefined {
  const name = text === "byte" ? "uint8" : text === "rune" ? "int32" : text;
  if (/^u?int(8|16|32|64)?$/.test(name)) return { kind: "int", width: name as IntWidth };
  if (name === "float32" || name === "float64") return { kind: "float", width: name };
  if (name === "any" || name === "interface{}") return anyType;
  return name === "bool" ? boolType : name === "string" ? stringType : undefined;
}
