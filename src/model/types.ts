import type { Enum, NamedType, Oneof, Struct } from "./declarations.js";
import type { Rule } from "./rules.js";

export type IntWidth = "int8" | "int16" | "int32" | "int64" | "int" | "uint8" | "uint16" | "uint32" | "uint64" | "uint";

/** A Go type from another package, given by `go.type`. */
export interface ForeignType {
  importPath: string;
  name: string;
}

export type TypeForm =
  | { kind: "string" }
  | { kind: "bytes" }
  | { kind: "time" }
  | { kind: "duration" }
  | { kind: "any" }
  | { kind: "file" }
  /** A `quoted` value travels inside a JSON string (`json=",string"`). */
  | { kind: "bool"; quoted?: boolean }
  | { kind: "int"; width: IntWidth; bigint?: boolean; quoted?: boolean }
  | { kind: "float"; width: "float32" | "float64"; quoted?: boolean }
  | { kind: "list"; element: Type }
  | { kind: "map"; key: "string" | "int"; element: Type }
  /** `element` is never optional itself. */
  | { kind: "optional"; element: Type }
  | { kind: "enum"; declaration: Enum; byName: boolean }
  | { kind: "struct"; declaration: Struct }
  | { kind: "oneof"; declaration: Oneof }
  /** Go uses `go`; every other target, and the rules, see `declared`. */
  | { kind: "foreign"; go: ForeignType; declared: Type }
  /** Stands for a type whose fault has been reported. No finished model holds one. */
  | { kind: "error" };

/** One use of a type, with everything that annotations and named types add to it. */
export type Type = TypeForm & {
  /** The named type that this use is spelt as. */
  alias?: NamedType;
  /** What a value must satisfy here, besides the rules of its struct or oneof. */
  rules?: Rule[];
  /** Masked in dumps. */
  secret?: boolean;
};

export type TypeOf<Kind extends Type["kind"]> = Extract<Type, { kind: Kind }>;

export const errorType: Type = { kind: "error" };
export const boolType: Type = { kind: "bool" };
export const stringType: Type = { kind: "string" };
export const intType: Type = { kind: "int", width: "int64" };
export const floatType: Type = { kind: "float", width: "float64" };

export function optionalOf(type: Type): Type {
  return type.kind === "optional" || type.kind === "error" ? type : { kind: "optional", element: type };
}

export function withoutOptional(type: Type): Type {
  return type.kind === "optional" ? type.element : type;
}

/** What is left of a type without its lists, maps and `?`. */
export function leafOf(type: Type): Type {
  // Types have many shapes, for which `"element" in type` is slow.
  const { kind } = type;
  return kind === "optional" || kind === "list" || kind === "map" ? leafOf(type.element) : type;
}

export function isFile(type: Type): boolean {
  return leafOf(type).kind === "file";
}

/** Whether a value is written as one piece of text in a parameter or a form. */
export function isScalar(type: Type): boolean {
  const { kind } = withoutOptional(type);
  return kind !== "list" && kind !== "map" && kind !== "struct" && kind !== "oneof" && kind !== "file";
}

/** Whether dialect 2 writes a value as JSON in a query or a form. A list is a repeated key, unless it is an element. */
export function isJsonInText(type: Type, isElement: boolean): boolean {
  return type.kind === "enum"
    ? type.byName
    : ["struct", "oneof", "map"].includes(type.kind) || (type.kind === "list" && isElement);
}

/** `int` and `uint` count as 64 bits wide. */
export function rangeOf(width: IntWidth): { min: bigint; max: bigint } {
  const bits = BigInt(width.replace(/\D/g, "") || 64);
  return width.startsWith("u")
    ? { min: 0n, max: 2n ** bits - 1n }
    : { min: -(2n ** (bits - 1n)), max: 2n ** (bits - 1n) - 1n };
}

export function fitsWidth(value: bigint, width: IntWidth): boolean {
  if (value >= 0n && value <= 127n) return true;
  const { min, max } = rangeOf(width);
  return value >= min && value <= max;
}

/** The type as an author would write it, with named types spelt out. */
export function describeType(type: Type): string {
  switch (type.kind) {
    case "int":
    case "float":
      return type.width === `${type.kind}64` ? type.kind : type.width === "int" ? "Go int" : type.width;
    case "list":
      return `list<${describeType(type.element)}>`;
    case "map":
      return `map<${type.key},${describeType(type.element)}>`;
    case "optional":
      return `${describeType(type.element)}?`;
    case "enum":
    case "struct":
    case "oneof":
      return type.declaration.name;
    case "foreign":
      return `${type.go.importPath}.${type.go.name}`;
    default:
      return type.kind;
  }
}

/** A name made of the type's parts, such as `ListOfOptionalUser`. */
export function wordsOf(type: Type, nameOf: (name: string) => string): string {
  if (type.alias) return nameOf(type.alias.name);
  switch (type.kind) {
    case "list":
      return `ListOf${wordsOf(type.element, nameOf)}`;
    case "map":
      return `MapOf${nameOf(type.key)}And${wordsOf(type.element, nameOf)}`;
    case "optional":
      return `Optional${wordsOf(type.element, nameOf)}`;
    case "foreign":
      return nameOf(type.go.name);
    default:
      return nameOf(describeType(type));
  }
}
