import type { SourceFile, Span } from "../common/source-file.js";

export interface Document {
  file: SourceFile;
  definitions: Definition[];
  /** Every comment, in order, whether or not it documents an item. */
  comments: Comment[];
  /** Part of the file could not be read, so a name that seems undefined may be defined there. */
  truncated: boolean;
}

export interface Comment {
  /** With its markers. */
  text: string;
  span: Span;
}

export interface Name {
  text: string;
  span: Span;
}

/** What a line of source can declare: a definition, a field or an enum's member. */
export interface Item {
  span: Span;
  /** The comments directly above it, and those after it on its line. */
  comments: Comment[];
}

export interface StringLiteral {
  kind: "string";
  value: string;
  /** Maps the value's offsets to those after the opening quote, if escapes make them differ. */
  offsets?: number[];
  /** Its fault has been reported, and its value is a guess. */
  broken: boolean;
  span: Span;
}

export interface IntLiteral {
  kind: "int";
  value: bigint;
  span: Span;
}

export type Literal =
  | StringLiteral
  | IntLiteral
  | { kind: "float"; value: number; span: Span }
  | { kind: "bool"; value: boolean; span: Span }
  /** A const, `Enum.MEMBER`, or in an annotation a bare word. */
  | { kind: "reference"; parts: [Name, ...Name[]]; span: Span };

export interface Annotation {
  name: Name;
  value?: Literal;
  span: Span;
}

/** Scalars, `list`, `map` and `stream` are names like any other here. */
export interface TypeRef {
  name: Name;
  arguments: TypeRef[];
  optional: boolean;
  span: Span;
}

/** Without a name it is an embedded struct, or a oneof's member that is named after its type. */
export interface Field extends Item {
  modifier?: Name;
  type: TypeRef;
  name?: Name;
  default?: Literal;
  annotations: Annotation[];
}

export interface EnumMember extends Item {
  name: Name;
  value: IntLiteral;
  annotations: Annotation[];
}

interface NamedDefinition extends Item {
  name: Name;
  annotations: Annotation[];
  /** An item inside was dropped for a syntax fault, so what it lacks is not worth reporting. */
  damaged: boolean;
}

export interface Import extends Item {
  kind: "import";
  path: StringLiteral;
}

export interface Service extends NamedDefinition {
  kind: "service";
}

export interface Const extends NamedDefinition {
  kind: "const";
  type: TypeRef;
  value: Literal;
}

export interface Enum extends NamedDefinition {
  kind: "enum";
  extends: boolean;
  members: EnumMember[];
}

export interface Struct extends NamedDefinition {
  kind: "struct";
  parameters: Name[];
  fields: Field[];
  /** The checker made it from a `Config`. */
  isConfig?: boolean;
}

export interface NamedType extends NamedDefinition {
  kind: "named";
  type: TypeRef;
}

export interface Oneof extends NamedDefinition {
  kind: "oneof";
  fields: Field[];
}

export interface Rpc extends NamedDefinition {
  kind: "rpc";
  keyword: "rpc" | "sse";
  request?: TypeRef;
  response?: TypeRef;
}

export interface Event extends NamedDefinition {
  kind: "event";
  type: TypeRef;
}

export interface Cron extends NamedDefinition {
  kind: "cron";
}

export interface Config extends NamedDefinition {
  kind: "config";
  fields: Field[];
}

/** Text that could not be parsed as a definition. */
export interface Broken extends Item {
  kind: "broken";
  /** The words of its first line, one of which it probably defines. */
  words: string[];
}

export type Definition =
  Import | Service | Const | Enum | Struct | NamedType | Oneof | Rpc | Event | Cron | Config | Broken;

/** The place in the source of a part of a string's value. */
export function spanInString({ span, offsets }: StringLiteral, start: number, end: number): Span {
  const at = (offset: number): number => span.start + 1 + (offsets?.[offset] ?? offset);
  return { file: span.file, start: at(start), end: at(end) };
}

export function sourceOf({ file, start, end }: Span): string {
  return file.text.slice(start, end);
}
