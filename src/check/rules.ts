import { limits } from "../common/limits.js";
import type { Field, Oneof, Struct } from "../model/declarations.js";
import type { Rule } from "../model/rules.js";
import type { Type } from "../model/types.js";
import type { RuleScope } from "../rules/scope.js";
import type { RuleSource } from "../rules/source.js";
import type { Context } from "./context.js";
import { checkExample } from "./examples.js";
import { RuleMemo } from "./rule-memo.js";
import { lookUpEnum, lookUpValue } from "./values.js";

/** Compiles every waiting rule. `responses` are the types that no definition holds. */
export function checkRules(context: Context, responses: Type[]): void {
  const { ruleSources } = context;
  const scope: RuleScope = {
    reporter: context.reporter,
    functions: context.functions,
    value: (name, member) => lookUpValue(context, name, member),
    enum: (name) => lookUpEnum(context, name),
    isDamaged: (struct) => context.damaged.has(struct),
  };
  const memo = new RuleMemo(scope);
  const longRules = new Set<string>();
  // Every use of a named type or a generic has its own code for a rule.
  const isAffordable = ({ text, spanAt }: RuleSource): boolean => {
    if (text.length <= limits.shortRule) return !context.isOverspent;
    if (!longRules.has(text)) return !!longRules.add(text);
    return context.spend("copiedRules", text.length, spanAt(0, text.length));
  };
  const compile = (owner: Type | Struct | Oneof, subject: Type): Rule[] => {
    const rules =
      ruleSources.get(owner)?.map((source) => (isAffordable(source) ? memo.compile(source, subject) : undefined)) ?? [];
    ruleSources.delete(owner);
    return rules.filter((rule) => rule !== undefined);
  };
  const compileType = (type: Type): void => {
    if (type.rules && ruleSources.has(type)) type.rules = compile(type, type);
    if (type.alias) compileType(type.alias.type);
    if (type.kind === "foreign") compileType(type.declared);
    if ("element" in type) compileType(type.element);
  };

  const compileField = (field: Field): void => {
    compileType(field.type);
    checkExample(context, field);
  };

  for (const type of [...context.types.values(), ...responses]) compileType(type);
  for (const [declaration, embedded] of context.embedded) {
    for (const field of declaration.fields) compileField(field);
    const own = compile(declaration, { kind: "struct", declaration });
    const inherits = embedded.some((struct) => struct.rules.length);
    declaration.rules = inherits ? [...new Set([...embedded.flatMap((struct) => struct.rules), ...own])] : own;
  }
  for (const declaration of context.oneofs.keys()) {
    for (const member of declaration.fields) compileField(member);
    declaration.rules = compile(declaration, { kind: "oneof", declaration });
  }
}
