import type { Span } from "../common/source-file.js";
import type { Enum, Field, Value } from "./declarations.js";
import type { Type } from "./types.js";

export interface Rule {
  source: string;
  /** What a caller is told when the rule fails. */
  message: string;
  condition: Condition;
  /** The type of `$`. A struct also has the rules of those it embeds, whose subject is the embedded one. */
  subject: Type;
  /** The rule is skipped unless all of these are set. */
  skipUnlessSet: Access[];
  /** The rule fails if one of these is not supplied. */
  calls: CustomFunction[];
  /** It has arithmetic, which fails the rule on overflow or division by zero. */
  canFault: boolean;
}

/** A function that the user supplies. It returns a bool. */
export interface CustomFunction {
  name: string;
  parameters: Type[];
  /** Its first call. */
  span: Span;
}

/** `$`, or `$.a.b`. Every `?` on the way is known to be set, and `type` is without its own. */
export interface Access {
  kind: "access";
  path: Field[];
  type: Type;
}

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%";
export type ComparisonOperator = "==" | "!=" | "<" | "<=" | ">" | ">=";
export type Format = "Email" | "URL" | "UUID" | "IP";

/** Operands of one operation have one type: the checker puts in every conversion, and folds constants. */
export type Operand =
  | Access
  | { kind: "literal"; value: Value; type: Type }
  | { kind: "convert"; operand: Operand; type: Type }
  | { kind: "arithmetic"; operator: ArithmeticOperator; left: Operand; right: Operand; type: Type }
  | { kind: "length"; unit: "codePoints" | "bytes" | "elements"; operand: Operand; type: Type }
  | { kind: "condition"; condition: Condition; type: Type };

export type Condition =
  | { kind: "constant"; value: boolean }
  | { kind: "all" | "some"; conditions: Condition[] }
  | { kind: "not"; condition: Condition }
  /** The last step of the access is set; those before it are known to be. */
  | { kind: "isSet"; access: Access }
  | { kind: "isTrue"; operand: Operand }
  | { kind: "compare"; operator: ComparisonOperator; left: Operand; right: Operand }
  | { kind: "in"; operand: Operand; choices: Operand[] }
  /** `pattern` means the same to RE2 and to JavaScript with the `u` flag. */
  | { kind: "match"; operand: Operand; pattern: string }
  | { kind: "text"; test: "contains" | "startsWith" | "endsWith"; operand: Operand; part: Operand }
  | { kind: "hasElement"; operand: Operand; element: Operand }
  | { kind: "unique"; operand: Operand }
  /** The operand is of that enum, or an int. */
  | { kind: "isMember"; operand: Operand; declaration: Enum }
  | { kind: "format"; format: Format; operand: Operand }
  | { kind: "custom"; function: CustomFunction; arguments: Operand[] };

/**
 * `len(text) <= limit` or `len(text) >= limit`, in code points. A string's size in memory settles most such
 * comparisons, so a target need not count.
 */
export function lengthBound(node: Condition): { text: Operand; limit: bigint; isUpper: boolean } | undefined {
  if (node.kind !== "compare" || node.operator === "==" || node.operator === "!=") return undefined;
  const { operator, left, right } = node;
  if (left.kind !== "length" || left.unit !== "codePoints" || right.kind !== "literal") return undefined;
  // A named const stays in the code, for its reader.
  if (right.value.kind !== "int" || right.value.from) return undefined;
  const limit = right.value.value + { "<": -1n, "<=": 0n, ">=": 0n, ">": 1n }[operator];
  return limit >= 0n && limit < 2n ** 28n
    ? { text: left.operand, limit, isUpper: operator.startsWith("<") }
    : undefined;
}
