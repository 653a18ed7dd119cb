import type { Reporter } from "../diagnostics/reporter.js";
import type { Field } from "../model/declarations.js";
import type { Span } from "../common/source-file.js";

interface Claim {
  what: string;
  name: string;
  /** Once it is granted: to whom, and the claim of another kind on the same name. */
  owner?: Field;
  next?: Claim;
}

/** Collects the fields of a struct or a oneof, and refuses one that takes a name that is in use. */
export class FieldSet {
  /** By name. Most fields claim one name three times, so a map for each kind would triple the work. */
  readonly #granted = new Map<string, Claim>();

  constructor(
    private readonly fields: Field[],
    private readonly reporter: Reporter,
  ) {}

  /** `at` is the field's name, or the embedded type that brings it. */
  add(field: Field, at: Span): boolean {
    const claims = claimsOf(field);
    for (const { what, name } of claims) {
      let rival = this.#granted.get(name);
      while (rival && rival.what !== what) rival = rival.next;
      if (!rival) continue;
      this.reporter.report("duplicate-name", at, what, name, rival.owner!.span);
      return false;
    }
    for (const { what, name } of claims)
      this.#granted.set(name, { what, name, owner: field, next: this.#granted.get(name) });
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
