import type { Access, Condition } from "../model/rules.js";

const keyOf = (access: Access): string => access.path.map((field) => field.name).join(".");

/**
 * Keeps a rule from reading a `?` value that is unset. A rule that does not mention `nil` is skipped as a whole;
 * in one that does, each test that reads such a value is false.
 */
export class Presence {
  readonly #skipUnlessSet = new Map<string, Access>();
  #reads = new Map<string, Access>();
  #known = new Set<string>();

  constructor(private readonly mentionsNil: boolean) {}

  get skipUnlessSet(): Access[] {
    return [...this.#skipUnlessSet.values()];
  }

  read(access: Access): void {
    const key = keyOf(access);
    if (!this.mentionsNil) this.#skipUnlessSet.set(key, access);
    else if (!this.#known.has(key)) this.#reads.set(key, access);
  }

  /** Builds one test, behind checks for what it reads. */
  guarded(build: () => Condition): Condition {
    const outer = this.#reads;
    const reads = (this.#reads = new Map<string, Access>());
    const test = build();
    this.#reads = outer;
    const guards = [...reads.values()].map((access): Condition => ({ kind: "isSet", access }));
    return guards.length ? { kind: "all", conditions: [...guards, test] } : test;
  }

  /** Builds a chain. After `$ == nil ||` or `$ != nil &&`, no further check is needed. */
  chain(kind: "all" | "some", builders: (() => Condition)[]): Condition {
    const outer = this.#known;
    this.#known = new Set(outer);
    const conditions = builders.flatMap((build) => {
      const condition = build();
      const proof = kind === "all" ? condition : condition.kind === "not" ? condition.condition : undefined;
      if (proof?.kind === "isSet") this.#known.add(keyOf(proof.access));
      return condition.kind === kind ? condition.conditions : [condition];
    });
    this.#known = outer;
    return { kind, conditions };
  }
}
