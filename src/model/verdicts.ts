import type { Json } from "../common/json.js";
import { rulesOf } from "./constraints.js";
import type { Value } from "./declarations.js";
import type { Condition, Operand, Rule } from "./rules.js";
import { parseDuration, parseTime } from "./time.js";
import { withoutOptional, type Type } from "./types.js";

/** A time, a duration and an enum are numbers here. Of a container or of bytes, only the length is known. */
type Known = boolean | number | bigint | string | { length: number };

/**
 * A rule that is sure to refuse this value, which is spelt as in JSON; without one, the type's zero. Rules that need
 * arithmetic or a function of the user's are not judged.
 */
export function ruleBrokenBy(declared: Type, value?: Json): Rule | undefined {
  const subject = knownOf(withoutOptional(declared), value);
  return subject === undefined
    ? undefined
    : rulesOf(declared).find(({ condition }) => verdictOf(condition, subject) === false);
}

/** Whether a condition is sure to hold for this value, which is given as to `ruleBrokenBy`. */
export function isSureToHold(condition: Condition, declared: Type, value?: Json): boolean {
  const subject = knownOf(withoutOptional(declared), value);
  return subject !== undefined && verdictOf(condition, subject) === true;
}

function knownOf(type: Type, value: Json | undefined): Known | undefined {
  switch (type.kind) {
    case "bool":
      return (value ?? false) as boolean;
    case "int":
    case "float":
      return (value ?? 0) as number | bigint;
    case "string":
      return (value ?? "") as string;
    case "time":
      return parseTime((value ?? "0001-01-01T00:00:00Z") as string);
    case "duration":
      return parseDuration((value ?? "0") as string);
    case "enum":
      return type.declaration.members.find(({ name }) => name === value)?.value ?? ((value ?? 0) as bigint);
    case "bytes":
      return value === undefined ? { length: 0 } : undefined;
    case "list":
    case "map":
      return { length: Object.keys(value ?? {}).length };
    default:
      return undefined;
  }
}

function literalOf(value: Value): Known | undefined {
  return value.kind === "enum" ? value.member.value : value.kind === "time" ? parseTime(value.value) : value.value;
}

function valueOf(operand: Operand, subject: Known): Known | undefined {
  switch (operand.kind) {
    case "access":
      return operand.path.length ? undefined : subject;
    case "literal":
      return literalOf(operand.value);
    case "convert":
      return valueOf(operand.operand, subject);
    case "length": {
      const inner = valueOf(operand.operand, subject);
      if (typeof inner !== "string") return typeof inner === "object" ? inner.length : undefined;
      return operand.unit === "bytes" ? new TextEncoder().encode(inner).length : [...inner].length;
    }
    default:
      return undefined;
  }
}

/** Gives nothing if it cannot tell. */
function verdictOf(condition: Condition, subject: Known): boolean | undefined {
  const among = (verdicts: (boolean | undefined)[], decisive: boolean): boolean | undefined =>
    verdicts.includes(decisive) ? decisive : verdicts.includes(undefined) ? undefined : !decisive;
  const value = "operand" in condition ? valueOf(condition.operand, subject) : undefined;
  switch (condition.kind) {
    case "constant":
      return condition.value;
    case "all":
    case "some":
      return among(
        condition.conditions.map((each) => verdictOf(each, subject)),
        condition.kind === "some",
      );
    case "not": {
      const verdict = verdictOf(condition.condition, subject);
      return verdict === undefined ? verdict : !verdict;
    }
    case "isSet":
      return condition.access.path.length ? undefined : true;
    case "isTrue":
      return value as boolean | undefined;
    case "compare": {
      const [a, b] = [valueOf(condition.left, subject), valueOf(condition.right, subject)];
      if (a === undefined || b === undefined) return undefined;
      const isEqual = a <= b && a >= b;
      return { "==": isEqual, "!=": !isEqual, "<": a < b, "<=": a <= b, ">": a > b, ">=": a >= b }[condition.operator];
    }
    case "in":
      return among(
        condition.choices.map((right) =>
          verdictOf({ kind: "compare", operator: "==", left: condition.operand, right }, subject),
        ),
        true,
      );
    case "isMember":
      return value === undefined ? value : condition.declaration.members.some((each) => each.value === Number(value));
    case "match":
      // A long text could keep a slow pattern busy for ever.
      return typeof value === "string" && value.length <= 20
        ? new RegExp(condition.pattern, "u").test(value)
        : undefined;
    case "text": {
      const part = valueOf(condition.part, subject);
      if (typeof value !== "string" || typeof part !== "string") return undefined;
      return value[condition.test === "contains" ? "includes" : condition.test](part);
    }
    case "format":
      return value === "" ? false : undefined;
    default:
      return undefined;
  }
}
