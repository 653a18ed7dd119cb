import { code } from "../diagnostics/catalogue/entry.js";
import { suggest } from "../diagnostics/suggest.js";
import type { Access, ArithmeticOperator, Condition, CustomFunction, Operand, Rule } from "../model/rules.js";
import { boolType, describeType, fitsWidth, rangeOf, withoutOptional, type Type } from "../model/types.js";
import type { Span } from "../common/source-file.js";
import { checkCall } from "./functions.js";
import * as op from "./operands.js";
import { parseRule } from "./parser.js";
import { Presence } from "./presence.js";
import type { RuleScope } from "./scope.js";
import type { RuleSource } from "./source.js";
import type { Expression, ExpressionOf, Range, Word } from "./syntax.js";

/** Parses and type-checks a rule whose `$` is of type `subject`. */
export function compileRule(source: RuleSource, subject: Type, scope: RuleScope): Rule | undefined {
  const parsed = parseRule(source, scope.reporter);
  if (!parsed) return undefined;
  const presence = new Presence(parsed.mentionsNil);
  const checker = new RuleChecker(source, subject, scope, presence);
  const condition = checker.condition(parsed.expression);
  const text = source.text.trim();
  return {
    source: text,
    message: source.message ?? `must satisfy ${text}`,
    condition,
    subject,
    skipUnlessSet: presence.skipUnlessSet,
    calls: [...checker.calls],
    canFault: checker.canFault,
  };
}

const unknownVerdict: Condition = { kind: "constant", value: true };

export class RuleChecker {
  readonly calls = new Set<CustomFunction>();
  canFault = false;

  constructor(
    private readonly source: RuleSource,
    private readonly subject: Type,
    readonly scope: RuleScope,
    private readonly presence: Presence,
  ) {}

  spanOf({ start, end }: Range): Span {
    return this.source.spanAt(start, end);
  }

  mistyped(at: Range, cause: string, hint?: string): Operand {
    this.scope.reporter.report("rule-type", this.spanOf(at), cause, hint);
    return op.faulty;
  }

  describe(node: Range, { type }: Operand): string {
    return `${code(this.source.text.slice(node.start, node.end))} is of type ${code(describeType(type))}`;
  }

  condition(node: Expression): Condition {
    if (node.kind === "not") return { kind: "not", condition: this.condition(node.operand) };
    if (node.kind === "logic") {
      const builders = node.operands.map((operand) => () => this.condition(operand));
      return this.presence.chain(node.operator === "&&" ? "all" : "some", builders);
    }
    return this.presence.guarded(() => this.#test(node));
  }

  #test(node: Expression): Condition {
    if (node.kind === "compare") return this.#compare(node) ?? unknownVerdict;
    if (node.kind === "in") return this.#choice(node) ?? unknownVerdict;
    const operand = op.asDeclared(node.kind === "call" ? checkCall(this, node) : this.operand(node));
    if (operand.kind === "condition") return operand.condition;
    if (operand.type.kind === "bool") return { kind: "isTrue", operand };
    if (!op.isFaulty(operand)) {
      const hint = node.kind === "subject" || node.kind === "call" ? "compare it with something" : undefined;
      this.mistyped(node, `${this.describe(node, operand)}, but a condition is needed here`, hint);
    }
    return unknownVerdict;
  }

  /** An operand as the built-in operations see it. */
  value(node: Expression): Operand {
    return op.asDeclared(this.operand(node));
  }

  operand(node: Expression): Operand {
    switch (node.kind) {
      case "subject":
        return this.#access(node, true).access;
      case "name": {
        const reference = (word: Word): { text: string; span: Span } => ({ text: word.text, span: this.spanOf(word) });
        const value = this.scope.value(reference(node.name), node.member && reference(node.member));
        return value ? op.literal(value) : op.faulty;
      }
      case "int":
      case "float":
        return this.#number(node);
      case "string":
        return op.literal({ kind: "string", value: node.value.text });
      case "bool":
        return op.literal({ kind: "bool", value: node.value });
      case "nil":
        return this.mistyped(node, "`nil` can only be compared, with `==` or `!=`");
      case "negate":
        return this.#arithmetic(node, "-", { ...node, kind: "int", value: 0n }, node.operand);
      case "arithmetic":
        return this.#arithmetic(node, node.operator, node.left, node.right);
      case "call":
        return checkCall(this, node);
      default:
        return { kind: "condition", condition: this.condition(node), type: boolType };
    }
  }

