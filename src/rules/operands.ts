import type { Value } from "../model/declarations.js";
import type { ArithmeticOperator, ComparisonOperator, Operand } from "../model/rules.js";
import { parseDuration, parseTime } from "../model/time.js";
import { boolType, errorType, fitsWidth, floatType, intType, isScalar, stringType, type Type } from "../model/types.js";

/** Stands for an operand whose fault has been reported. */
export const faulty: Operand = { kind: "access", path: [], type: errorType };

export function isFaulty(...operands: Operand[]): boolean {
  return operands.some((operand) => operand.type.kind === "error");
}

export function literal(value: Value): Operand {
  const plain = { bool: boolType, int: intType, float: floatType, string: stringType };
  const type: Type =
    value.kind === "enum"
      ? { kind: "enum", declaration: value.declaration, byName: false }
      : value.kind === "time" || value.kind === "duration"
        ? { kind: value.kind }
        : plain[value.kind];
  return { kind: "literal", value, type };
}

export function isNumeric({ type }: Operand): boolean {
  return type.kind === "int" || type.kind === "float" || type.kind === "enum";
}

/** Whether the type has values beyond int64. */
export function exceedsInt64(type: Type): boolean {
  return type.kind === "int" && (type.width === "uint64" || type.width === "uint");
}

/** Rules see a foreign Go type as the scalar that it is on the wire. */
export function asDeclared(operand: Operand): Operand {
  const { type } = operand;
  const convertible = type.kind === "foreign" && isScalar(type.declared) && type.declared.kind !== "any";
  return convertible ? { kind: "convert", operand, type: type.declared } : operand;
}

/** Converts a number or an enum to `int` or `float`. */
export function toNumber(operand: Operand, kind: "int" | "float"): Operand {
  const { type } = operand;
  if (type.kind === kind && type.width === `${kind}64`) return operand;
  if (operand.kind === "literal" && !operand.value.from) {
    const number = numberOf(operand.value)!;
    return literal(kind === "int" ? { kind, value: BigInt(number) } : { kind, value: Number(number) });
  }
  return { kind: "convert", operand, type: kind === "int" ? intType : floatType };
}

/** The operand's value, if the compiler knows it. */
export function constantOf(operand: Operand): bigint | number | string | boolean | undefined {
  if (operand.kind === "convert") {
    const inner = constantOf(operand.operand);
    return inner !== undefined && operand.type.kind === "float" ? Number(inner) : inner;
  }
  if (operand.kind !== "literal") return undefined;
  const { value } = operand;
  return value.kind === "enum" ? numberOf(value) : value.kind === "time" ? parseTime(value.value) : value.value;
}

function numberOf(value: Value): bigint | number | undefined {
  if (value.kind === "enum") return BigInt(value.member.value);
  return value.kind === "int" || value.kind === "float" ? value.value : undefined;
}

/** Gives the operands one type, so that they can be compared. */
export function unify(operands: Operand[]): Operand[] | undefined {
  const [first] = operands as [Operand];
  const temporal = operands.find(({ type }) => type.kind === "time" || type.kind === "duration")?.type.kind;
  if (temporal) {
    const converted = operands.map((operand) =>
      operand.type.kind === temporal ? operand : toTemporal(operand, temporal),
    );
    return converted.every((operand) => operand !== undefined) ? converted : undefined;
  }
  if (!operands.every(isNumeric)) {
    const comparable = first.type.kind === "string" || first.type.kind === "bool";
    return comparable && operands.every(({ type }) => type.kind === first.type.kind) ? operands : undefined;
  }
  const enums = new Set(operands.flatMap(({ type }) => (type.kind === "enum" ? [type.declaration] : [])));
  if (enums.size > 1) return undefined;
  if (operands.every(({ type }) => type.kind === "enum")) return operands;
  if (operands.some(({ type }) => type.kind === "float")) return operands.map((operand) => toNumber(operand, "float"));

  // Compared with constants that it can hold, a uint64 keeps its whole range.
  const wide = operands.find(({ type }) => exceedsInt64(type));
  const fitsWide = (operand: Operand): boolean => operand === wide || (constantOf(operand) as bigint) >= 0n;
  if (!wide || !operands.every(fitsWide)) return operands.map((operand) => toNumber(operand, "int"));
  return operands.map((operand) =>
    operand === wide ? operand : { ...literal({ kind: "int", value: constantOf(operand) as bigint }), type: wide.type },
  );
}

function toTemporal(operand: Operand, kind: Type["kind"]): Operand | undefined {
  const text = constantOf(operand);
  if (kind === "duration" && text === 0n) return literal({ kind, value: 0n });
  if (typeof text !== "string") return undefined;
  if (kind === "time") return parseTime(text) === undefined ? undefined : literal({ kind, value: text.toUpperCase() });
  const value = parseDuration(text);
  return value === undefined ? undefined : literal({ kind: "duration", value });
}

export function compareConstants<T>(operator: ComparisonOperator, a: T, b: T): boolean {
  return { "==": a === b, "!=": a !== b, "<": a < b, "<=": a <= b, ">": a > b, ">=": a >= b }[operator];
}

/** Gives nothing on overflow. The divisor is not zero. */
export function foldArithmetic(
  operator: ArithmeticOperator,
  a: bigint | number,
  b: bigint | number,
): Value | undefined {
  // JavaScript's operators serve both kinds of number; its types do not.
  const [x, y] = [a, b] as [number, number];
  const results = { "+": () => x + y, "-": () => x - y, "*": () => x * y, "/": () => x / y, "%": () => x % y };
  const value = results[operator]() as bigint | number;
  if (typeof value === "bigint") return fitsWidth(value, "int64") ? { kind: "int", value } : undefined;
  return Number.isFinite(value) ? { kind: "float", value } : undefined;
}
