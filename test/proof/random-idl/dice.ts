import fc from "fast-check";

const numbers = fc.infiniteStream(fc.noBias(fc.nat()));

/** Choices that depend on one another, drawn from one of fast-check's streams. */
export class Dice {
  /** How often a choice ignores the language's rules. */
  carelessness = 0;
  readonly #stream: Iterator<number>;

  constructor(seed: number) {
    this.#stream = fc.sample(numbers, { seed, numRuns: 1 })[0];
  }

  below(count: number): number {
    return this.#stream.next().value % count;
  }

  chance(share: number): boolean {
    return this.below(10_000) < share * 10_000;
  }

  slips(): boolean {
    return this.chance(this.carelessness);
  }

  /** Whether to do something that is right only if it `fits`. */
  tries(share: number, fits: unknown): boolean {
    return this.chance(share) && (!!fits || this.slips());
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  word(choices: string): string {
    return this.pick(choices.split(" "));
  }

  /** Calls one of the functions, leaving out what is no function. */
  oneOf<T>(...choices: unknown[]): T {
    return this.pick(choices.filter((choice) => typeof choice === "function"))();
  }

  some<T>(least: number, most: number, make: (index: number) => T): T[] {
    return Array.from({ length: least + this.below(most - least + 1) }, (_, index) => make(index));
  }
}
