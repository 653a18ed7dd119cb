import {
  DiscardPolicy,
  JetStreamApiCodes,
  RetentionPolicy,
  StorageType,
  type JetStreamClient,
  type JetStreamManager,
} from "@nats-io/jetstream";
import type { MsgHdrs, NatsConnection } from "@nats-io/nats-core";
import { eventCauseOf } from "./events-broker.js";

/** What the parts of the broker share. */
export interface NatsLink {
  connection: NatsConnection;
  manager: JetStreamManager;
  client: JetStreamClient;
  prefix: string;
  ackWait: number;
  publishTimeout: number;
  report(error: Error): void;
}

export const deadSuffix = "-dead";
export const natsRequestTimeout = 5000;
const streamNameInUse = 10058;

export function pauseForNats(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, 250));
}

export function natsFault(what: string, cause: unknown): Error {
  return new Error(`${what}: ${eventCauseOf(cause)}`, { cause });
}

export function maxPayloadOf({ connection }: NatsLink): number {
  return connection.info?.max_payload ?? Infinity;
}

/** Finds a stream or a consumer, or creates it. Another program may be doing the same. */
export async function findOrCreate<T>(
  find: () => Promise<T>,
  create: () => Promise<T>,
  codes: { absent: number; present: number },
): Promise<T> {
  const on = (code: number, instead: () => Promise<T>) => (thrown: unknown) => {
    if ((thrown as { code?: unknown }).code !== code) throw thrown;
    return instead();
  };
  return find().catch(on(codes.absent, () => create().catch(on(codes.present, find))));
}

/** Never changes a stream, whose limits are its operator's business. */
export async function ensureStream({ manager }: NatsLink, name: string, replicas: number): Promise<void> {
  const subjects = `${name}.>`;
  const wanted = {
    name,
    subjects: [subjects],
    storage: StorageType.File,
    retention: RetentionPolicy.Limits,
    discard: DiscardPolicy.New,
    num_replicas: replicas,
  };
  try {
    const { config } = await findOrCreate(
      () => manager.streams.info(name),
      () => manager.streams.add(wanted),
      { absent: JetStreamApiCodes.StreamNotFound, present: streamNameInUse },
    );
    if (!config.subjects?.includes(subjects)) throw new Error("it exists with other subjects");
    if (config.retention === RetentionPolicy.Interest)
      throw new Error("its retention is by interest, which drops what is published before a group starts");
  } catch (thrown) {
    throw natsFault(`cannot use the JetStream stream "${name}" for the subjects ${subjects}`, thrown);
  }
}

/** The client says the last of these whenever no stream answers. */
const passingErrors = ["TimeoutError", "RequestError", "JetStreamNotEnabled"];

/** Tries again while the server is away. The message's id keeps it from being stored twice. */
export async function storeMessage(link: NatsLink, subject: string, headers: MsgHdrs, data: Uint8Array): Promise<void> {
  const deadline = performance.now() + link.publishTimeout;
  for (;;) {
    try {
      const timeout = Math.max(1, Math.min(natsRequestTimeout, deadline - performance.now()));
      await link.client.publish(subject, data, { headers, timeout });
      return;
    } catch (thrown) {
      if (link.connection.isClosed() || !passingErrors.includes((thrown as Error).name)) throw thrown;
      await pauseForNats();
      if (performance.now() >= deadline) throw natsFault("JetStream did not confirm the message", thrown);
    }
  }
}
