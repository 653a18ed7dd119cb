import type { Span } from "../../common/source-file.js";
import type { Suggestion } from "../suggest.js";
import { code, didYouMean, error, warning } from "./entry.js";

/** Faults in `cron` definitions, and what `breaking` finds in them. */
export const cronEntries = {
  "missing-schedule": error((job: string) => ({
    message: `the job ${code(job)} has no \`expr\``,
    hint: 'give it expr="0 7 * * MON-FRI", expr="@daily" or expr="@every 5m"',
  })),
  "invalid-schedule": error((cause: string, hint?: string, near?: Suggestion) => ({
    message: cause,
    ...didYouMean(near, hint),
  })),
  "unknown-zone": error((zone: string, near: Suggestion | undefined) => ({
    message: `${code(zone)} is not the current name of a time zone`,
    ...didYouMean(near, "write `UTC` or a place, such as `Europe/Berlin`; offsets and abbreviations are not taken"),
  })),
  "breaking-lock-name": error((job: string, was: string, is: string, old: Span) => ({
    message: `the job ${code(job)} is locked as ${code(is)}, not ${code(was)}: while old and new replicas run, a tick runs twice`,
    related: old,
    hint: `keep the old name with name="${was}"`,
  })),
  "changed-schedule": warning((job: string, was: string, is: string, old: Span) => ({
    message: `the job ${code(job)} runs at ${is}, not ${was}: while old and new replicas run, it has the ticks of both`,
    related: old,
    hint: "make sure that a run too many, or one too few, does no harm on the day of the change",
  })),
};
