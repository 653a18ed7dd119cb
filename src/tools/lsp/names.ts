import { limits } from "../../common/limits.js";
import type * as ast from "../../syntax/ast.js";

export type Named = Exclude<ast.Definition, ast.Import | ast.Broken>;

/** Something that a name can stand for. */
export type Entity = { name: ast.Name } & (
  | { kind: "definition"; node: Named }
  | { kind: "field"; node: ast.Field; owner: Named }
  | { kind: "member"; node: ast.EnumMember; owner: ast.Enum }
  | { kind: "parameter"; owner: ast.Struct }
);

/** A type as it is written, with what the type parameters around it stand for. */
export interface Typed {
  ref: ast.TypeRef;
  scope: Scope;
}
export type Scope = ReadonlyMap<string, Typed | undefined>;
export type FieldEntity = Extract<Entity, { kind: "field" }> & { type: Typed };

const noScope: Scope = new Map();
export const typed = (ref: ast.TypeRef, scope = noScope): Typed => ({ ref, scope });
export const entityOf = (node: Named): Entity => ({ kind: "definition", name: node.name, node });
export const isNamed = (definition: ast.Definition): definition is Named => "name" in definition;
export const parametersOf = (definition: Named): ast.Name[] =>
  definition.kind === "struct" ? definition.parameters : [];

/** Every type that a definition mentions, with those among the arguments of others. */
export function typeRefsOf(definition: Named): ast.TypeRef[] {
  const flatten = (ref: ast.TypeRef | undefined): ast.TypeRef[] =>
    ref ? [ref, ...ref.arguments.flatMap(flatten)] : [];
  if (definition.kind === "rpc") return [definition.request, definition.response].flatMap(flatten);
  if ("fields" in definition) return definition.fields.flatMap(({ type }) => flatten(type));
  return "type" in definition ? flatten(definition.type) : [];
}

export function annotationText({ annotations }: { annotations: ast.Annotation[] }, name: string): string | undefined {
  const value = annotations.find((each) => each.name.text === name)?.value;
  return value?.kind === "string" ? value.value : value?.kind === "reference" ? value.parts[0].text : undefined;
}

/** Resolves names on the syntax trees, because the model drops what has a fault and keeps no place of a use. */
export class Names {
  readonly definitions: Named[];
  /** The one namespace of consts and types. */
  readonly symbols = new Map<string, Named>();
  readonly configs: Typed[] = [];
  readonly #enumParts = new Map<string, ast.Enum[]>();

  constructor(documents: ast.Document[]) {
    this.definitions = documents.flatMap(({ definitions }) => definitions.filter(isNamed));
    for (const definition of this.definitions) {
      const { text } = definition.name;
      if (definition.kind === "enum") this.#enumParts.set(text, [...(this.#enumParts.get(text) ?? []), definition]);
      if (definition.kind === "config")
        this.configs.push(typed({ name: definition.name, arguments: [], optional: false, span: definition.name.span }));
      const isSymbol =
        definition.kind === "enum"
          ? !definition.extends
          : ["const", "struct", "named", "oneof", "config"].includes(definition.kind);
      if (isSymbol && !this.symbols.has(text)) this.symbols.set(text, definition);
    }
  }

  membersOf(enumName: string | undefined): Entity[] {
    return (this.#enumParts.get(enumName ?? "") ?? []).flatMap((owner) =>
      owner.members.map((node): Entity => ({ kind: "member", name: node.name, node, owner })),
    );
  }

  /** What a type is behind its parameters and named types. Nothing, for a cycle or a parameter without a value. */
  resolve(type: Typed | undefined): (Typed & { definition?: Named }) | undefined {
    for (let steps = 0; type && steps < limits.definitionChain; steps++) {
      const { text } = type.ref.name;
      const definition = this.symbols.get(text);
      if (type.scope.has(text)) type = type.scope.get(text);
      else if (definition?.kind === "named") type = this.typeOf(definition, noScope);
      else return { ...type, definition };
    }
    return undefined;
  }

  /** The type that rules see, which `go.type` may have replaced with another of the IDL. */
  typeOf(item: ast.Field | ast.NamedType, scope: Scope): Typed {
    const [, prefix = "", text = ""] = /^\*?(.*?)(\w+)$/.exec(annotationText(item, "go.type") ?? "") ?? [];
    if (prefix.includes(".") || !this.symbols.has(text)) return typed(item.type, scope);
    const refTo = (text: string, ...args: ast.TypeRef[]): ast.TypeRef => ({
      ...item.type,
      name: { ...item.type.name, text },
      arguments: args,
    });
    return typed(prefix ? refTo("list", refTo(text)) : refTo(text));
  }

  /** What a list, a map or a stream holds. */
  elementOf(type: Typed | undefined): Typed | undefined {
    const resolved = this.resolve(type);
    const element = resolved?.definition ? undefined : resolved?.ref.arguments.at(-1);
    return element && typed(element, resolved!.scope);
  }

  /** With those of embedded structs. */
  fieldsOf(type: Typed | undefined, open = new Set<ast.Field>()): FieldEntity[] {
    const resolved = this.resolve(type);
    const owner = resolved?.definition;
    if (!owner || (owner.kind !== "struct" && owner.kind !== "config")) return [];
    const scope = bind(owner, resolved);
    return owner.fields.flatMap((node): FieldEntity[] => {
      if (node.name) return [{ kind: "field", name: node.name, node, owner, type: this.typeOf(node, scope) }];
      if (open.has(node) || open.size > limits.definitionChain) return [];
      return this.fieldsOf(typed(node.type, scope), open.add(node));
    });
  }

  /** The types that `$` has in a rule on a definition or on its field: in a generic, one for each instance. */
  subjectsOf(definition: Named, field: ast.Field | undefined, annotation: string): (Typed | undefined)[] {
    const { name } = definition;
    const args = parametersOf(definition).map((name) => ({ name, arguments: [], optional: false, span: name.span }));
    const self = { name, arguments: args, optional: false, span: name.span };
    return this.#scopesOf(definition, new Set())
      .map((scope) => (field ? this.typeOf(field, scope) : typed(self, scope)))
      .map((type) => (annotation === "validate_each" ? this.elementOf(type) : type));
  }

  #scopesOf(definition: Named, seen: Set<Named>): Scope[] {
    if (!parametersOf(definition).length) return [noScope];
    const unbound = new Map(parametersOf(definition).map(({ text }) => [text, undefined]));
    if (seen.has(definition)) return [unbound];
    seen.add(definition);
    const instances = this.definitions.flatMap((user) => {
      const refs = typeRefsOf(user).filter(({ name }) => name.text === definition.name.text);
      const outer = refs.length ? this.#scopesOf(user, seen) : [];
      return refs.flatMap((ref) => outer.map((scope) => bind(definition, typed(ref, scope))));
    });
    return [unbound, ...instances];
  }
}

function bind(generic: Named, { ref, scope }: Typed): Scope {
  return new Map(
    parametersOf(generic).map(({ text }, at) => [text, ref.arguments[at] && typed(ref.arguments[at], scope)]),
  );
}
