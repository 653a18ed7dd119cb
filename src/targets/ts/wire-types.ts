import { zeroIsUnset, type Field } from "../../model/declarations.js";
import { leafOf, type Type } from "../../model/types.js";
import { reachableFrom } from "../../model/walk.js";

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

/** Whether a value can hold a number that JSON.parse would round. */
export function needsExactNumbers(type: Type): boolean {
  return isExact(type) || [...reachableFrom([type])].some(({ fields }) => fields.some((field) => isExact(field.type)));
}

function isExact(type: Type): boolean {
  const leaf = leafOf(type);
  if (leaf.kind === "foreign") return isExact(leaf.declared);
  return leaf.kind === "any" || (leaf.kind === "int" && !!leaf.bigint);
}
