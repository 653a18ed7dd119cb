import { limits } from "../common/limits.js";
import type { Field, Struct } from "./declarations.js";
import { withoutOptional, type Type } from "./types.js";
import { layersOf, reachableFrom } from "./walk.js";

/** A `config` definition. Its struct is among the declarations, like any other. */
export interface Config {
  struct: Struct;
  envPrefix: string;
}

/** How a field is filled from configuration. Every field that a config holds, at any depth, has one. */
export interface Setting {
  /** Below the key of the struct that has the field. */
  key: string;
  /** As text, in which `${...}` is still to be expanded. */
  default?: string;
  /** The user's function that cuts a text into a list's elements. */
  splitter?: string;
  dynamic: boolean;
}

/** A setting at its whole key. A list or a map is one; so is a struct that holds itself, or has a text as its default. */
export interface KeyedSetting {
  key: string;
  field: Field;
  /** The struct fields above it, from the config's own. */
  sections: Field[];
  dynamic: boolean;
  secret: boolean;
  /** Loading fails without it. */
  isNeeded: boolean;
}

/** The settings of a struct in their order, with those of its sections in place. */
export function* settingsOf(struct: Struct, sections: Field[] = [], open = [struct]): Generator<KeyedSetting> {
  for (const field of struct.fields) {
    const path = [...sections, field];
    const type = withoutOptional(field.type);
    const isSection = type.kind === "struct" && type.declaration.fields.length > 0 && !field.setting!.default;
    if (isSection && !open.includes(type.declaration) && open.length < limits.typeNesting) {
      yield* settingsOf(type.declaration, path, [...open, type.declaration]);
      continue;
    }
    yield {
      key: path.map(({ setting }) => setting!.key).join("."),
      field,
      sections,
      dynamic: isDynamic(path),
      secret: path.some(({ secret }) => secret),
      isNeeded: field.setting!.default === undefined && path.every(({ type }) => type.kind !== "optional"),
    };
  }
}

/** A `?` section comes and goes as a whole, so a mark below it has no effect. */
function isDynamic(path: Field[]): boolean {
  const first = path.find(({ setting, type }) => setting!.dynamic || type.kind === "optional");
  return !!first?.setting!.dynamic;
}

/** Each `${name}` or `${name:default}` in a text, at any depth. `start` is that of the name. */
export function referencesIn(text: string): { name: string; start: number; hasDefault: boolean }[] {
  return Array.from(text.matchAll(/(?<=(?<!\$)\$\{)([\w.[\]-]+)([:}])/g), ({ 1: name, 2: end, index }) => ({
    name: name!,
    start: index,
    hasDefault: end === ":",
  }));
}

export function variableOf({ envPrefix }: Config, key: string): string {
  return envPrefix + key.replace(/[^A-Za-z0-9]/g, "_").toUpperCase();
}

/** The configs' structs, and all that they hold. */
export function structsIn(configs: Config[]): Struct[] {
  const roots = configs.map(({ struct }): Type => ({ kind: "struct", declaration: struct }));
  return [...reachableFrom(roots)].filter((composite) => composite.kind === "struct");
}

/** The names of the splitters that the configs call. */
export function splittersIn(configs: Config[]): string[] {
  return [
    ...new Set(structsIn(configs).flatMap(({ fields }) => fields.flatMap(({ setting }) => setting!.splitter ?? []))),
  ];
}

/** The name under which a user may register a converter for this use of a type. */
export function converterNameOf(type: Type): string | undefined {
  if (type.kind === "optional") return undefined;
  return type.alias?.name ?? (type.kind === "struct" || type.kind === "enum" ? type.declaration.name : undefined);
}

/** The types that can have a converter, by that name. */
export function convertiblesIn(configs: Config[]): Map<string, Type> {
  const types = structsIn(configs).flatMap(({ fields }) => fields.flatMap(({ type }) => layersOf(type)));
  return new Map(
    types.flatMap((type) =>
      converterNameOf(type) ? [[converterNameOf(type)!, type.alias?.type ?? type] as const] : [],
    ),
  );
}
