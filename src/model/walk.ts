import type { Oneof, Struct } from "./declarations.js";
import type { CustomFunction, Rule } from "./rules.js";
import { leafOf, type Type } from "./types.js";

export function compositeOf(type: Type): Struct | Oneof | undefined {
  return type.kind === "struct" || type.kind === "oneof" ? type.declaration : undefined;
}

/** The structs and oneofs that values of these types can hold, at any depth. */
export function reachableFrom(types: Iterable<Type>): Set<Struct | Oneof> {
  const found = new Set<Struct | Oneof>();
  const add = (type: Type): void => {
    const leaf = leafOf(type);
    if (leaf.kind === "foreign") add(leaf.declared);
    else if (compositeOf(leaf)) found.add(compositeOf(leaf)!);
  };
  for (const type of types) add(type);
  for (const composite of found) for (const field of composite.fields) add(field.type);
  return found;
}

/** The type, its element, that one's element, and so on. */
export function layersOf(type: Type): Type[] {
  return "element" in type ? [type, ...layersOf(type.element)] : [type];
}

export function isValidated(type: Type): boolean {
  return !!(type.rules?.length || compositeOf(type)?.validated) || ("element" in type && isValidated(type.element));
}

/** The custom functions that the rules of these types call, without those of the types that they hold. */
export function functionsCalledBy(composites: Iterable<Struct | Oneof>): CustomFunction[] {
  const called = new Set<CustomFunction>();
  const add = ({ calls }: Rule): void => calls.forEach((each) => called.add(each));
  for (const { fields, rules } of composites) {
    for (const { type } of fields) for (const layer of layersOf(type)) layer.rules?.forEach(add);
    rules.forEach(add);
  }
  return [...called];
}
