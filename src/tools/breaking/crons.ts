import { isDeepStrictEqual } from "node:util";
import { code } from "../../diagnostics/catalogue/entry.js";
import { Reporter, type Diagnostic } from "../../diagnostics/reporter.js";
import { describeSchedule, type CronJob } from "../../model/cron.js";

/** The signs that two definitions are one job, the surest first. */
const likenesses: ((old: CronJob, now: CronJob) => boolean)[] = [
  (old, now) => old.name === now.name,
  (old, now) => old.key === now.key,
  (old, now) => isDeepStrictEqual(old.schedule, now.schedule),
];

/** What can go wrong while replicas of both versions run their jobs. */
export function compareCrons(oldJobs: CronJob[], newJobs: CronJob[]): Diagnostic[] {
  const reporter = new Reporter();
  const [gone, added] = [new Set(oldJobs), new Set(newJobs)];
  for (const isSame of likenesses) {
    for (const now of added) {
      const old = [...gone].find((each) => isSame(each, now));
      if (!old) continue;
      gone.delete(old);
      added.delete(now);
      compareCron(old, now, reporter);
    }
  }
  return reporter.diagnostics;
}

function compareCron(old: CronJob, now: CronJob, reporter: Reporter): void {
  if (old.key !== now.key) reporter.report("breaking-lock-name", now.span, now.name, old.key, now.key, old.span);
  else if (old.name !== now.name) {
    const change = `the job ${code(old.name)} is now ${code(now.name)}`;
    reporter.report("source-only", now.span, { change, effect: "its lock is the same", old: old.span });
  }
  if (!isDeepStrictEqual(old.schedule, now.schedule))
    reporter.report("changed-schedule", now.span, now.name, describeSchedule(old), describeSchedule(now), old.span);
}
