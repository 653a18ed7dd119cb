import { setTimeout as sleep } from "node:timers/promises";
import { ProjectFailure } from "./failure.js";

/** In milliseconds. `quick` is a run that no one waits for; `slow` is one that would keep an edit waiting. */
const times = { pause: 10, quick: 25, slow: 1000, budget: 3000 };
const maxRuns = 10;

/**
 * Repeats work that has no effect while a long-lived process is idle. V8 optimises the compiler only after several
 * runs, so the first edits of a large project would take three times as long as later ones.
 */
export async function rehearse(work: () => unknown, isIdle: () => boolean): Promise<void> {
  const deadline = performance.now() + times.budget;
  for (let runs = 0; runs < maxRuns && performance.now() < deadline; runs++) {
    await sleep(times.pause);
    if (!isIdle()) return;
    const start = performance.now();
    try {
      work();
    } catch (error) {
      // The next real run reports it.
      if (error instanceof ProjectFailure) return;
      throw error;
    }
    const time = performance.now() - start;
    if (time < times.quick || time > times.slow) return;
  }
}
