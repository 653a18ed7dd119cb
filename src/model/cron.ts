import type { Named } from "./declarations.js";

/** A `cron` definition. */
export interface CronJob extends Named {
  /** What the lock and the reports call it. */
  key: string;
  /** The expression as it was written, with single spaces. */
  expression: string;
  schedule: Schedule;
  /** In milliseconds. */
  timeout?: number;
}

export type Schedule = IntervalSchedule | CalendarSchedule;

/** Ticks at each multiple of `seconds` since 1970. */
export interface IntervalSchedule {
  kind: "interval";
  seconds: number;
}

export interface CalendarSchedule {
  kind: "calendar";
  /**
   * Six fields, from the second to the weekday, of nothing but `*`, numbers and ranges, which all libraries read alike.
   * Sunday is 0. Where both the day and the weekday are given, either suffices.
   */
  pattern: string;
  /** A name of the IANA database. */
  zone: string;
  /** It names hours, so a time that the clocks skip is made up for, and one that they repeat counts once. */
  hasFixedHours: boolean;
}

export function describeSchedule({ expression, schedule }: CronJob, quote = "`"): string {
  return quote + expression + quote + (schedule.kind === "calendar" ? ` in ${schedule.zone}` : "");
}
