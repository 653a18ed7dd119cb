import { code } from "../../diagnostics/catalogue/entry.js";
import { constraintsOf, rulesOf } from "../../model/constraints.js";
import { isZeroValue, zeroIsUnset, type Field } from "../../model/declarations.js";
import { scalarOf, type Scalar } from "../../model/json-values.js";
import type { Rule } from "../../model/rules.js";
import { parseTime } from "../../model/time.js";
import { isFile, withoutOptional } from "../../model/types.js";
import { ruleBrokenBy } from "../../model/verdicts.js";
import { between, byAge, mapBoth, oneSided, type Both, type Finding, type Flow, type Site } from "./flow.js";
import { holdsWhenUnset, takesValue } from "./implication.js";
import type { Reading } from "./reading.js";
import { describeSlot, wholeBody, type Slot } from "./slots.js";

const isOptional = ({ type }: Field): boolean => type.kind === "optional";
const isNeeded = ({ required, type }: Field): boolean => required || type.kind === "oneof";
const defaultOf = (field: Field): Scalar | undefined => field.default && scalarOf(field.default, field.type);

/** Reports a value that the writer can leave out, if the reader then fails or takes it for another. */
export function comparePresence(reading: Reading, slots: Both<Slot>): void {
  const { flow } = reading;
  const fields = mapBoth(slots, ({ field }) => field);
  const { writer, reader } = fields;
  const name = code(byAge(flow, fields).now.name);
  const report = (kind: Finding["code"], ifOld: string, ifNew: string, effect: string, hint?: string): void => {
    const change = `${name} ${flow.writerIs === "old" ? ifOld : ifNew}`;
    reading.report({ code: kind, ...between(flow, fields), change, effect, hint });
  };
  // Credentials are judged by their schemes.
  if (slots.writer.medium === "path" || reader.auth) return;

  // A pointer's `go.type` makes even a required field optional.
  const canBeUnset = isOptional(writer) && !writer.required && !(flow.isStrict && constraintsOf(writer.type).isSet);
  const canBeAbsent = canLeaveOut(flow, slots.writer);
  const isSentAnyway = !flow.isGenerated && !canLeaveOut({ ...flow, isGenerated: true }, slots.writer);
  const who = isSentAnyway && !canBeUnset ? `${flow.writer} that is not generated` : flow.writer;
  const absence = mapBoth(fields, absenceOf);
  if (isNeeded(reader)) {
    if (canBeUnset || canBeAbsent)
      report(
        "breaking-presence",
        "is now required",
        "can now be absent",
        `${flow.reader} fails if ${who} leaves it out`,
      );
  } else if (canBeUnset && !isOptional(reader)) {
    const effect = `${flow.reader} reads ${absence.reader} where ${flow.writer} means unset`;
    report("breaking-presence", "can no longer be unset", "can now be unset", effect);
  } else if (writer.tristate && !reader.tristate) {
    const effect = `${flow.reader} takes null for absent`;
    report("breaking-presence", "is no longer `tristate`", "is now `tristate`", effect);
  } else if (reader.tristate && !writer.tristate && canBeUnset && writer.whenEmpty === "write") {
    const effect = `${flow.writer} writes null for unset, which ${flow.reader} tells from absent`;
    report("breaking-presence", "is now `tristate`", "is no longer `tristate`", effect);
  } else if (canBeAbsent && !meanTheSame(fields)) {
    const { old, now } = byAge(flow, absence);
    const change = `is ${now} when absent, and was ${old}`;
    report("breaking-default", change, change, `${flow.reader} reads another value if ${who} leaves it out`);
  }
}

function canLeaveOut({ isGenerated, isStrict }: Flow, { field, medium }: Slot): boolean {
  const { type } = field;
  if (type.kind === "oneof") return false;
  if (isStrict && !isOptional(field) && ruleBrokenBy(type, defaultOf(field))) return false;
  if (isStrict && constraintsOf(type).isSet && !field.default) return false;
  if (field.required) return false;
  if (!isGenerated || field.whenEmpty === "omit" || type.kind === "any" || (zeroIsUnset(type) && !field.default))
    return true;
  // A client sends only the parameters that it is given. A server sends a header unless that would be empty.
  return medium !== "json" && (isStrict || ["optional", "string", "bytes", "list"].includes(type.kind));
}

