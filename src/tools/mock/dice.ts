import { createHash } from "node:crypto";

/** Random numbers that are the same in every run. */
export class Dice {
  #state: number;

  constructor(seed: string) {
    this.#state = createHash("sha256").update(seed).digest().readUInt32BE();
  }

  /** From `min` to `max`, both included. */
  roll(min: number, max: number): number {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) >>> 0;
    return min + Math.floor((this.#state / 2 ** 32) * (max - min + 1));
  }

  pick<T>(items: readonly T[]): T | undefined {
    return items[this.roll(0, items.length - 1)];
  }
}
