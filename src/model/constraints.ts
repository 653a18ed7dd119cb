import type { Value } from "./declarations.js";
import type { ComparisonOperator, Condition, Format, Operand, Rule } from "./rules.js";
import { withoutOptional, type Type } from "./types.js";

export interface Bound {
  value: number | bigint;
  /** Only a float's bound is. */
  exclusive?: boolean;
}

/** What a value's rules ask for, as far as plain limits can say it. */
export interface Constraints {
  min?: Bound;
  max?: Bound;
  multipleOf?: bigint;
  /** In code points or elements. */
  minLength?: number;
  maxLength?: number;
  patterns: string[];
  format?: Format;
  choices?: Value[];
  excluded: Value[];
  unique?: boolean;
  /** A `?` value must be set. */
  isSet?: boolean;

  /** The rules that ask for more than the above. */
  others: Rule[];
}

/** The rules of a value and, for a `?`, those of what it holds. */
export function rulesOf(type: Type): Rule[] {
  return [...(type.kind === "optional" ? (type.element.rules ?? []) : []), ...(type.rules ?? [])];
}

export function constraintsOf(type: Type, rules = rulesOf(type)): Constraints {
  const found: Constraints = { patterns: [], excluded: [], others: [] };
  for (const rule of rules) if (!add(found, rule.condition, withoutOptional(type))) found.others.push(rule);
  return found;
}

/** Returns whether the constraints now say all that the condition does. */
function add(found: Constraints, condition: Condition, type: Type): boolean {
  const choices = choicesOf(condition);
  if (choices) {
    found.choices = found.choices?.filter((old) => choices.some((choice) => isSame(old, choice))) ?? choices;
    return true;
  }
  switch (condition.kind) {
    case "constant":
      return condition.value;
    case "all":
      return condition.conditions.map((each) => add(found, each, type)).every(Boolean);
    case "some": {
      // `$ == nil || ...` constrains only a value that is set.
      const rest = condition.conditions.filter((each) => each.kind !== "not" || !isSetTest(each.condition));
      if (rest.length !== 1) return false;
      const { isSet } = found;
      const isComplete = add(found, rest[0]!, type);
      found.isSet = isSet;
      return isComplete;
    }
    case "not": {
      const excluded = choicesOf(condition.condition);
      return !!excluded && exclude(found, excluded);
    }
    case "isSet":
      return isSetTest(condition) && (found.isSet = true);
    case "compare":
      return condition.left.kind === "literal"
        ? addComparison(found, condition.right, mirrored[condition.operator], condition.left.value, type)
        : condition.right.kind === "literal" &&
            addComparison(found, condition.left, condition.operator, condition.right.value, type);
    case "match":
      return isSelf(condition.operand) && !!found.patterns.push(condition.pattern);
    case "text": {
      const { test, operand, part } = condition;
      if (!isSelf(operand) || part.kind !== "literal" || part.value.kind !== "string") return false;
      const text = part.value.value.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
      return !!found.patterns.push(test === "startsWith" ? `^${text}` : test === "endsWith" ? `${text}$` : text);
    }
    case "unique":
      return isSelf(condition.operand) && (found.unique = true);
    case "isMember": {
      const { operand, declaration } = condition;
      if (!isSelf(operand)) return false;
      // An enum is described, and sampled, by its members already.
      if (type.kind === "enum") return true;
      found.choices ??= declaration.members.map(({ value }) => ({ kind: "int", value: BigInt(value) }));
      return true;
    }
    case "format":
      return isSelf(condition.operand) && (found.format ??= condition.format) === condition.format;
    default:
      return false;
  }
}

