import { stronglyConnected } from "../../common/graph.js";
import { zeroIsUnset, type Field, type Oneof, type Struct } from "../../model/declarations.js";
import { leafOf, type Type } from "../../model/types.js";
import { compositeOf } from "../../model/walk.js";

/** The type as TypeScript sees it: a foreign Go type is the one that the field declares. */
export function seen(type: Type): Type {
  if (type.kind === "foreign") return { ...withoutRules(seen(type.declared)), rules: type.rules, alias: type.alias };
  if (!("element" in type)) return type;
  const element = seen(type.element);
  return element === type.element ? type : { ...type, element };
}

/** Go cannot run the rules inside a foreign value, so no target does. */
function withoutRules(type: Type): Type {
  return "element" in type
    ? { ...type, rules: undefined, element: withoutRules(type.element) }
    : { ...type, rules: undefined };
}

export function propertyOf({ hidden, name, wireName }: Field): string {
  return hidden ? name : wireName;
}

/** Whether a decoded value may lack the property. */
export function isOptionalProperty({ type, required, default: value }: Field): boolean {
  return type.kind === "optional" || (zeroIsUnset(seen(type)) && !required && !value);
}

const exactness = new WeakMap<Struct | Oneof, boolean>();

/** Whether a value can hold a number that JSON.parse would round. Each struct is looked at once, however many rpcs reach it. */
export function needsExactNumbers(type: Type): boolean {
  const heldBy = (each: Type): Struct | Oneof | undefined => compositeOf(leafOf(seen(each)));
  const unknownIn = (types: Type[]): (Struct | Oneof)[] =>
    types.map(heldBy).filter((held): held is Struct | Oneof => !!held && !exactness.has(held));
  const needs = (each: Type): boolean => isExact(each) || !!exactness.get(heldBy(each)!);
  for (const group of stronglyConnected(unknownIn([type]), ({ fields }) =>
    unknownIn(fields.map((field) => field.type)),
  )) {
    const verdict = group.some(({ fields }) => fields.some((field) => needs(field.type)));
    for (const composite of group) exactness.set(composite, verdict);
  }
  return needs(type);
}

function isExact(type: Type): boolean {
  const leaf = leafOf(type);
  if (leaf.kind === "foreign") return isExact(leaf.declared);
  return leaf.kind === "any" || (leaf.kind === "int" && !!leaf.bigint);
}
