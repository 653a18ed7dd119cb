/** Seeded chance. Each case has dice of its own, so that it does not depend on the cases before it. */
export class Dice {
  #state;

  constructor(seed, index) {
    this.#state = Math.imul(seed, 0x9e3779b1) ^ Math.imul(index + 1, 0x85ebca6b);
  }

  /** From 0 up to 1. */
  fraction() {
    let bits = (this.#state = (this.#state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  }

  /** Both ends count. */
  between(least, most) {
    return least + Math.floor(this.fraction() * (most - least + 1));
  }

  chance(share) {
    return this.fraction() < share;
  }

  pick(choices) {
    return choices[this.between(0, choices.length - 1)];
  }

  /** Calls one of the functions. */
  either(...makers) {
    return this.pick(makers)();
  }

  several(least, most, make) {
    return Array.from({ length: this.between(least, most) }, (_, index) => make(index));
  }

  shuffled(items) {
    const drawn = items.map((item) => ({ item, place: this.fraction() }));
    return drawn.sort((a, b) => a.place - b.place).map(({ item }) => item);
  }

  digits(least, most) {
    return this.several(least, most, () => this.between(0, 9)).join("");
  }
}
