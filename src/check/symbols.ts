import type { Reporter } from "../diagnostics/reporter.js";
import { suggest, type Suggestion } from "../diagnostics/suggest.js";
import type * as ast from "../syntax/ast.js";

export type NamedDefinition = ast.Const | ast.Enum | ast.Struct | ast.NamedType | ast.Oneof;

/** `time`, `duration`, `bytes` and `file` are not among them: the original lets an author define those. */
const builtInNames = new Set("bool int float string binary any list map stream".split(" "));
const valueNames = new Set(["true", "false", "nil"]);
/** Each search reads every name, so a project full of unknown ones would take quadratic time. */
const maxSuggestions = 200;

export const kindNames: Record<NamedDefinition["kind"], string> = {
  const: "a const",
  enum: "an enum",
  struct: "a struct",
  named: "a named type",
  oneof: "a oneof",
};

/** The one namespace of consts and types. An rpc is a method, and may share a type's name. */
export class Symbols {
  readonly #definitions = new Map<string, NamedDefinition>();
  readonly #brokenWords = new Set<string>();
  #suggestions = 0;

  /** In an `incomplete` project some source could not be read, so any name may be defined. */
  constructor(
    definitions: ast.Definition[],
    private readonly incomplete: boolean,
    reporter: Reporter,
  ) {
    for (const definition of definitions) {
      if (definition.kind === "broken") for (const word of definition.words) this.#brokenWords.add(word);
      else if (isNamedDefinition(definition)) this.#declare(definition, reporter);
    }
  }

  #declare(definition: NamedDefinition, reporter: Reporter): void {
    const { text, span } = definition.name;
    const first = this.#definitions.get(text);
    if (first) reporter.report("duplicate-name", span, "name", text, first.name.span);
    else if (builtInNames.has(text)) reporter.report("reserved-name", span, text, "it is a built-in type");
    else if (valueNames.has(text)) reporter.report("reserved-name", span, text, "it is a value");
    else this.#definitions.set(text, definition);
  }

  get(name: string): NamedDefinition | undefined {
    return this.#definitions.get(name);
  }

  all(): Iterable<NamedDefinition> {
    return this.#definitions.values();
  }

  /** Whether a fault that is already reported may be why the name is unknown. */
  mayBeLost(name: string): boolean {
    return this.incomplete || this.#brokenWords.has(name);
  }

  near(name: string, kinds: NamedDefinition["kind"][], others: string[] = []): Suggestion | undefined {
    if (++this.#suggestions > maxSuggestions) return undefined;
    const candidates = [...this.all()].filter(({ kind }) => kinds.includes(kind));
    return suggest(name, [...candidates.map(({ name: { text, span } }) => ({ name: text, span })), ...others]);
  }
}

function isNamedDefinition(definition: ast.Definition): definition is NamedDefinition {
  return definition.kind in kindNames && !(definition.kind === "enum" && definition.extends);
}
