import type { Field, Oneof, Struct } from "../model/declarations.js";
import type { Rule } from "../model/rules.js";
import type { Type } from "../model/types.js";
import { layersOf } from "../model/walk.js";
import { compileRule } from "../rules/checker.js";
import type { RuleScope } from "../rules/scope.js";
import type { Context } from "./context.js";
import { checkExample } from "./examples.js";
import { lookUpEnum, lookUpValue } from "./values.js";

/** Compiles every waiting rule. `responses` are the types that no definition holds. */
export function checkRules(context: Context, responses: Type[]): void {
  const { ruleSources } = context;
  const scope: RuleScope = {
    reporter: context.reporter,
    functions: new Map(),
    value: (name, member) => lookUpValue(context, name, member),
    enum: (name) => lookUpEnum(context, name),
    isDamaged: (struct) => context.damaged.has(struct),
  };
  const compiled = new Set<string>();
  const compile = (owner: Type | Struct | Oneof, subject: Type): Rule[] => {
    const sources = ruleSources.get(owner) ?? [];
    ruleSources.delete(owner);
    return sources.flatMap((source) => {
      const span = source.spanAt(0, source.text.length);
      const isCopy = compiled.size === compiled.add(`${span.start} ${span.file.path}`).size;
      if (isCopy && !context.spend("copiedRules", source.text.length, span)) return [];
      return compileRule(source, subject, scope) ?? [];
    });
  };
  const compileType = (type: Type): void => {
    for (const layer of layersOf(type)) {
      if (ruleSources.has(layer)) layer.rules = compile(layer, layer);
      if (layer.alias) compileType(layer.alias.type);
      if (layer.kind === "foreign") compileType(layer.declared);
    }
  };

  const compileField = (field: Field): void => {
    compileType(field.type);
    checkExample(context, field);
  };

  for (const type of [...context.types.values(), ...responses]) compileType(type);
  for (const [declaration, embedded] of context.embedded) {
    for (const field of declaration.fields) compileField(field);
    const inherited = embedded.flatMap((struct) => struct.rules);
    declaration.rules = [...new Set([...inherited, ...compile(declaration, { kind: "struct", declaration })])];
  }
  for (const declaration of context.oneofs.keys()) {
    for (const member of declaration.fields) compileField(member);
    declaration.rules = compile(declaration, { kind: "oneof", declaration });
  }
}
