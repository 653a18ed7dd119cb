import type { JsonObject } from "../../common/json.js";
import { constraintsOf, type Bound } from "../../model/constraints.js";
import type { Field } from "../../model/declarations.js";
import { scalarOf } from "../../model/json-values.js";
import type { Format, Rule } from "../../model/rules.js";
import type { Type } from "../../model/types.js";
import { ruleBrokenBy } from "../../model/verdicts.js";
import { asCode, paragraphs } from "./markdown.js";
import type { Version } from "./versions.js";

const formats: Record<Format, string | undefined> = { Email: "email", URL: "uri", UUID: "uuid", IP: undefined };

export function describeRules(rules: Rule[]): string | undefined {
  return paragraphs(...rules.map(({ source }) => `Must satisfy ${asCode(source)}.`));
}

/** The rules as keywords, and in a description what keywords cannot say. */
export function keywordsOf(type: Type, rules: Rule[], version: Version): JsonObject {
  if (!rules.length) return {};
  // The keywords for a number mean nothing for a string that holds one.
  if ("quoted" in type && type.quoted) return { description: describeRules(rules) };
  const { min, max, multipleOf, minLength, maxLength, patterns, format, choices, excluded, unique, others } =
    constraintsOf(type, rules);
  const isSaidInPart = (rule: Rule): boolean => {
    const own = constraintsOf(type, [rule]);
    return own.format === "URL" || own.format === "IP" || (version === "2.0" && own.excluded.length > 0);
  };
  const unit = type.kind === "list" ? "Items" : type.kind === "map" ? "Properties" : "Length";
  const [pattern, ...morePatterns] = patterns;
  const keywords: JsonObject = {
    description: describeRules(rules.filter((rule) => others.includes(rule) || isSaidInPart(rule))),
    format: format && formats[format],
    ...boundOf("Minimum", min, version),
    ...boundOf("Maximum", max, version),
    multipleOf,
    [`min${unit}`]: minLength || undefined,
    [`max${unit}`]: maxLength,
    pattern,
    allOf: morePatterns.length ? morePatterns.map((each) => ({ pattern: each })) : undefined,
    uniqueItems: unique,
    enum: choices?.length ? [...new Set(choices.map((value) => scalarOf(value, type)))] : undefined,
    not: excluded.length && version !== "2.0" ? { enum: excluded.map((value) => scalarOf(value, type)) } : undefined,
  };
  return Object.fromEntries(Object.entries(keywords).filter(([, value]) => value !== undefined));
}

function boundOf(side: "Minimum" | "Maximum", bound: Bound | undefined, version: Version): JsonObject {
  if (!bound) return {};
  if (bound.exclusive && version === "3.1") return { [`exclusive${side}`]: bound.value };
  return { [side.toLowerCase()]: bound.value, [`exclusive${side}`]: bound.exclusive || undefined };
}

/** Whether a server refuses a request without this field: it is required, or what stands in for it breaks a rule. */
export function isNeeded({ required, default: fallback, type }: Field): boolean {
  if (required) return true;
  if (fallback) return !!ruleBrokenBy(type, scalarOf(fallback, type));
  if (type.kind === "optional") return !!constraintsOf(type).isSet;
  if (type.kind === "struct") return type.declaration.fields.some((field) => !field.hidden && isNeeded(field));
  return type.kind === "oneof" || !!ruleBrokenBy(type);
}
