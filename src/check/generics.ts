import { describeType, errorType, wordsOf, type Type } from "../model/types.js";
import { layersOf } from "../model/walk.js";
import type * as ast from "../syntax/ast.js";
import { exportedName } from "../common/casing.js";
import { stronglyConnected } from "../common/graph.js";
import { limits } from "../common/limits.js";
import type { Context } from "./context.js";
import { declareStruct } from "./type-refs.js";

export function instantiate(context: Context, definition: ast.Struct, args: Type[], ref: ast.TypeRef): Type {
  if (context.endlessGenerics.has(definition)) return errorType;
  const { instances, reporter } = context;
  const spelling = `${definition.name.text}<${args.map((argument) => spell(context, argument)).join(",")}>`;
  const known = instances.get(spelling);
  if (known) return known;

  const name = `${definition.name.text}Of${args.map((argument) => wordsOf(argument, exportedName)).join("And")}`;
  const tooMuch = (what: string, limit: number): Type =>
    reporter.report("limit-exceeded", ref.span, what, limit) ?? errorType;

  if (name.length > limits.instanceNameLength)
    return tooMuch("the name of this instance is too long", limits.instanceNameLength);

  if (
    !context.spend("genericInstances", 1, ref.span) ||
    !context.spend("copiedFields", definition.fields.length, ref.span)
  )
    return errorType;

  const scope = new Map(definition.parameters.map(({ text }, index) => [text, args[index]!]));
  const type: Type = { kind: "struct", declaration: declareStruct(context, name, { definition, arguments: scope }) };
  instances.set(spelling, type);
  return type;
}

/** Tells types apart where names do not: the author may have a `PageOfUser` beside `Page<User>`. */
function spell(context: Context, type: Type): string {
  return layersOf(type)
    .map((layer) => {
      if (layer.alias) return `=${layer.alias.name}`;
      if (layer.kind === "map") return `map ${layer.key}`;
      const origin = layer.kind === "struct" && layer.declaration.implicit && context.structs.get(layer.declaration);
      if (!origin) return "element" in layer ? layer.kind : `${layer.kind} ${describeType(layer)}`;
      return `${origin.definition.name.text}<${[...origin.arguments.values()].map((each) => spell(context, each)).join(",")}>`;
    })
    .join(" ");
}

/** A type parameter is handed to another generic's parameter, as it is or inside a larger type. */
interface Flow {
  to: ast.Name;
  grows: boolean;
  via: ast.TypeRef;
}

/** Checks each generic once, whether or not it is used. */
export function checkGenerics(context: Context, generics: ast.Struct[]): void {
  const owners = new Map(
    generics.flatMap((generic) => generic.parameters.map((parameter) => [parameter, generic] as const)),
  );
  const flows = new Map([...owners].map(([parameter, generic]) => [parameter, flowsOf(context, generic, parameter)]));
  for (const cycle of stronglyConnected(
    flows.keys(),
    (parameter) => flows.get(parameter)?.map((flow) => flow.to) ?? [],
  )) {
    const growth = cycle
      .flatMap((parameter) => flows.get(parameter) ?? [])
      .find((flow) => flow.grows && cycle.includes(flow.to));
    if (!growth) continue;
    context.reporter.report("endless-generic", growth.via.span, growth.via.name.text);
    for (const parameter of cycle) context.endlessGenerics.add(owners.get(parameter)!);
  }
  for (const definition of generics) {
    const { parameters, name } = definition;
    for (const parameter of parameters) {
      const first = parameters.find(({ text }) => text === parameter.text)!;
      if (first !== parameter)
        context.reporter.report("duplicate-name", parameter.span, "type parameter", parameter.text, first.span);
    }
    // The error type silences whatever depends on the arguments, and leaves the rest to be checked.
    declareStruct(context, name.text, {
      definition,
      arguments: new Map(parameters.map(({ text }) => [text, errorType])),
    });
  }
}

function flowsOf({ symbols }: Context, generic: ast.Struct, parameter: ast.Name): Flow[] {
  const flows: Flow[] = [];
  const mentions = (ref: ast.TypeRef): boolean => {
    const target = symbols.get(ref.name.text);
    const mentioning = ref.arguments.filter(mentions);
    for (const argument of mentioning) {
      const to = target?.kind === "struct" ? target.parameters[ref.arguments.indexOf(argument)] : undefined;
      if (to) flows.push({ to, grows: argument.name.text !== parameter.text, via: ref });
    }
    return mentioning.length > 0 || ref.name.text === parameter.text;
  };
  for (const field of generic.fields) mentions(field.type);
  return flows;
}
