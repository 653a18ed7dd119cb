import type { Rule } from "../model/rules.js";
import type { Type } from "../model/types.js";
import { compileRule } from "../rules/checker.js";
import type { RuleScope } from "../rules/scope.js";
import type { RuleSource } from "../rules/source.js";

/** Compiles a rule once for all the fields of one plain type that spell it alike, as most of a large project's do. */
export class RuleMemo {
  readonly #byText = new Map<string, Map<string, Rule>>();

  constructor(private readonly scope: RuleScope) {}

  compile(source: RuleSource, subject: Type): Rule | undefined {
    const shape = source.message === undefined ? plainShapeOf(subject) : undefined;
    const known = shape && this.#byText.get(source.text)?.get(shape);
    if (known) return Object.assign({}, known, { subject });
    const { reports } = this.scope.reporter;
    const rule = compileRule(source, subject, this.scope);
    // A diagnostic belongs to each place.
    if (rule && shape && reports === this.scope.reporter.reports)
      this.#byText.set(source.text, (this.#byText.get(source.text) ?? new Map<string, Rule>()).set(shape, rule));
    return rule;
  }
}

/** Nothing for a type that has a declaration, or that an annotation has changed. */
function plainShapeOf(type: Type): string | undefined {
  if (type.alias || type.secret || ("quoted" in type && type.quoted)) return undefined;
  if (type.kind === "list" || type.kind === "optional") {
    const inner = plainShapeOf(type.element);
    return inner && type.kind + inner;
  }
  if (type.kind === "int" && type.bigint) return undefined;
  return type.kind === "int" || type.kind === "float" ? type.width : type.kind === "string" ? type.kind : undefined;
}
