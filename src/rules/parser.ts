import { code } from "../diagnostics/catalogue/entry.js";
import type { Reporter } from "../diagnostics/reporter.js";
import type { ArithmeticOperator, ComparisonOperator } from "../model/rules.js";
import { unescapeString, type Unescaped } from "../common/escapes.js";
import { limits } from "../common/limits.js";
import { lookAlikes } from "../common/look-alikes.js";
import { scanRule, unescapeSingleQuoted, type RuleToken } from "./scanner.js";
import type { Excerpt } from "./source.js";
import type { Expression, Word } from "./syntax.js";

/** Binary operators, loosest first. */
const levels = [["||"], ["&&"], ["==", "!="], ["<", "<=", ">", ">=", "in"], ["+", "-"], ["*", "/", "%"]];
const firstArithmeticLevel = 4;

const meantOperators: Record<string, string> = {
  "=": "==",
  "===": "==",
  "!==": "!=",
  "&": "&&",
  "|": "||",
  and: "&&",
  or: "||",
};

/** Ends the parse; the fault has been reported. */
class Stop extends Error {}

class RuleParser {
  readonly #tokens: RuleToken[];
  #at = 0;
  #depth = 0;
  mentionsNil = false;

  constructor(
    private readonly source: Excerpt,
    private readonly reporter: Reporter,
  ) {
    this.#tokens = scanRule(source.text);
  }

  rule(): Expression {
    const expression = this.#binary(0);
    if (this.#next.kind !== "end") this.#fail("an operator");
    return expression;
  }

  get #next(): RuleToken {
    return this.#tokens[this.#at]!;
  }

