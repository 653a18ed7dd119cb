import { Cron } from "croner";

export type JobTicks = { every: number } | { pattern: string; zone: string; fixedHours: boolean };

const day = 24 * 60 * 60;

/** Gives a function from a time to the first tick after it, in milliseconds since 1970. */
export function scheduleOfJob(ticks: JobTicks): (after: number) => number {
  if ("every" in ticks) return (after) => (Math.floor(after / ticks.every) + 1) * ticks.every;
  const calendar = new Calendar(ticks.pattern, ticks.zone, ticks.fixedHours);
  return (after) => calendar.next(Math.floor(after / 1000)) * 1000;
}

/**
 * Counts in seconds since 1970. The library sees only readings of the wall clock, as if they were UTC, because
 * libraries differ in what they do when the clocks change.
 */
class Calendar {
  readonly #pattern: Cron;
  readonly #zone: Intl.DateTimeFormat | undefined;
  readonly #fixedHours: boolean;

  constructor(pattern: string, timeZone: string, fixedHours: boolean) {
    this.#pattern = new Cron(pattern, { utcOffset: 0 });
    this.#zone =
      timeZone === "UTC" ? undefined : new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
    this.#fixedHours = fixedHours;
  }

  next(after: number): number {
    let offset = this.#offsetAt(after);
    for (;;) {
      const tick = this.#pattern.nextRun(new Date((after + offset) * 1000))!.getTime() / 1000 - offset;
      const change = this.#firstChange(after, tick, offset);
      if (change !== undefined) {
        const shift = this.#offsetAt(change) - offset;
        // The clocks skip the reading.
        if (this.#fixedHours && tick < change + shift) return change;
        [after, offset] = [change - 1, offset + shift];
      } else if (this.#fixedHours && this.#isRepeat(tick, offset)) after = tick;
      else return tick;
    }
  }

  /** The first second after one time, and up to another, that has another offset. */
  #firstChange(after: number, until: number, offset: number): number | undefined {
    for (let low = after; low < until; low += day) {
      let high = Math.min(low + day, until);
      if (this.#offsetAt(high) === offset) continue;
      while (high - low > 1) {
        const middle = Math.floor((low + high) / 2);
        if (this.#offsetAt(middle) === offset) low = middle;
        else high = middle;
      }
      return high;
    }
    return undefined;
  }

  /** Whether the clocks have shown this reading before. */
  #isRepeat(at: number, offset: number): boolean {
    const earlier = this.#offsetAt(at - day);
    return earlier > offset && this.#offsetAt(at - (earlier - offset)) === earlier;
  }

  #offsetAt(at: number): number {
    const [, sign, hours = 0, minutes = 0] = /GMT([+−-])(\d+):(\d+)/.exec(this.#zone?.format(at * 1000) ?? "") ?? [];
    return (sign === "+" ? 60 : -60) * (Number(hours) * 60 + Number(minutes));
  }
}
