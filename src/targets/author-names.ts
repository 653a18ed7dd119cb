import type { Reporter } from "../diagnostics/reporter.js";
import type { Named } from "../model/declarations.js";

/** The author's names in one scope of a target. Two that become one are an error, as neither has the better claim. */
export class AuthorNames {
  readonly #owners = new Map<string, Pick<Named, "name" | "span">>();

  constructor(
    private readonly target: string,
    private readonly reporter: Reporter,
  ) {}

  add(owner: Pick<Named, "name" | "span">, name: string): string {
    const first = this.#owners.get(name);
    if (first)
      this.reporter.report("name-collision", owner.span, owner.name, first.name, first.span, name, this.target);
    else this.#owners.set(name, owner);
    return name;
  }

  all(): Iterable<string> {
    return this.#owners.keys();
  }
}
