import type { JobLock } from "./jobs-options.js";

/** What is needed of `Kvm` in `@nats-io/kv`. Without an import, a project that has no NATS still type-checks. */
interface Buckets {
  create(name: string): Promise<Bucket>;
}

interface Bucket {
  status(): Promise<{ ttl: number }>;
  get(key: string): Promise<{ revision: number; created: Date; operation: string; json<T>(): T } | null>;
  put(key: string, value: string, options?: { previousSeq: number }): Promise<number>;
}

export interface NatsLockOptions {
  /** How many milliseconds a replica that died in a run holds up its job. The default is 30000, and the least 1000. */
  lease?: number | undefined;
}

/** The value of a job's key, in every language. Times are in milliseconds. */
interface Claim {
  /** The latest that was taken. */
  tick: number;
  owner: string;
  /** How long after this write the run counts as alive. It is 0 once the run has ended. */
  lease: number;
}

/** It is written only to learn the server's time. */
const clockKey = "_clock";
/** A tick far in the future would bar all ticks before it. */
const maxLead = 5 * 60_000;
const maxAttempts = 10;
/** JetStream's codes for a wrong last sequence. */
const conflictCodes: unknown[] = [10071, 10164];
const longestTimer = 2 ** 31 - 1;

/** Opens the bucket, and creates it if there is none. Each service needs a bucket of its own. */
export async function createNatsLock(
  buckets: Buckets,
  bucketName: string,
  { lease = 30_000 }: NatsLockOptions = {},
): Promise<JobLock> {
  if (!Number.isInteger(lease) || lease < 1000 || lease > longestTimer)
    throw new RangeError(`the lease must be whole milliseconds from 1000 to ${longestTimer}, not ${lease}`);
  if (typeof buckets.create !== "function") throw new TypeError("the lock needs `new Kvm(connection)` of @nats-io/kv");
  // Another replica may be creating it at the same time, with other settings.
  const bucket = await buckets.create(bucketName).catch(() => buckets.create(bucketName));
  if ((await bucket.status()).ttl > 0)
    throw new Error(`the bucket ${bucketName} has a TTL, so it would forget which ticks have run`);

  return {
    async run(job, tick, work) {
      const held = await claim(bucket, job, { tick: tick.getTime(), owner: crypto.randomUUID(), lease });
      if (held instanceof Lease) await held.during(work);
      return { busy: held === "busy" };
    },
  };
}

async function claim(bucket: Bucket, key: string, mine: Claim): Promise<Lease | "taken" | "busy"> {
  for (let attempt = 0; attempt < maxAttempts; attempt++) {
    const { last, revision, written } = await read(bucket, key);
    if (last && last.tick >= mine.tick) return "taken";
    const now = await serverTime(bucket);
    if (mine.tick - now > maxLead)
      throw new Error(`this clock is ${Math.round((mine.tick - now) / 1000)}s ahead of the NATS server's`);
    if (last?.lease && now - written < last.lease) return "busy";
    const since = performance.now();
    const next = await replace(bucket, key, mine, revision);
    if (next) return new Lease(bucket, key, mine, next, since);
  }
  throw new Error(`the key ${key} keeps changing`);
}

/** The only clock that leases are judged by, so replicas need not agree on the time. */
async function serverTime(bucket: Bucket): Promise<number> {
  const revision = await bucket.put(clockKey, "");
  for (let attempt = 0; attempt < maxAttempts; attempt++) {
    const entry = await bucket.get(clockKey);
    if (entry && entry.revision >= revision) return entry.created.getTime();
    // In a cluster, a server that lags may have answered.
    await new Promise((resolve) => setTimeout(resolve, 20 * 2 ** Math.min(attempt, 5)));
  }
  throw new Error("the bucket does not show what was written to it");
}

async function read(bucket: Bucket, key: string): Promise<{ last?: Claim; revision: number; written: number }> {
  const entry = await bucket.get(key);
  if (entry?.operation !== "PUT") return { revision: entry?.revision ?? 0, written: 0 };
  try {
    const last = entry.json<Claim>();
    if (last.owner && Number.isInteger(last.tick))
      return { last, revision: entry.revision, written: entry.created.getTime() };
  } catch {
    // It is not JSON, which is the same fault.
  }
  throw new Error(`the key ${key} holds something other than a lock`);
}

/** Gives the new revision, or nothing if the key is no longer at this one. */
async function replace(bucket: Bucket, key: string, value: Claim, revision: number): Promise<number | undefined> {
  try {
    return await bucket.put(key, JSON.stringify(value), { previousSeq: revision });
  } catch (error) {
    if (error instanceof Error && "code" in error && conflictCodes.includes(error.code)) return undefined;
    throw error;
  }
}

/** A replica's hold on a job's key for one run. */
class Lease {
  readonly #bucket: Bucket;
  readonly #key: string;
  readonly #claim: Claim;
  readonly #lost = new AbortController();
  #revision: number;
  #expiry: ReturnType<typeof setTimeout> | undefined;

  constructor(bucket: Bucket, key: string, claim: Claim, revision: number, since: number) {
    this.#bucket = bucket;
    this.#key = key;
    this.#claim = claim;
    this.#revision = revision;
    this.#extend(since);
  }

  /** Keeps the lease while `work` runs, also if it is slow to heed the signal, and then gives it up. */
  async during(work: (lost: AbortSignal) => Promise<void>): Promise<void> {
    let renewal: Promise<void> | undefined;
    const renew = (): void => void (renewal ??= this.#renew().finally(() => (renewal = undefined)));
    const timer = setInterval(renew, this.#claim.lease / 6);
    try {
      await work(this.#lost.signal);
    } finally {
      clearInterval(timer);
      await renewal;
      clearTimeout(this.#expiry);
      await this.#write(0).catch((cause: unknown) => {
        this.#lost.abort(new Error(`after the run: ${String(cause)}`, { cause }));
      });
    }
    this.#lost.signal.throwIfAborted();
  }

  async #renew(): Promise<void> {
    const sent = performance.now();
    // After a failure there is the next renewal, and in the end the expiry.
    if (await this.#write(this.#claim.lease).catch(() => false)) this.#extend(sent);
  }

  /** The last third of a lease is the run's time to stop, before another replica may start. */
  #extend(since: number): void {
    clearTimeout(this.#expiry);
    const left = since + (this.#claim.lease * 2) / 3 - performance.now();
    this.#expiry = setTimeout(() => this.#lose(), Math.max(0, left));
  }

  #lose(): void {
    this.#lost.abort(new Error("the lease was lost, so another replica may start the job"));
  }

  async #write(lease: number): Promise<boolean> {
    for (let attempt = 0; attempt < maxAttempts; attempt++) {
      const next = await replace(this.#bucket, this.#key, { ...this.#claim, lease }, this.#revision);
      if (next) {
        this.#revision = next;
        return true;
      }
      // An earlier write of ours may have arrived though its answer did not.
      const { last, revision } = await read(this.#bucket, this.#key);
      if (last?.owner !== this.#claim.owner) break;
      this.#revision = revision;
    }
    this.#lose();
    return false;
  }
}
