import type { ArithmeticOperator, ComparisonOperator } from "../model/rules.js";
import type { Excerpt } from "./source.js";

/** Offsets in the rule's text. */
export interface Range {
  start: number;
  end: number;
}

export interface Word extends Range {
  text: string;
}

export type Expression = Range &
  (
    | { kind: "subject"; path: Word[] }
    | { kind: "name"; name: Word; member?: Word }
    | { kind: "int"; value: bigint }
    | { kind: "float"; value: number }
    | { kind: "string"; value: Excerpt }
    | { kind: "bool"; value: boolean }
    | { kind: "nil" }
    | { kind: "not"; operand: Expression }
    | { kind: "negate"; operand: Expression }
    | { kind: "arithmetic"; operator: ArithmeticOperator; left: Expression; right: Expression }
    | { kind: "compare"; operator: ComparisonOperator; left: Expression; right: Expression }
    | { kind: "in"; operand: Expression; choices: Expression[] }
    | { kind: "logic"; operator: "&&" | "||"; operands: Expression[] }
    | { kind: "call"; name: Word; arguments: Expression[] }
  );

export type ExpressionOf<Kind extends Expression["kind"]> = Extract<Expression, { kind: Kind }>;