  get #end(): number {
    return this.#tokens[this.#at - 1]!.end;
  }

  #take(text: string): boolean {
    if (this.#next.text !== text) return false;
    this.#at++;
    return true;
  }

  #word(): Word {
    if (this.#next.kind !== "name") this.#fail("a name");
    return this.#tokens[this.#at++]!;
  }

  #fail(expected: string): never {
    const { kind, text, start, end } = this.#next;
    const span = this.source.spanAt(start, end);
    if (kind === "unclosedString") this.reporter.report("unclosed", span, "string", text[0]!);
    else if (Object.hasOwn(lookAlikes, text)) this.reporter.report("look-alike", span, text, lookAlikes[text]!);
    else {
      const hint = Object.hasOwn(meantOperators, text) ? `did you mean ${code(meantOperators[text]!)}?` : undefined;
      this.reporter.report("rule-syntax", span, expected, kind === "end" ? "its end" : code(text), hint);
    }
    throw new Stop();
  }

  /** Everything later walks the tree by recursion, so its height is bounded here. */
  #deepen(): void {
    if (++this.#depth <= limits.ruleNesting) return;
    const span = this.source.spanAt(this.#next.start, this.#next.end);
    this.reporter.report("limit-exceeded", span, "this rule is nested too deeply", limits.ruleNesting);
    throw new Stop();
  }

  #binary(level: number): Expression {
    const operators = levels[level];
    if (!operators) return this.#unary();
    const depth = this.#depth;
    const { start } = this.#next;
    let left = this.#binary(level + 1);
    for (let operator; operators.includes((operator = this.#next.text));) {
      if (operator === "&&" || operator === "||") {
        const operands = [left];
        while (this.#take(operator)) operands.push(this.#binary(level + 1));
        return { kind: "logic", operator, operands, start, end: this.#end };
      }
      this.#at++;
      this.#deepen();
      if (operator === "in") {
        if (!this.#take("[")) this.#fail("a list such as `[1, 2]`");
        left = { kind: "in", operand: left, choices: this.#list("]"), start, end: this.#end };
        continue;
      }
      const sides: { left: Expression; right: Expression } = { left, right: this.#binary(level + 1) };
      left =
        level >= firstArithmeticLevel
          ? { kind: "arithmetic", operator: operator as ArithmeticOperator, ...sides, start, end: this.#end }
          : { kind: "compare", operator: operator as ComparisonOperator, ...sides, start, end: this.#end };
    }
    this.#depth = depth;
    return left;
  }

  #list(closer: string): Expression[] {
    const items: Expression[] = [];
    while (!this.#take(closer)) {
      items.push(this.#binary(0));
      if (this.#next.text !== closer && !this.#take(",")) this.#fail(`\`,\` or ${code(closer)}`);
    }
    return items;
  }

  #unary(): Expression {
    const { start } = this.#next;
    this.#deepen();
    let expression: Expression;
    if (this.#take("!")) expression = { kind: "not", operand: this.#unary(), start, end: this.#end };
    else if (this.#take("-")) {
      // The least int64 can be written only with its sign.
      const signed = this.#next.kind === "number";
      const operand = this.#unary();
      expression =
        signed && operand.kind === "int"
          ? { ...operand, value: -operand.value, start }
          : { kind: "negate", operand, start, end: this.#end };
    } else expression = this.#primary();
    this.#depth--;
    return expression;
  }

  #primary(): Expression {
    const { kind, start } = this.#next;
    if (kind === "number") return this.#number();
    if (kind === "string") return this.#string();
    if (kind === "name") return this.#named();
    if (this.#take("$")) {
      const path: Word[] = [];
      while (this.#take(".")) path.push(this.#word());
      return { kind: "subject", path, start, end: this.#end };
    }
    if (!this.#take("(")) this.#fail("a value");
    const inner = this.#binary(0);
    if (!this.#take(")")) this.#fail("`)`");
    return inner;
  }

  #named(): Expression {
    const name = this.#word();
    const { text, start, end } = name;
    if (text === "true" || text === "false") return { kind: "bool", value: text === "true", start, end };
    if (text === "nil") {
      this.mentionsNil = true;
      return { kind: "nil", start, end };
    }
    if (this.#take("(")) return { kind: "call", name, arguments: this.#list(")"), start, end: this.#end };
    return { kind: "name", name, member: this.#take(".") ? this.#word() : undefined, start, end: this.#end };
  }

  #number(): Expression {
    const { text, start, end } = this.#next;
    const isInt = /^(\d+|0[xX][\da-fA-F]+)$/.test(text);
    if (!isInt && !/^(\d+|\d*\.\d+)([eE][+-]?\d+)?$/.test(text)) this.#fail("a number");
    this.#at++;
    return isInt
      ? { kind: "int", value: BigInt(text), start, end }
      : { kind: "float", value: Number(text), start, end };
  }

  #string(): Expression {
    const { text, start, end } = this.#tokens[this.#at++]!;
    const inner = text.slice(1, -1);
    const { value, offsets, fault }: Unescaped = text[0] === "'" ? unescapeSingleQuoted(inner) : unescapeString(inner);
    if (fault) {
      const span = this.source.spanAt(start + 1 + fault.start, start + 1 + fault.end);
      const hint = "between `'` quotes, a backslash stands for itself";
      this.reporter.report("rule-syntax", span, "an escape", code(inner.slice(fault.start, fault.end)), hint);
      throw new Stop();
    }
    const at = (offset: number): number => start + 1 + (offsets?.[offset] ?? offset);
    return { kind: "string", value: { text: value, spanAt: (a, b) => this.source.spanAt(at(a), at(b)) }, start, end };
  }
}

interface ParsedRule {
  expression: Expression;
  mentionsNil: boolean;
}

/** Rules repeat, within a project and from one edit to the next. No one changes a tree. */
const parsedByText = new Map<string, ParsedRule>();
const maxKept = 10_000;

export function parseRule(source: Excerpt, reporter: Reporter): ParsedRule | undefined {
  const known = parsedByText.get(source.text);
  if (known) return known;
  const parser = new RuleParser(source, reporter);
  try {
    const parsed = { expression: parser.rule(), mentionsNil: parser.mentionsNil };
    if (parsedByText.size >= maxKept) parsedByText.clear();
    // The tree of a string knows its place in one file.
    if (!/['"]/.test(source.text)) parsedByText.set(source.text, parsed);
    return parsed;
  } catch (thrown) {
    if (thrown instanceof Stop) return undefined;
    throw thrown;
  }
}