/** What a field holds when it is absent, as a message has it. */
function absenceOf(field: Field): string {
  const { type, default: value } = field;
  if (value?.kind === "enum") return code(value.member.name);
  if (value && (isOptional(field) || !isZeroValue(value)))
    return code(value.kind === "string" ? JSON.stringify(value.value) : String(defaultOf(field)));
  if (isOptional(field) || zeroIsUnset(type)) return "unset";
  const zero = type.kind === "enum" && type.declaration.members.find((member) => member.value === 0);
  return zero ? code(zero.name) : "its zero value";
}

function meanTheSame(fields: Both<Field>): boolean {
  const { writer, reader } = mapBoth(fields, (field) => {
    const { default: value, type } = field;
    const inner = withoutOptional(type);
    if (isOptional(field) && !value) return "unset";
    if (inner.kind === "enum" && inner.byName) {
      const name = defaultOf(field) ?? inner.declaration.members.find((member) => member.value === 0)?.name;
      return name === undefined ? "zero" : `=${name}`;
    }
    if (!value || isZeroValue(value)) return "zero";
    return `=${value.kind === "time" ? parseTime(value.value) : defaultOf(field)}`;
  });
  // A writer that has no default and does not omit zero says nothing by leaving a field out.
  const isUnsaid = !fields.writer.default && !isOptional(fields.writer) && fields.writer.whenEmpty === "write";
  return writer === reader || (isUnsaid && !fields.reader.default && !isEnumPair(fields));
}

const isEnumPair = ({ writer, reader }: Both<Field>): boolean =>
  writer.type.kind === "enum" && reader.type.kind === "enum" && writer.type.byName && reader.type.byName;

/** Reports a field that the reader has and the writer never writes. */
export function reportUnwritten(reading: Reading, slot: Slot, owners: Both<Site>): void {
  const { flow } = reading;
  const { field, keys } = slot;
  const place = oneSided(flow, "reader", field, owners);
  if (field.auth) return;
  if (flow.writerIs === "new") {
    if (!keys.length) return;
    const isHarmless = isOptional(field) && !field.default && !(flow.isStrict && faultOfAbsence(field, true, true));
    return reading.report({
      code: isHarmless ? "dropped-field" : "breaking-presence",
      ...place,
      change: `${code(field.name)} no longer travels as ${describeSlot(slot)}`,
      effect: `${flow.reader} ${isNeeded(field) ? "fails without it" : `always reads it as ${absenceOf(field)}`}`,
      hint: describeSlot(slot).includes("gRPC")
        ? "keep the field; to rename it, restore the lock, rename it there too, and only then generate"
        : isHarmless
          ? undefined
          : "keep the field, and mark it `deprecated`",
    });
  }
  const fault = faultOfAbsence(field, keys.length > 0, flow.isStrict);
  if (!fault) return;
  const name = slot.place === wholeBody ? `the body ${code(field.name)}` : code(field.name);
  reading.report({
    code: "condition" in fault ? "breaking-rule" : "breaking-presence",
    ...place,
    change:
      "condition" in fault
        ? `${name} is new, and ${code(fault.source)} may refuse its absence`
        : `${name} is new, and ${fault === field ? "" : `its ${code(fault.name)} is `}required`,
    effect: `${flow.writer} never sends it`,
    hint: "make it `?`, or give it a default that its rules take",
  });
}

/** The field or the rule that can fail if this field is absent. An absent struct is `{}`. */
function faultOfAbsence(
  field: Field,
  travels: boolean,
  runsRules: boolean,
  seen = new Set<object>(),
): Field | Rule | undefined {
  const { type } = field;
  if (isNeeded(field) && (travels || isFile(type))) return field;
  const takes = (rule: Rule): boolean =>
    isOptional(field) && !field.default
      ? holdsWhenUnset(rule, type)
      : takesValue(rule.condition, type, defaultOf(field));
  const broken = runsRules ? rulesOf(type).find((rule) => !takes(rule)) : undefined;
  if (broken || type.kind !== "struct" || seen.has(type.declaration)) return broken;
  const { fields, rules } = type.declaration;
  seen.add(type.declaration);
  for (const inner of fields) {
    const fault = faultOfAbsence(inner, !inner.hidden, runsRules, seen);
    if (fault) return fault;
  }
  return runsRules ? rules.find((rule) => !isSkippedWithout(rule, fields)) : undefined;
}

/** Whether a struct's rule never runs while these of its fields are absent. */
export function isSkippedWithout({ skipUnlessSet }: Rule, absent: Field[]): boolean {
  return skipUnlessSet.some(
    ({ path: [first] }) => first && absent.includes(first) && isOptional(first) && !first.default,
  );
}
