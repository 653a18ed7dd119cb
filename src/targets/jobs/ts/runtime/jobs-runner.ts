import { JobError, type JobContext, type JobOptions, type JobRunner } from "./jobs-options.js";
import { scheduleOfJob, type JobTicks } from "./jobs-schedule.js";

/** A `cron` definition. Times are in milliseconds. */
type DeclaredJob<Method> = JobTicks & { name: string; method: Method; timeout?: number };

interface Job {
  name: string;
  timeout: number | undefined;
  next: (after: number) => number;
  run: (ctx: JobContext) => unknown;
}

/** Timers overflow after 24.8 days, and do not notice when the clock is set. */
const longestSleep = 60_000;

export function startJobRunner<Method extends string>(
  implementation: Record<NoInfer<Method>, Job["run"]>,
  options: JobOptions | undefined,
  declared: DeclaredJob<Method>[],
): JobRunner {
  const jobs = declared.map((job): Job => {
    const { name, method, timeout } = job;
    if (typeof implementation[method] !== "function") throw new TypeError(`the jobs have no method ${method}`);
    return { name, timeout, next: scheduleOfJob(job), run: (ctx) => implementation[method](ctx) };
  });
  if (options?.lock && typeof options.lock.run !== "function")
    throw new TypeError("the lock has no method run; is an await missing?");
  const runner = new Runner(jobs, options ?? {});
  return { stop: ({ signal } = {}) => runner.stop(signal) };
}

class Runner {
  readonly #options: JobOptions;
  readonly #timers = new Map<Job, ReturnType<typeof setTimeout>>();
  readonly #running = new Map<Job, AbortController>();
  readonly #pending = new Set<Promise<void>>();

  constructor(jobs: Job[], options: JobOptions) {
    this.#options = options;
    for (const job of jobs) this.#sleep(job, job.next(Date.now()));
  }

  async stop(signal: AbortSignal | undefined): Promise<void> {
    for (const timer of this.#timers.values()) clearTimeout(timer);
    let giveUp!: () => void;
    const givenUp = new Promise<void>((resolve) => (giveUp = resolve));
    signal?.addEventListener("abort", giveUp);
    while (this.#pending.size && !signal?.aborted) await Promise.race([Promise.all(this.#pending), givenUp]);
    signal?.removeEventListener("abort", giveUp);
    if (!this.#pending.size) return;
    for (const run of this.#running.values()) run.abort(signal?.reason);
    signal?.throwIfAborted();
  }

  #sleep(job: Job, tick: number): void {
    const timer = setTimeout(() => this.#wake(job, tick), Math.max(0, Math.min(tick - Date.now(), longestSleep)));
    this.#timers.set(job, timer);
  }

  #wake(job: Job, tick: number): void {
    const now = Date.now();
    if (now < tick) return this.#sleep(job, tick);
    const next = job.next(tick);
    this.#sleep(job, next > now ? next : job.next(now));
    if (next <= now) this.#report(job, tick, "missed");
    else if (this.#running.has(job)) this.#report(job, tick, "busy");
    else this.#track(() => this.#runTick(job, tick));
  }

  async #runTick(job: Job, tick: number): Promise<void> {
    const { lock } = this.#options;
    const run = new AbortController();
    const work = (lost?: AbortSignal): Promise<void> => this.#call(job, tick, run, lost);
    this.#running.set(job, run);
    try {
      if (!lock) await work();
      else if ((await lock.run(job.name, new Date(tick), work)).busy) this.#report(job, tick, "busy");
    } catch (error) {
      this.#report(job, tick, "lock", error);
    } finally {
      this.#running.delete(job);
    }
  }

  async #call(job: Job, tick: number, run: AbortController, lost: AbortSignal | undefined): Promise<void> {
    const onLost = (): void => run.abort(lost?.reason);
    const onTimeout = (): void => run.abort(new DOMException(`the job took over ${job.timeout} ms`, "TimeoutError"));
    const timer = job.timeout ? setTimeout(onTimeout, job.timeout) : undefined;
    lost?.addEventListener("abort", onLost);
    if (lost?.aborted) onLost();
    try {
      await job.run({ tick: new Date(tick), signal: run.signal });
    } catch (error) {
      this.#report(job, tick, "failed", error);
    } finally {
      clearTimeout(timer);
      lost?.removeEventListener("abort", onLost);
    }
  }

  #report({ name }: Job, tick: number, kind: JobError["kind"], cause?: unknown): void {
    const error = new JobError(name, new Date(tick), kind, cause);
    this.#track(async () => {
      try {
        if (this.#options.onError) await this.#options.onError(error);
        else console.error(error);
      } catch (failure) {
        console.error(error, "and onError failed:", failure);
      }
    });
  }

  /** Starts a task that `stop` waits for. */
  #track(task: () => Promise<void>): void {
    const pending: Promise<void> = Promise.resolve()
      .then(task)
      .finally(() => this.#pending.delete(pending));
    this.#pending.add(pending);
  }
}
