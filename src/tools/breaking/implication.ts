import type { Json } from "../../common/json.js";
import { constraintsOf, type Bound, type Constraints } from "../../model/constraints.js";
import type { Field, Value } from "../../model/declarations.js";
import { scalarOf } from "../../model/json-values.js";
import type { Condition, Operand, Rule } from "../../model/rules.js";
import { parseTime } from "../../model/time.js";
import { withoutOptional, type Type } from "../../model/types.js";
import { isSureToHold } from "../../model/verdicts.js";
import { wholeRangeOf } from "./scalars.js";

/** What is known of a value. */
export interface Premises {
  rules: Rule[];
  /** Absent for the rules of a struct. */
  type?: Type;
  /** Gives the two versions of a field one name. */
  nameOf: (field: Field) => string;
}

/** Whether every value that meets the premises is proved to meet the rule, which is one of `holder`. */
export function follows(rule: Rule, premises: Premises, holder?: Type): boolean {
  const keyOf = (node: Condition | Operand): string => keyFor(node, premises.nameOf);
  const guardsOf = ({ skipUnlessSet }: Rule): string[] => skipUnlessSet.filter(({ path }) => path.length).map(keyOf);
  // A premise that is skipped while the rule runs says nothing.
  const rules = premises.rules.filter((each) => guardsOf(each).every((guard) => guardsOf(rule).includes(guard)));
  const { type } = premises;

  const proves = (facts: Condition[], goal: Condition): boolean => {
    if (facts.some((fact) => keyOf(fact) === keyOf(goal) || tightens(fact, goal, keyOf))) return true;
    if (goal.kind === "all") return goal.conditions.every((each) => proves(facts, each));
    if (goal.kind === "constant") return goal.value;
    if (goal.kind === "some" && goal.conditions.some((each) => proves(facts, each))) return true;
    if (
      type &&
      provesOfValue(
        type,
        facts.map((condition) => ({ ...rule, condition })),
        { ...rule, condition: goal },
      )
    )
      return true;
    // The other facts are left out of each case, so that the work stays polynomial.
    return facts.some((fact) => fact.kind === "some" && fact.conditions.every((each) => proves(partsOf(each), goal)));
  };
  const facts = rules.flatMap(({ condition }) => partsOf(condition));
  if (!proves(facts, rule.condition)) return false;
  if (type?.kind !== "optional") return true;
  return holdsWhenUnset(rule, holder ?? type) || rules.some((each) => !holdsWhenUnset(each, type));
}

export function holdsWhenUnset(rule: Rule, type: Type): boolean {
  const mentionsNil = (node: Condition): boolean =>
    node.kind === "isSet" ||
    (node.kind === "not" && mentionsNil(node.condition)) ||
    ("conditions" in node && node.conditions.some(mentionsNil));
  // Each test that reads an unset value is false.
  const holds = (node: Condition): boolean => {
    if (node.kind === "not") return !holds(node.condition);
    if ("conditions" in node) return node.conditions[node.kind === "all" ? "every" : "some"](holds);
    return node.kind === "constant" && node.value;
  };
  const isOfElement = type.kind === "optional" && !!type.element.rules?.includes(rule);
  return isOfElement || rule.skipUnlessSet.length > 0 || !mentionsNil(rule.condition) || holds(rule.condition);
}

/** Whether a condition is proved to take this value, or without one the type's zero. */
export function takesValue(condition: Condition, type: Type, value?: Json): boolean {
  if (condition.kind === "all") return condition.conditions.every((each) => takesValue(each, type, value));
  return (condition.kind === "unique" && value === undefined) || isSureToHold(condition, type, value);
}

function partsOf(condition: Condition): Condition[] {
  return condition.kind === "all" ? condition.conditions.flatMap(partsOf) : [condition];
}

/** Equal for two expressions that mean the same, whatever their consts, types and fields are called. */
function keyFor(node: Condition | Operand, nameOf: Premises["nameOf"]): string {
  return JSON.stringify(node, (key, part: unknown) => {
    if (key === "type") return undefined;
    if (key === "path") return (part as Field[]).map(nameOf);
    if (key === "function") return (part as { name: string }).name;
    if (typeof part !== "object" || !part || !("kind" in part)) return part;
    const inner = part as Condition | Operand;
    if (inner.kind === "literal") return `${inner.value.kind === "string" ? '"' : ""}${magnitudeOf(inner.value)}`;
    // A quotient depends on the type that it is worked out in.
    if (inner.kind === "arithmetic") return { ...inner, in: inner.type.kind };
    if (inner.kind !== "isMember") return inner;
    // The members of a value's own enum are compared with the enum.
    const isOwn = inner.operand.type.kind === "enum";
    return { ...inner, declaration: isOwn ? undefined : inner.declaration.members.map(({ value }) => value) };
  });
}

