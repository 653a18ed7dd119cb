import { jetstreamManager } from "@nats-io/jetstream";
import { headers, type NatsConnection } from "@nats-io/nats-core";
import { checkBrokerName, checkEventCounts, type Broker } from "./events-broker.js";
import { NatsPuller } from "./events-nats-consumer.js";
import { readDeadLetters } from "./events-nats-dead-letters.js";
import { deadSuffix, ensureStream, maxPayloadOf, storeMessage, type NatsLink } from "./events-nats-streams.js";

export interface NatsBrokerOptions {
  /** Starts every subject, and names the streams: `events` by default. */
  prefix?: string | undefined;
  /** For the streams that the broker creates: 1 by default. */
  replicas?: number | undefined;
  /**
   * How many milliseconds the events of a subscriber that has died wait for another: 30000 by default. It is for the
   * consumers that the broker creates.
   */
  ackWait?: number | undefined;
  /** How many milliseconds publishing goes on trying while the server is away: 30000 by default. */
  publishTimeout?: number | undefined;
  /** Hears of the faults that the broker recovers from, in place of `console.error`. */
  onError?: ((error: Error) => void) | undefined;
}

/** Left free in each message, for its own headers and those of a dead letter. */
const headerRoom = 4096;

/**
 * Stores events in JetStream, over a connection of the caller's. It creates the streams for events and dead letters,
 * unless they exist. It holds nothing that needs closing: close the subscriptions, then the connection.
 */
export async function createNatsBroker(connection: NatsConnection, options: NatsBrokerOptions = {}): Promise<Broker> {
  const { prefix = "events", replicas = 1, ackWait = 30_000, publishTimeout = 30_000 } = options;
  checkBrokerName("prefix", prefix);
  checkEventCounts({ replicas, ackWait, publishTimeout });
  if (prefix.endsWith(deadSuffix))
    throw new RangeError(`the prefix "${prefix}" ends in "${deadSuffix}", which is for dead letters`);
  const report = (error: Error): void => {
    try {
      (options.onError ?? console.error)(error);
    } catch (fault) {
      console.error("onError failed:", fault);
    }
  };
  const manager = await jetstreamManager(connection);
  const link: NatsLink = { connection, manager, client: manager.jetstream(), prefix, ackWait, publishTimeout, report };
  for (const name of [prefix, prefix + deadSuffix]) await ensureStream(link, name, replicas);

  return {
    async publish(type, key, event) {
      const limit = maxPayloadOf(link) - headerRoom;
      if (event.length > limit)
        throw new RangeError(
          `the event has ${event.length} bytes, and the server's max_payload leaves room for ${limit}`,
        );
      const head = headers();
      head.set("Content-Type", "application/cloudevents+json");
      if (key) head.set("Nats-Msg-Id", key);
      await storeMessage(link, `${prefix}.${type}`, head, event);
    },
    consume: (group, type, concurrency, deliver) => new NatsPuller(link, group, type, deliver).start(concurrency),
    deadLetters: (group) => readDeadLetters(link, group),
  };
}
