import type { Span } from "../../common/source-file.js";
import { referencesIn } from "../../model/config.js";
import { scanRule } from "../../rules/scanner.js";
import type { Excerpt } from "../../rules/source.js";
import * as ast from "../../syntax/ast.js";
import { annotationText, entityOf, parametersOf, typed, typeRefsOf } from "./names.js";
import type { Entity, Named, Names, Typed } from "./names.js";

/** A name in the source. One in a generic's rule occurs once for each field that it can mean. */
export interface Occurrence {
  span: Span;
  /** Absent for a word of the language, or one that nothing defines. */
  entity?: Entity;
  role: "declaration" | "use" | "type" | "annotation" | "function";
}

export function findOccurrences(names: Names): Occurrence[] {
  const finder = new Finder(names);
  for (const definition of names.definitions) finder.definition(definition);
  return finder.found;
}

export const isRuleAnnotation = (name: string): boolean => name === "validate" || name === "validate_each";

class Finder {
  readonly found: Occurrence[] = [];

  constructor(private readonly names: Names) {}

  definition(owner: Named): void {
    if (owner.kind === "enum" && owner.extends) this.#symbol(owner.name.text, owner.name.span);
    else this.#declare(entityOf(owner));
    for (const name of parametersOf(owner)) this.#declare({ kind: "parameter", name, owner: owner as ast.Struct });
    for (const { name } of typeRefsOf(owner)) {
      const parameter = parametersOf(owner).find(({ text }) => text === name.text);
      if (parameter) this.#use(name.span, { kind: "parameter", name: parameter, owner: owner as ast.Struct });
      else if (!this.#symbol(name.text, name.span)) this.found.push({ span: name.span, role: "type" });
    }
    if (owner.kind === "const") this.#value(owner.value);
    for (const each of owner.annotations) this.#annotation(each, owner);
    for (const node of "fields" in owner ? owner.fields : []) {
      if (node.name) this.#declare({ kind: "field", name: node.name, node, owner });
      if (node.default) this.#value(node.default);
      if (node.default?.kind === "string") this.#memberInText(this.#textOf(node.default), node);
      for (const each of node.annotations) this.#annotation(each, owner, node);
    }
    if (owner.kind !== "enum") return;
    for (const node of owner.members) {
      this.#declare({ kind: "member", name: node.name, node, owner });
      for (const each of node.annotations) this.#annotation(each, owner);
    }
  }

  #declare(entity: Entity): void {
    this.found.push({ span: entity.name.span, entity, role: "declaration" });
  }

