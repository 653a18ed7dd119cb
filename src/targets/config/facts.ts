import type { KeyedSetting } from "../../model/config.js";
import { rulesOf } from "../../model/constraints.js";
import { leafOf } from "../../model/types.js";
import { asCode } from "../openapi/markdown.js";

/** A secret's default is shown nowhere. */
export function shownDefaultOf({ field, secret }: KeyedSetting): string | undefined {
  return secret ? undefined : field.setting!.default;
}

/** What a reader should know of a setting besides its documentation, as sentences of Markdown. */
export function factsOf({ field, dynamic, secret }: KeyedSetting): string[] {
  const leaf = leafOf(field.type);
  const rules = rulesOf(field.type).map((rule) => `Must satisfy ${asCode(rule.source)}.`);
  return [
    leaf.kind === "enum" && `One of ${leaf.declaration.members.map(({ name }) => asCode(name)).join(", ")}.`,
    ...rules,
    dynamic && "Changes without a restart.",
    secret && "Secret.",
    field.deprecated !== undefined && `Deprecated${field.deprecated ? `: ${field.deprecated}` : "."}`,
  ].filter((fact) => typeof fact === "string");
}
