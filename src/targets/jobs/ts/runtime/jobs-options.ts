/** What a job is told about its run. */
export interface JobContext {
  /** When the run was due. */
  tick: Date;
  /** Aborts at the job's `timeout`, when the lock is lost, and when `stop` gives up waiting. */
  signal: AbortSignal;
}

/** Lets replicas agree on which of them runs a tick. */
export interface JobLock {
  /**
   * Calls `work` and waits for it, unless a replica has taken this tick of the job, or still runs an earlier one;
   * `busy` tells of the latter. The signal aborts if the lock is lost.
   */
  run(job: string, tick: Date, work: (lost?: AbortSignal) => Promise<void>): Promise<{ busy: boolean }>;
}

export interface JobOptions {
  /** Has each tick run on one replica only. Without it, every runner runs every tick. */
  lock?: JobLock | undefined;
  /** Receives failures and skipped ticks. The default is `console.error`. */
  onError?: ((error: JobError) => unknown) | undefined;
}

export interface JobRunner {
  /**
   * Starts no more runs, and waits for those under way. If the signal aborts first, it aborts them and rejects with
   * the signal's reason; another call then waits for them to return.
   */
  stop(options?: { signal?: AbortSignal | undefined }): Promise<void>;
}

const explanations = {
  failed: "failed",
  busy: "skipped, because an earlier run, or its wait for the lock, has not ended",
  missed: "skipped with all ticks until now, because the runner woke too late",
  lock: "the lock failed",
};

/** Tells of a tick that failed or was skipped. Its `cause` is what the job or the lock threw. */
export class JobError extends Error {
  override readonly name = "JobError";
  readonly job: string;
  readonly tick: Date;
  readonly kind: keyof typeof explanations;

  constructor(job: string, tick: Date, kind: keyof typeof explanations, cause?: unknown) {
    const detail = cause instanceof Error ? `: ${cause.message}` : typeof cause === "string" ? `: ${cause}` : "";
    super(`job ${job} at ${tick.toISOString()}: ${explanations[kind]}${detail}`, cause === undefined ? {} : { cause });
    this.job = job;
    this.tick = tick;
    this.kind = kind;
  }
}
