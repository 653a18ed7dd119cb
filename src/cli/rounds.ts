import { ParseCache } from "../check/parse-cache.js";
import type { Job } from "../project/job.js";
import { rehearse } from "../project/rehearsal.js";
import { dryRun, type Session } from "../project/run.js";
import { Watcher } from "../project/watcher.js";
import { statusOf } from "./exits.js";
import type { Printer } from "./printing.js";

/** An editor's save is several events, which come within this many milliseconds of each other. */
const settleTime = 10;

/** Does a command's work once or, with `watch`, again after every change until the process is ended. */
export async function runRounds(
  printer: Printer,
  watch: boolean | undefined,
  work: (session: Session) => Promise<number>,
): Promise<number> {
  const session = { cache: new ParseCache(), onProgress: printer.progress };
  if (!watch) return statusOf(printer, () => work(session));

  let watcher: Watcher | undefined;
  for (let isFirst = true; ; isFirst = false) {
    const earlier = watcher;
    let timer: NodeJS.Timeout | undefined;
    let jobs: Job[] = [];
    const settled = new Promise((resolve) => {
      watcher = new Watcher(() => void (timer = timer?.refresh() ?? setTimeout(resolve, settleTime)));
    });
    // Problem matchers look for these two lines.
    printer.note("[watch] started");
    const status = await statusOf(printer, () =>
      work({ ...session, onRead: watcher!.follow, onJobs: (all) => (jobs = all) }),
    );
    earlier?.close();
    if (isFirst && status === 2) return (watcher!.close(), status);
    printer.note(`[watch] finished${status ? " with errors" : ""}; waiting for changes`);
    if (isFirst)
      await rehearse(
        () => dryRun(jobs, session.cache),
        () => !timer,
      );
    await settled;
  }
}
