import type { Oneof, Struct } from "./declarations.js";
import { leafOf, type Type } from "./types.js";

export function compositeOf(type: Type): Struct | Oneof | undefined {
  return type.kind === "struct" || type.kind === "oneof" ? type.declaration : undefined;
}

/** The structs and oneofs that values of these types can hold, at any depth. */
export function reachableFrom(types: Iterable<Type>): Set<Struct | Oneof> {
  const found = new Set<Struct | Oneof>();
  const add = (type: Type): void => {
    const composite = compositeOf(leafOf(type));
    if (composite) found.add(composite);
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
  return layersOf(type).some((layer) => layer.rules?.length || compositeOf(layer)?.validated);
}