  #number(node: ExpressionOf<"int" | "float">): Operand {
    if (node.kind === "int" && fitsWidth(node.value, "int64")) return op.literal({ kind: "int", value: node.value });
    if (node.kind === "float" && Number.isFinite(node.value)) return op.literal({ kind: "float", value: node.value });
    const range = node.kind === "int" ? rangeOf("int64") : undefined;
    const text = this.source.text.slice(node.start, node.end);
    return this.scope.reporter.report("out-of-range", this.spanOf(node), text, `${node.kind}64`, range) ?? op.faulty;
  }

  #access(node: ExpressionOf<"subject">, readsLast: boolean): { access: Operand; nullable: boolean } {
    let type = this.subject;
    let access: Access = { kind: "access", path: [], type: withoutOptional(type) };
    for (const word of node.path) {
      if (type.kind === "optional") this.presence.read(access);
      const holder = access.type;
      if (holder.kind !== "struct") {
        const owner = this.describe({ start: node.start, end: word.start - 1 }, access);
        if (holder.kind !== "error") this.mistyped(word, `${owner}, which has no fields`, "`$.field` is for a struct");
        return { access: op.faulty, nullable: false };
      }
      const { fields, name } = holder.declaration;
      const field = fields.find((f) => f.name === word.text);
      if (!field) {
        const near = fields.find((f) => f.wireName === word.text) ?? suggest(word.text, fields);
        if (!this.scope.isDamaged(holder.declaration)) {
          this.scope.reporter.report("unknown-name", this.spanOf(word), `field of ${code(name)}`, word.text, near);
        }
        return { access: op.faulty, nullable: false };
      }
      type = field.type;
      access = { kind: "access", path: [...access.path, field], type: withoutOptional(type) };
    }
    if (readsLast && type.kind === "optional") this.presence.read(access);
    return { access, nullable: type.kind === "optional" || type.kind === "any" };
  }

  #arithmetic(node: Range, operator: ArithmeticOperator, ...sides: [Expression, Expression]): Operand {
    const operands = sides.map((side) => this.value(side));
    if (op.isFaulty(...operands)) return op.faulty;
    const wrong = operands.findIndex((operand) => !op.isNumeric(operand));
    if (wrong >= 0) {
      return this.mistyped(
        sides[wrong]!,
        `${this.describe(sides[wrong]!, operands[wrong]!)}, but ${code(operator)} takes numbers`,
      );
    }
    const kind = operands.some(({ type }) => type.kind === "float") ? "float" : "int";
    const [left, right] = operands.map((operand) => op.toNumber(operand, kind)) as [Operand, Operand];
    const [a, b] = [left, right].map(op.constantOf) as (bigint | number | undefined)[];
    const { reporter } = this.scope;
    if ((operator === "/" || operator === "%") && b !== undefined && !b) {
      return reporter.report("rule-arithmetic", this.spanOf(node), "divides by zero") ?? op.faulty;
    }
    if (a !== undefined && b !== undefined) {
      const value = op.foldArithmetic(operator, a, b);
      return value
        ? op.literal(value)
        : (reporter.report("rule-arithmetic", this.spanOf(node), "overflows") ?? op.faulty);
    }
    this.canFault = true;
    return { kind: "arithmetic", operator, left, right, type: left.type };
  }

  /** Gives operands of one type, or reports the first that cannot have it. */
  comparable(nodes: Range[], operands: Operand[]): Operand[] | undefined {
    if (op.isFaulty(...operands)) return undefined;
    const unified = op.unify(operands);
    if (unified) {
      this.canFault ||= unified.some(
        (o) => o.kind === "convert" && o.type.kind === "int" && op.exceedsInt64(o.operand.type),
      );
      return unified;
    }
    const [first] = operands as [Operand];
    const wrong = Math.max(
      1,
      operands.findIndex((operand) => !op.unify([first, operand])),
    );
    const types = [first, operands[wrong]!].map(({ type }) => code(describeType(type)));
    this.mistyped(nodes[wrong]!, `${types[0]} cannot be compared with ${types[1]}`, comparisonHint(first.type));
    return undefined;
  }

  #compare(node: ExpressionOf<"compare">): Condition | undefined {
    const { operator } = node;
    const isEquality = operator === "==" || operator === "!=";
    const sides = [node.left, node.right];
    if (isEquality && sides.some((side) => side.kind === "nil")) {
      const isSet = this.#isSet(node.left.kind === "nil" ? node.right : node.left);
      return isSet && (operator === "!=" ? isSet : { kind: "not", condition: isSet });
    }
    const [left, right] =
      this.comparable(
        sides,
        sides.map((side) => this.value(side)),
      ) ?? [];
    if (!left || !right) return undefined;
    const { kind } = left.type;
    if (!isEquality && (kind === "string" || kind === "bool")) {
      const hint = kind === "string" ? "for its length, write `len($)`" : undefined;
      this.mistyped(node, `a ${kind} has only \`==\` and \`!=\``, hint);
      return undefined;
    }
    const [a, b] = [op.constantOf(left), op.constantOf(right)];
    if (a !== undefined && b !== undefined) return { kind: "constant", value: op.compareConstants(operator, a, b) };
    return { kind: "compare", operator, left, right };
  }

  #isSet(node: Expression): Condition | undefined {
    const { access, nullable } =
      node.kind === "subject" ? this.#access(node, false) : { access: this.operand(node), nullable: false };
    if (op.isFaulty(access)) return undefined;
    if (nullable && access.kind === "access") return { kind: "isSet", access };
    // In Go these can be nil, so the original allows the test; on the wire they are only ever empty.
    if (["list", "map", "bytes"].includes(access.type.kind)) return { kind: "constant", value: true };
    this.mistyped(node, `${this.describe(node, access)}, which is never nil`, "only a `?` value can be unset");
    return undefined;
  }

  #choice(node: ExpressionOf<"in">): Condition | undefined {
    if (!node.choices.length) {
      this.mistyped(node, "nothing is in an empty list");
      return undefined;
    }
    const nodes = [node.operand, ...node.choices];
    const [operand, ...choices] =
      this.comparable(
        nodes,
        nodes.map((each) => this.value(each)),
      ) ?? [];
    return operand && { kind: "in", operand, choices };
  }
}

function comparisonHint(type: Type): string | undefined {
  switch (type.kind) {
    case "string":
    case "bytes":
    case "list":
    case "map":
      return "for its length, write `len($)`";
    case "enum":
      return `a member is written ${code(`${type.declaration.name}.${type.declaration.members[0]?.name ?? "NAME"}`)}`;
    case "time":
      return "a time is written '2030-01-31T12:00:00Z'";
    case "duration":
      return "a duration is written '1h30m'";
    default:
      return undefined;
  }
}
