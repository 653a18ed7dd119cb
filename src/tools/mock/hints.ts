import type { Value } from "../../model/declarations.js";
import type { Condition, Format, Operand, Rule } from "../../model/rules.js";

/** What rules mention. A value that satisfies them is likely to be made of it. */
export interface Hints {
  values: Value[];
  patterns: string[];
  formats: Format[];
}

export function hintsOf(rules: Rule[]): Hints {
  const hints: Hints = { values: [], patterns: [], formats: [] };
  const visit = (node: Condition | Operand): void => {
    if (node.kind === "literal") hints.values.push(node.value);
    else if (node.kind === "match") hints.patterns.push(node.pattern);
    else if (node.kind === "format") hints.formats.push(node.format);
    if ("operand" in node) visit(node.operand);
    if ("condition" in node) visit(node.condition);
    if ("conditions" in node) node.conditions.forEach(visit);
    if ("left" in node) [node.left, node.right].forEach(visit);
    if ("choices" in node) node.choices.forEach(visit);
    if ("part" in node) visit(node.part);
    if ("element" in node) visit(node.element);
  };
  for (const { condition } of rules) visit(condition);
  return hints;
}
