import type { Reporter } from "../diagnostics/reporter.js";
import type { Field } from "../model/declarations.js";
import type { Span } from "../common/source-file.js";

interface Claim {
  what: string;
  name: string;
}

/** Collects the fields of a struct or a oneof, and refuses one that takes a name that is in use. */
export class FieldSet {
  /** By the kind of name, and then by the name. */
  readonly #owners = new Map<string, Map<string, Field>>();

  constructor(
    private readonly fields: Field[],
    private readonly reporter: Reporter,
  ) {}

  /** `at` is the field's name, or the embedded type that brings it. */
  add(field: Field, at: Span): boolean {
    const claims = claimsOf(field);
    for (const { what, name } of claims) {
      const owner = this.#owners.get(what)?.get(name);
      if (!owner) continue;
      this.reporter.report("duplicate-name", at, what, name, owner.span);
      return false;
    }
    for (const { what, name } of claims) {
      if (!this.#owners.get(what)?.set(name, field)) this.#owners.set(what, new Map<string, Field>().set(name, field));
    }
    this.fields.push(field);
    return true;
  }
}

function claimsOf({ name, wireName, hidden, formKeys, bindings, responseHeader }: Field): Claim[] {
  const claims = [{ what: "field name", name }];
  if (!hidden) claims.push({ what: "wire name", name: wireName });
  if (formKeys.length) claims.push({ what: "form key", name: formKeys[0]! });
  for (const { source, name } of bindings) {
    if (source === "header") claims.push({ what: source, name: name.toLowerCase() });
    else if (source !== "request") claims.push({ what: source === "cookie" ? source : `${source} parameter`, name });
  }
  if (responseHeader) claims.push({ what: "response header", name: responseHeader.toLowerCase() });
  return claims;
}
