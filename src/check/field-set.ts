import type { Reporter } from "../diagnostics/reporter.js";
import type { Field } from "../model/declarations.js";
import type { Span } from "../common/source-file.js";

/** Collects the fields of a struct or a oneof, and refuses one that takes a name that is in use. */
export class FieldSet {
  readonly #owners = new Map<string, Field>();

  constructor(
    private readonly fields: Field[],
    private readonly reporter: Reporter,
  ) {}

  /** `at` is the field's name, or the embedded type that brings it. */
  add(field: Field, at: Span): boolean {
    const names = namesOf(field);
    for (const [what, name] of names) {
      const owner = this.#owners.get(`${what} ${name}`);
      if (!owner) continue;
      this.reporter.report("duplicate-name", at, what, name, owner.span);
      return false;
    }
    for (const [what, name] of names) this.#owners.set(`${what} ${name}`, field);
    this.fields.push(field);
    return true;
  }
}

function namesOf({
  name,
  wireName,
  hidden,
  formKeys: [formKey],
  bindings,
  responseHeader,
}: Field): [what: string, name: string][] {
  const names: [string, string][] = [["field name", name]];
  if (!hidden) names.push(["wire name", wireName]);
  if (formKey !== undefined) names.push(["form key", formKey]);
  for (const { source, name: parameter } of bindings) {
    if (source === "header") names.push(["header", parameter.toLowerCase()]);
    else if (source !== "request") names.push([source === "cookie" ? "cookie" : `${source} parameter`, parameter]);
  }
  if (responseHeader) names.push(["response header", responseHeader.toLowerCase()]);
  return names;
}