  #use(span: Span, entity: Entity | undefined): void {
    if (entity) this.found.push({ span, entity, role: "use" });
  }

  #symbol(text: string, span: Span): boolean {
    const definition = this.names.symbols.get(text);
    this.#use(span, definition && entityOf(definition));
    return !!definition;
  }

  #member(enumName: string | undefined, text: string, span: Span): void {
    this.#use(
      span,
      this.names.membersOf(enumName).find(({ name }) => name.text === text),
    );
  }

  #value(value: ast.Literal): void {
    if (value.kind !== "reference") return;
    const [name, member] = value.parts;
    // Any other bare word in an annotation is text, even if a type has that name.
    if (this.names.symbols.get(name.text)?.kind !== (member ? "enum" : "const")) return;
    this.#symbol(name.text, name.span);
    if (member) this.#member(name.text, member.text, member.span);
  }

  /** The text of a value where it is written, which may be in a const. */
  #textOf(value: ast.Literal, seen = new Set<Named>()): Excerpt | undefined {
    if (value.kind === "string") return { text: value.value, spanAt: (a, b) => ast.spanInString(value, a, b) };
    if (value.kind !== "reference" || value.parts.length > 1) return undefined;
    const [{ text, span }] = value.parts;
    const definition = this.names.symbols.get(text);
    if (definition?.kind !== "const")
      return { text, spanAt: (a, b) => ({ file: span.file, start: span.start + a, end: span.start + b }) };
    return seen.has(definition) ? undefined : this.#textOf(definition.value, seen.add(definition));
  }

  #annotation({ name: { text: name, span }, value }: ast.Annotation, owner: Named, field?: ast.Field): void {
    this.found.push({ span, role: "annotation" });
    if (!value) return;
    this.#value(value);
    const excerpt = this.#textOf(value);
    if (!excerpt) return;
    const words = (pattern: RegExp): ast.Name[] =>
      Array.from(excerpt.text.matchAll(pattern), ({ 0: text, index }) => ({
        text,
        span: excerpt.spanAt(index, index + text.length),
      }));

    if (isRuleAnnotation(name)) this.#rule(excerpt, () => this.names.subjectsOf(owner, field, name));
    else if (name === "errors") for (const word of words(/\w+/g)) this.#symbol(word.text, word.span);
    else if (name === "go.type")
      for (const word of words(/(?<=^|^[^.]*[*\]\s])\w+(?=\s*$)/g)) this.#symbol(word.text, word.span);
    else if (field && (name === "compat_default" || name === "example")) this.#memberInText(excerpt, field);
    else if (field && name === "value") this.#settingDefault(excerpt, field);
    else if (owner.kind === "rpc") {
      const ref = name === "response_body" ? owner.response : owner.request;
      const fieldNamed = (text: string): (Entity & { kind: "field" }) | undefined =>
        this.names.fieldsOf(ref && typed(ref)).find(({ name }) => name.text === text);
      if (name === "body" || name === "response_body")
        for (const word of words(/^\w+$/g)) this.#use(word.span, fieldNamed(word.text));
      for (const word of name === "route" || name === "path" ? words(/(?<=\/[{:])\w+(?=[}.*/]|$)/g) : []) {
        const bound = fieldNamed(word.text);
        // A field that spells out its parameter's name is bound by that, whatever it is called itself.
        const spelt =
          bound && (annotationText(bound.node, "path") || annotationText(bound.node, "json")?.split(",")[0]);
        if (spelt !== word.text) this.#use(word.span, bound);
      }
    }
  }

  #memberInText(excerpt: Excerpt | undefined, field: ast.Field): void {
    const definition = this.names.resolve(typed(field.type))?.definition;
    if (excerpt) this.#member(definition?.name.text, excerpt.text, excerpt.spanAt(0, excerpt.text.length));
  }

  /** The default in `${key:=default}` names other keys, or members of the field's enum. */
  #settingDefault({ text, spanAt }: Excerpt, field: ast.Field): void {
    const references = referencesIn(text).slice(1);
    for (const { name, start } of references)
      for (const config of this.names.configs) this.#key(config, name, (from, to) => spanAt(start + from, start + to));
    if (references.length) return;
    const type = this.names.typeOf(field, new Map());
    const enumName = this.names.resolve(this.names.elementOf(type) ?? type)?.definition?.name.text;
    for (const { 0: word, index } of text.matchAll(/(?<=[:=,]\s?)\w+/g))
      this.#member(enumName, word, spanAt(index, index + word.length));
  }

  /** A word of a key is a field's name, unless that field spells out its key. */
  #key(section: Typed, key: string, spanAt: Excerpt["spanAt"]): void {
    for (const field of this.names.fieldsOf(section)) {
      const spelt = referencesIn(annotationText(field.node, "value") ?? "")[0]?.name;
      const own = spelt ?? field.name.text;
      if (!key.startsWith(own) || /[\w-]/.test(key[own.length] ?? "")) continue;
      if (!spelt) this.#use(spanAt(0, own.length), field);
      const element = this.names.elementOf(field.type);
      const [step = ""] = (element ? /^(\[\d+\]|\.[\w-]+)\./ : /^\./).exec(key.slice(own.length)) ?? [];
      const at = own.length + step.length;
      if (step) this.#key(element ?? field.type, key.slice(at), (from, to) => spanAt(at + from, at + to));
    }
  }

  /** Works on tokens, so that a rule with a fault still gives its names. */
  #rule({ text: source, spanAt }: Excerpt, subjects: () => (Typed | undefined)[]): void {
    const tokens = scanRule(source);
    let holders: (Typed | undefined)[] | undefined;
    for (const [at, { kind, text, start, end }] of tokens.entries()) {
      const [before, after] = [tokens[at - 1]?.text, tokens[at + 1]?.text];
      if (text === "$") holders = after === "." ? subjects() : undefined;
      if (kind !== "name") continue;
      const span = spanAt(start, end);
      if (before === "." && holders) {
        const fields = holders.flatMap((type) => this.names.fieldsOf(type).filter(({ name }) => name.text === text));
        for (const field of new Map(fields.map((each) => [each.node, each])).values()) this.#use(span, field);
        holders = after === "." ? fields.map(({ type }) => type) : undefined;
      } else if (before === ".") this.#member(tokens[at - 2]?.text, text, span);
      else if (after !== "(") this.#symbol(text, span);
      else if (text.startsWith("OneOf")) this.#symbol(text.slice("OneOf".length), spanAt(start + "OneOf".length, end));
      else this.found.push({ span, role: "function" });
    }
  }
}
