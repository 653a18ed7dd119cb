import { code } from "../../diagnostics/catalogue/entry.js";
import { rulesOf } from "../../model/constraints.js";
import type { Field } from "../../model/declarations.js";
import type { Rule } from "../../model/rules.js";
import { withoutOptional, type Type } from "../../model/types.js";
import { between, byAge, mapBoth, type Both, type Site } from "./flow.js";
import { follows } from "./implication.js";
import { isSkippedWithout } from "./presence.js";
import type { Reading } from "./reading.js";
import type { Pairing } from "./slots.js";

/** Reports a rule of the reader's value that does not follow from the writer's type and rules. */
export function compareValueRules(reading: Reading, types: Both<Type>, sites: Both<Site>): void {
  const rules = mapBoth(types, rulesOf);
  const aliases = mapBoth(types, (type) => type.alias ?? withoutOptional(type).alias);
  for (const rule of rules.reader) {
    if (follows(rule, { rules: rules.writer, type: types.writer, nameOf: ({ wireName }) => wireName }, types.reader))
      continue;
    // A rule of a named type is one cause, however many fields use it.
    const { writer, reader } = aliases;
    const isOfName = writer && reader && rulesOf(reader.type).some(({ source }) => source === rule.source);
    report(reading, rule, isOfName ? { writer, reader } : sites);
  }
}

/** The same for the rules of a struct or a oneof, whose fields have been paired. */
export function compareStructRules(
  reading: Reading,
  holders: Both<{ rules: Rule[] }>,
  sites: Both<Site>,
  pairing: Pairing,
): void {
  const pairs = [...pairing.met, ...pairing.moved];
  const names = new Map(pairs.map(({ writer, reader }) => [reader.field, writer.field.wireName]));
  const absent = pairing.unwritten.map(({ field }) => field);
  const nameOf = (field: Field): string => names.get(field) ?? field.wireName;
  for (const rule of holders.reader.rules) {
    if (isSkippedWithout(rule, absent) || follows(rule, { rules: holders.writer.rules, nameOf })) continue;
    report(reading, rule, sites);
  }
}

function report(reading: Reading, { source }: Rule, sites: Both<Site>): void {
  const { flow } = reading;
  const name = code(byAge(flow, sites).now.name);
  reading.report({
    code: flow.isStrict ? "breaking-rule" : "loosened-rule",
    ...between(flow, sites),
    change:
      flow.writerIs === "old"
        ? `${name} must now satisfy ${code(source)}, which the old rules do not ensure`
        : `${name} is no longer sure to satisfy ${code(source)}`,
    effect: flow.isStrict
      ? `${flow.reader} may refuse what ${flow.writer} sends`
      : `${flow.reader} does not check it, but may expect it`,
  });
}
