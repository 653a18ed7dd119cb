import { code } from "../diagnostics/catalogue/entry.js";
import { suggest } from "../diagnostics/suggest.js";
import type { Condition, Format, Operand } from "../model/rules.js";
import { boolType, describeType, intType, isFile, type Type } from "../model/types.js";
import type { RuleChecker } from "./checker.js";
import { constantOf, faulty, isFaulty, toNumber } from "./operands.js";
import { compilePattern } from "./pattern.js";
import type { Expression, ExpressionOf } from "./syntax.js";

type Call = ExpressionOf<"call">;

interface BuiltIn {
  /** The kinds of type that each argument may have; none means any. */
  takes: Type["kind"][][];
  build: (operands: [Operand, Operand], checker: RuleChecker, call: Call) => Operand;
}

const verdict = (condition: Condition): Operand => ({ kind: "condition", condition, type: boolType });

const format = (name: Format): BuiltIn => ({
  takes: [["string"]],
  build: ([operand]) => verdict({ kind: "format", format: name, operand }),
});

const affix = (test: "startsWith" | "endsWith"): BuiltIn => ({
  takes: [["string"], ["string"]],
  build: ([operand, part]) => verdict({ kind: "text", test, operand, part }),
});

const match: BuiltIn = { takes: [["string"], ["string"]], build: buildMatch };

const builtIns = new Map<string, BuiltIn>(
  Object.entries({
    len: {
      takes: [["string", "bytes", "file", "list", "map"]],
      build: ([operand]) => {
        const unit = operand.type.kind === "string" ? "codePoints" : "element" in operand.type ? "elements" : "bytes";
        return { kind: "length", unit, operand, type: intType };
      },
    },
    byteLen: {
      takes: [["string", "bytes"]],
      build: ([operand]) => ({ kind: "length", unit: "bytes", operand, type: intType }),
    },
    match,
    regexp: match,
    contains: { takes: [["string", "list"], []], build: buildContains },
    startsWith: affix("startsWith"),
    endsWith: affix("endsWith"),
    unique: {
      takes: [["list"]],
      build: ([operand], checker, call) =>
        isFile(operand.type)
          ? checker.mistyped(call, "files cannot be compared")
          : verdict({ kind: "unique", operand }),
    },
    Email: format("Email"),
    URL: format("URL"),
    UUID: format("UUID"),
    IP: format("IP"),
  } satisfies Record<string, BuiltIn>),
);

export const builtInFunctions = [...builtIns.keys()];

export function checkCall(checker: RuleChecker, call: Call): Operand {
  const name = call.name.text;
  const builtIn = name.startsWith("OneOf") ? membership(checker, call) : builtIns.get(name);
  if (!builtIn) return name.startsWith("OneOf") ? faulty : checkCustomCall(checker, call);

  const operands = call.arguments.map((argument) => checker.value(argument));
  const count = builtIn.takes.length;
  if (operands.length !== count) {
    return checker.mistyped(
      call,
      `${code(name)} takes ${count} argument${count > 1 ? "s" : ""}, not ${operands.length}`,
    );
  }
  if (isFaulty(...operands)) return faulty;
  for (const [index, kinds] of builtIn.takes.entries()) {
    const [node, operand] = [call.arguments[index]!, operands[index]!];
    if (kinds.length && !kinds.includes(operand.type.kind)) return wrongArgument(checker, name, node, operand, kinds);
  }
  return builtIn.build(operands as [Operand, Operand], checker, call);
}

function wrongArgument(
  checker: RuleChecker,
  name: string,
  node: Expression,
  operand: Operand,
  kinds: string[],
): Operand {
  const isContainer = operand.type.kind === "list" || operand.type.kind === "map";
  const hint = isContainer ? "`validate_each` applies a rule to each element" : undefined;
  const wanted = new Intl.ListFormat("en", { type: "disjunction" }).format(kinds.map(code));
  return checker.mistyped(node, `${checker.describe(node, operand)}, but ${code(name)} takes ${wanted}`, hint);
}

function membership(checker: RuleChecker, { name }: Call): BuiltIn | undefined {
  const span = checker.spanOf({ start: name.start + "OneOf".length, end: name.end });
  const declaration = checker.scope.enum({ text: name.text.slice("OneOf".length), span });
  return (
    declaration && {
      takes: [["enum", "int"]],
      build: ([operand], _, call) => {
        if (operand.type.kind === "int") {
          checker.canFault ||= operand.type.width.startsWith("u");
          return verdict({ kind: "isMember", operand: toNumber(operand, "int"), declaration });
        }
        if (operand.type.kind === "enum" && operand.type.declaration === declaration) {
          return verdict({ kind: "isMember", operand, declaration });
        }
        return wrongArgument(checker, name.text, call.arguments[0]!, operand, [declaration.name]);
      },
    }
  );
}

function buildMatch([operand, written]: [Operand, Operand], checker: RuleChecker, call: Call): Operand {
  const node = call.arguments[1]!;
  const text = constantOf(written);
  if (typeof text !== "string")
    return checker.mistyped(node, "a pattern is a string or a const, so that it can be checked");
  const excerpt = node.kind === "string" ? node.value : { text, spanAt: () => checker.spanOf(node) };
  const pattern = compilePattern(excerpt, checker.scope.reporter);
  return pattern === undefined ? faulty : verdict({ kind: "match", operand, pattern });
}

function buildContains([operand, part]: [Operand, Operand], checker: RuleChecker, call: Call): Operand {
  const { type } = operand;
  if (type.kind !== "list") {
    if (part.type.kind === "string") return verdict({ kind: "text", test: "contains", operand, part });
    return wrongArgument(checker, "contains", call.arguments[1]!, part, ["string"]);
  }
  const [sample, element] = checker.comparable(call.arguments, [{ ...faulty, type: type.element }, part]) ?? [];
  if (!sample || !element) return faulty;
  // The list is searched as it is, so the value has to take the type of its elements.
  if (sample.kind === "access") return verdict({ kind: "hasElement", operand, element });
  const types = [part.type, type].map((each) => code(describeType(each)));
  return checker.mistyped(call.arguments[1]!, `${types[0]} cannot be looked for in ${types[1]}`);
}

function checkCustomCall(checker: RuleChecker, call: Call): Operand {
  const { functions, reporter } = checker.scope;
  const name = call.name.text;
  const span = checker.spanOf(call.name);
  const operands = call.arguments.map((argument) => checker.operand(argument));
  if (isFaulty(...operands)) return faulty;

  const parameters = operands.map((operand) => operand.type);
  let custom = functions.get(name);
  if (!custom) {
    functions.set(name, (custom = { name, parameters, span }));
    const near = suggest(name, builtIns.keys())?.name;
    // A capital marks a function as the author's own, unless only its case sets it apart.
    const isSlip = near && (near.toLowerCase() === name.toLowerCase() || /^[a-z]/.test(name));
    if (isSlip) reporter.report("custom-function", span, name, near);
  }
  const [here, there] = [parameters, custom.parameters].map((types) => types.map(describeType).join(", "));
  if (here !== there) return reporter.report("function-signature", span, name, here!, there!, custom.span) ?? faulty;
  checker.calls.add(custom);
  return verdict({ kind: "custom", function: custom, arguments: operands });
}
