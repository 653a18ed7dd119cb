import type { CronJob } from "../../model/cron.js";

/** A job with a sentence on its schedule after the author's comments. */
export function documented(job: CronJob, sentence: string): CronJob {
  return { ...job, doc: job.doc ? `${job.doc}\n\n${sentence}` : sentence };
}
