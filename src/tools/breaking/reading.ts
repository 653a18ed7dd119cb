import type { Findings, Use } from "./findings.js";
import type { Both, Finding, Flow } from "./flow.js";

/**
 * One step in deciding whether a reader can read what a writer writes: a message, or a pair of declarations. Each pair
 * is compared once, however many steps lead to it, so recursive types end.
 */
export class Reading {
  readonly findings: Finding[] = [];
  readonly parents = new Set<Reading>();

  constructor(
    readonly readings: Readings,
    readonly use?: Use,
  ) {}

  get flow(): Flow {
    return this.readings.flow;
  }

  report(finding: Finding): void {
    this.findings.push(finding);
  }

  /** Has `compare` run later, unless this pair has been met in this `form` before. */
  descend(pair: Both<object>, form: string, compare: (inner: Reading) => void): void {
    this.readings.of(pair, form, compare).parents.add(this);
  }
}

/** What the two versions of an IDL say about all of their types. */
export interface Setting {
  jsonInText: Both<boolean>;
  /** Whether the new version still declares this name. */
  survives: (name: string) => boolean;
}

/** All the steps of one flow. */
export class Readings {
  readonly #ids = new Map<object, number>();
  readonly #byPair = new Map<string, Reading>();
  readonly #steps: { reading: Reading; compare?: (reading: Reading) => void }[] = [];

  constructor(
    readonly flow: Flow,
    readonly setting: Setting,
  ) {}

  start(use: Use): Reading {
    const reading = new Reading(this, use);
    this.#steps.push({ reading });
    return reading;
  }

  of({ writer, reader }: Both<object>, form: string, compare: (reading: Reading) => void): Reading {
    const key = `${this.#idOf(writer)} ${this.#idOf(reader)} ${form}`;
    let reading = this.#byPair.get(key);
    if (!reading) {
      this.#byPair.set(key, (reading = new Reading(this)));
      this.#steps.push({ reading, compare });
    }
    return reading;
  }

  /** Runs the waiting steps, in a loop because a chain of types can be deeper than the stack. */
  finish(findings: Pick<Findings, "add">): void {
    for (const { reading, compare } of this.#steps) compare?.(reading);
    for (const { reading } of this.#steps) {
      const uses = reading.findings.length ? usesOf(reading) : [];
      for (const finding of reading.findings) findings.add(finding, finding.code === "source-only" ? [] : uses);
    }
  }

  #idOf(declaration: object): number {
    if (!this.#ids.has(declaration)) this.#ids.set(declaration, this.#ids.size);
    return this.#ids.get(declaration)!;
  }
}

function usesOf(reading: Reading): Use[] {
  const above = new Set([reading]);
  for (const { parents } of above) for (const parent of parents) above.add(parent);
  return [...above].flatMap(({ use }) => use ?? []);
}
