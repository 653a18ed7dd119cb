import { Kvm } from "@nats-io/kv";
import type { NatsConnection } from "@nats-io/nats-core";
import { startJobs, type ShopJobs } from "./gen/jobs.js";
import { createNatsLock } from "./gen/natslock.js";

export const calls: string[] = [];
const mailDigest = (tick: Date, signal: AbortSignal) =>
  void calls.push(`digest ${tick.toISOString()} ${signal.aborted}`);
const dropOldCarts = (signal: AbortSignal) => void calls.push(`sweep ${signal.aborted}`);

const jobs: ShopJobs = {
  sendDigest: ({ tick, signal }) => mailDigest(tick, signal),
  sweep: ({ signal }) => dropOldCarts(signal),
};

export async function runJobs(connection: NatsConnection, shutdown: Promise<void>) {
  const lock = await createNatsLock(new Kvm(connection), "shop_jobs");
  const runner = startJobs(jobs, { lock });
  await shutdown;
  await runner.stop({ signal: AbortSignal.timeout(20_000) });
}