function magnitudeOf(value: Value): boolean | number | bigint | string {
  return value.kind === "enum" ? value.member.value : value.kind === "time" ? parseTime(value.value)! : value.value;
}

/** `a < 5` proves `a <= 9`, whatever `a` is. */
function tightens(fact: Condition, goal: Condition, keyOf: (operand: Operand) => string): boolean {
  const [known, wanted] = [limitOf(fact), limitOf(goal)];
  if (!known || !wanted || known.isUpper !== wanted.isUpper || keyOf(known.operand) !== keyOf(wanted.operand))
    return false;
  return isTighter(known, wanted, known.isUpper);
}

function limitOf(node: Condition): (Bound & { operand: Operand; isUpper: boolean }) | undefined {
  if (node.kind !== "compare" || node.operator === "==" || node.operator === "!=") return undefined;
  const isMirrored = node.left.kind === "literal";
  const [operand, limit] = isMirrored ? [node.right, node.left] : [node.left, node.right];
  if (limit.kind !== "literal") return undefined;
  const value = magnitudeOf(limit.value) as number | bigint;
  return {
    operand,
    value,
    exclusive: node.operator.length === 1,
    isUpper: node.operator.startsWith("<") !== isMirrored,
  };
}

function isTighter(known: Bound | undefined, wanted: Bound | undefined, isUpper: boolean): boolean {
  if (!wanted || !known) return !wanted;
  const [low, high] = isUpper ? [known.value, wanted.value] : [wanted.value, known.value];
  return low < high || (low <= high && (!!known.exclusive || !wanted.exclusive));
}

/** Proves a rule of a single value from its type and its plain limits. */
function provesOfValue(declared: Type, facts: Rule[], goal: Rule): boolean {
  const type = withoutOptional(declared);
  const known = constraintsOf(declared, facts);
  const isClosed =
    type.kind === "enum" && (type.byName || facts.some(({ condition }) => condition.kind === "isMember"));
  const { condition } = goal;
  if (condition.kind === "isMember" && condition.operand.type.kind === "enum" && isClosed) return true;
  const values =
    known.choices?.map((choice) => scalarOf(choice, type)) ??
    (isClosed ? type.declaration.members.map(({ name }) => name) : undefined);
  const subject = withoutOptional(goal.subject);
  if (values) return values.every((value) => isSureToHold(condition, subject, value));

  // Bounds mean the same only to the same kind of value, but an int's also hold for a float.
  if (subject.kind !== type.kind && !(type.kind === "int" && subject.kind === "float")) return false;
  const wanted = constraintsOf(declared, [goal]);
  if (wanted.others.length || wanted.choices || (type.kind === "enum" && hasMemberTest(condition))) return false;
  const range = wholeRangeOf(type);
  if (range && !isTighter(known.min, { value: range.min }, false)) known.min = { value: range.min };
  if (range && !isTighter(known.max, { value: range.max }, true)) known.max = { value: range.max };
  return covers(known, wanted) && (!wanted.isSet || !!known.isSet || declared.kind !== "optional");
}

function hasMemberTest(node: Condition): boolean {
  return node.kind === "isMember" || ("conditions" in node && node.conditions.some(hasMemberTest));
}

function covers(known: Constraints, wanted: Constraints): boolean {
  const rulesOut = (value: Value): boolean => {
    if (known.excluded.some((each) => magnitudeOf(each) === magnitudeOf(value))) return true;
    if (value.kind !== "int" && value.kind !== "float") return false;
    const point = { value: value.value, exclusive: true };
    return isTighter(known.min, point, false) || isTighter(known.max, point, true);
  };
  return (
    isTighter(known.min, wanted.min, false) &&
    isTighter(known.max, wanted.max, true) &&
    // No format takes empty text.
    Math.max(known.minLength ?? 0, known.format ? 1 : 0) >= (wanted.minLength ?? 0) &&
    (known.maxLength ?? Infinity) <= (wanted.maxLength ?? Infinity) &&
    (!wanted.multipleOf || (known.multipleOf ?? 1n) % wanted.multipleOf === 0n) &&
    wanted.patterns.every((pattern) => known.patterns.includes(pattern)) &&
    (!wanted.format || wanted.format === known.format) &&
    (!wanted.unique || !!known.unique) &&
    wanted.excluded.every(rulesOut)
  );
}
