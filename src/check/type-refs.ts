import type { NamedType, Oneof, Struct } from "../model/declarations.js";
import { boolType, errorType, floatType, intType, optionalOf, stringType, type Type } from "../model/types.js";
import * as ast from "../syntax/ast.js";
import { limits } from "../common/limits.js";
import { namedBy, readAnnotations } from "./annotations.js";
import { noArguments, type Context, type StructOrigin, type TypeArguments } from "./context.js";
import { instantiate } from "./generics.js";
import type { NamedDefinition } from "./symbols.js";
import { applyTypeAnnotations, derive } from "./type-annotations.js";

const scalars = new Map<string, Type>([
  ["bool", boolType],
  ["int", intType],
  ["float", floatType],
  ["string", stringType],
  ["bytes", { kind: "bytes" }],
  ["binary", { kind: "bytes" }],
  ["time", { kind: "time" }],
  ["duration", { kind: "duration" }],
  ["any", { kind: "any" }],
  ["file", { kind: "file" }],
]);

/** What people who know other languages write. */
const foreignSpellings: [RegExp, string][] = [
  [/^(u?int\d*|i\d+|long|integer)$/i, "int"],
  [/^(float\d+|double|number|decimal)$/i, "float"],
  [/^boolean$/i, "bool"],
  [/^(date|datetime|timestamp)$/i, "time"],
  [/^(array|set)$/i, "list"],
];

const namedCycle = {
  what: "a named type is defined by itself",
  hint: "a type can refer to itself only through a struct or a oneof",
};

export const builtInTypes = [...scalars.keys(), "list", "map"];

export function isBuiltInType(name: string): boolean {
  return scalars.has(name) || name === "list" || name === "map";
}

export function resolveType(context: Context, ref: ast.TypeRef, scope: TypeArguments = noArguments): Type {
  const type = resolveWithoutOptional(context, ref, scope);
  return ref.optional ? optionalOf(type) : type;
}

function resolveWithoutOptional(context: Context, ref: ast.TypeRef, scope: TypeArguments): Type {
  const { symbols, reporter } = context;
  const { text: name, span } = ref.name;
  const args = ref.arguments.map((argument) => resolveType(context, argument, scope));
  const takes = (...parameters: string[]): boolean => {
    if (parameters.length !== args.length) reporter.report("type-arguments", ref.span, name, parameters, args.length);
    return parameters.length === args.length && args.every((argument) => argument.kind !== "error");
  };

  const parameter = scope.get(name);
  if (parameter) return takes() ? parameter : errorType;
  const definition = symbols.get(name);
  if (definition?.kind === "const") return reporter.report("wrong-kind", span, name, "a const", "a type") ?? errorType;
  if (definition?.kind === "struct" && definition.parameters.length) {
    return takes(...definition.parameters.map(({ text }) => text))
      ? instantiate(context, definition, args, ref)
      : errorType;
  }
  if (definition) return takes() ? typeOfDefinition(context, definition, ref.name) : errorType;
  if (scalars.has(name)) return takes() ? scalars.get(name)! : errorType;
  if (name === "list") return takes("T") ? { kind: "list", element: args[0]! } : errorType;
  if (name === "map") return takes("K", "V") ? mapType(context, args as [Type, Type], ref.arguments[0]!) : errorType;
  reportUnknownType(context, ref.name, scope);
  return errorType;
}

function mapType({ reporter }: Context, [key, element]: [Type, Type], keyRef: ast.TypeRef): Type {
  const isPlain = (key.kind === "string" || (key.kind === "int" && key.width === "int64")) && !key.rules;
  if (isPlain) return { kind: "map", key: key.kind, element };
  return reporter.report("invalid-map-key", keyRef.span, ast.sourceOf(keyRef.span)) ?? errorType;
}

function reportUnknownType({ symbols, reporter }: Context, { text, span }: ast.Name, scope: TypeArguments): void {
  if (text === "stream") reporter.report("wrong-kind", span, text, "for the response of an rpc", "a type");
  else if (!symbols.mayBeLost(text)) {
    const meant = foreignSpellings.find(([pattern]) => pattern.test(text))?.[1];
    const others = [...scalars.keys(), "list", "map", ...scope.keys()];
    const near = meant ? { name: meant } : symbols.near(text, ["struct", "enum", "oneof", "named"], others);
    reporter.report("unknown-type", span, text, near);
  }
}

export function typeOfDefinition(
  context: Context,
  definition: Exclude<NamedDefinition, ast.Const>,
  reference: ast.Name,
): Type {
  let type = context.types.get(definition);
  if (type) return type;
  if (definition.kind === "oneof") type = { kind: "oneof", declaration: declareOneof(context, definition) };
  else if (definition.kind === "named" && !namesStruct(context, definition)) {
    type =
      context.withoutCycle(definition, reference, namedCycle, () => resolveNamed(context, definition)) ?? errorType;
  } else if (definition.kind !== "enum") {
    type = {
      kind: "struct",
      declaration: declareStruct(context, definition.name.text, { definition, arguments: noArguments }),
    };
  }
  context.types.set(definition, type!);
  return type!;
}

/** Looks at names only, because the type's arguments may refer back to it: `type Tree Page<Tree>`. */
function namesStruct({ symbols }: Context, definition: ast.NamedType): boolean {
  let current: NamedDefinition | undefined = definition;
  for (let steps = 0; current?.kind === "named" && steps < limits.definitionChain; steps++) {
    current = current.type.optional ? undefined : symbols.get(current.type.name.text);
  }
  return current?.kind === "struct";
}

function resolveNamed(context: Context, definition: ast.NamedType): Type {
  const annotations = readAnnotations(context, definition.annotations, "named type");
  const type = applyTypeAnnotations(context, resolveType(context, definition.type), annotations);
  const alias: NamedType = { kind: "named", ...namedBy(definition.name, definition, annotations), type };
  return type.kind === "error" ? type : derive(context, type, { alias });
}

export function declareStruct(context: Context, name: string, origin: StructOrigin): Struct {
  const struct: Struct = {
    kind: "struct",
    name,
    span: origin.definition.name.span,
    doc: "",
    deprecated: undefined,
    errorStatus: undefined,
    fields: [],
    rules: [],
    implicit: origin.arguments.size > 0,
    recursive: false,
    validated: false,
    hasDefaults: false,
    emptyIsZero: true,
    hasSecrets: false,
    transportFields: [],
  };
  context.structs.set(struct, origin);
  return struct;
}

function declareOneof(context: Context, definition: ast.Oneof): Oneof {
  const oneof: Oneof = {
    kind: "oneof",
    ...namedBy(definition.name, definition),
    fields: [],
    rules: [],
    tagKey: "field_type",
    indirect: new Set(),
    hasSecrets: false,
    recursive: false,
    validated: false,
  };
  context.oneofs.set(oneof, definition);
  return oneof;
}