const mirrored = { "==": "==", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<=" } as const;

const isSetTest = (condition: Condition): boolean => condition.kind === "isSet" && !condition.access.path.length;

function isSelf(operand: Operand): boolean {
  return operand.kind === "convert" ? isSelf(operand.operand) : operand.kind === "access" && !operand.path.length;
}

function isSame(a: Value, b: Value): boolean {
  return a.kind === "enum" ? b.kind === "enum" && a.member === b.member : b.kind !== "enum" && a.value === b.value;
}

/** A time or a duration has many spellings, so no list can name it. */
const isListable = (value: Value): boolean => value.kind !== "time" && value.kind !== "duration";

/** The values of which `$` must be one, if that is all that the condition says. */
function choicesOf(condition: Condition): Value[] | undefined {
  const among = (operand: Operand, choices: Operand[]): Value[] | undefined => {
    const values = choices.flatMap((each) => (each.kind === "literal" && isListable(each.value) ? [each.value] : []));
    return isSelf(operand) && values.length === choices.length ? values : undefined;
  };
  switch (condition.kind) {
    case "isTrue":
      return isSelf(condition.operand) ? [{ kind: "bool", value: true }] : undefined;
    case "in":
      return among(condition.operand, condition.choices);
    case "compare": {
      const { operator, left, right } = condition;
      return operator === "==" ? (among(left, [right]) ?? among(right, [left])) : undefined;
    }
    case "some": {
      const parts = condition.conditions.map(choicesOf);
      return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
    }
    default:
      return undefined;
  }
}

function exclude(found: Constraints, values: Value[]): boolean {
  for (const value of values) {
    if (value.kind === "string" && !value.value) found.minLength ||= 1;
    else found.excluded.push(value);
  }
  return values.every(isListable);
}

function addComparison(
  found: Constraints,
  operand: Operand,
  operator: ComparisonOperator,
  value: Value,
  type: Type,
): boolean {
  if (operator === "!=" && isSelf(operand)) return isListable(value) && exclude(found, [value]);
  if (value.kind !== "int" && value.kind !== "float") return false;
  if (operand.kind === "arithmetic") {
    const { left, right } = operand;
    if (operand.operator !== "%" || operator !== "==" || value.value || !isSelf(left) || found.multipleOf) return false;
    if (right.kind !== "literal" || right.value.kind !== "int" || right.value.value <= 0n) return false;
    found.multipleOf = right.value.value;
    return true;
  }
  if (operand.kind === "length") {
    if (!isSelf(operand.operand) || operand.unit === "bytes" || (operator === "!=" && value.value)) return false;
    const { min, max } = wholeBounds(operator === "!=" ? ">" : operator, value.value);
    if (min) found.minLength = Math.max(found.minLength ?? 0, Number(min.value));
    if (max) found.maxLength = Math.max(0, Math.min(found.maxLength ?? Infinity, Number(max.value)));
    return true;
  }
  if (!isSelf(operand) || (type.kind !== "int" && type.kind !== "float")) return false;
  const bound = { value: value.value, exclusive: operator.length === 1 };
  const { min, max } =
    type.kind === "int"
      ? wholeBounds(operator, value.value)
      : operator.startsWith(">")
        ? { min: bound }
        : { max: bound };
  if (min && (!found.min || min.value > found.min.value || (min.value >= found.min.value && min.exclusive)))
    found.min = min;
  if (max && (!found.max || max.value < found.max.value || (max.value <= found.max.value && max.exclusive)))
    found.max = max;
  return true;
}

/** The integers that satisfy a comparison with this limit. */
function wholeBounds(operator: ComparisonOperator, limit: number | bigint): { min?: Bound; max?: Bound } {
  const [floor, ceiling] =
    typeof limit === "bigint" ? [limit, limit] : [BigInt(Math.floor(limit)), BigInt(Math.ceil(limit))];
  return {
    min: operator.startsWith("<") ? undefined : { value: operator === ">" ? floor + 1n : ceiling },
    max: operator.startsWith(">") ? undefined : { value: operator === "<" ? ceiling - 1n : floor },
  };
}

/** Whether a number is within the bounds. */
export function isWithin({ min, max }: Constraints, value: number | bigint): boolean {
  return (
    (!min || (min.exclusive ? value > min.value : value >= min.value)) &&
    (!max || (max.exclusive ? value < max.value : value <= max.value))
  );
}
