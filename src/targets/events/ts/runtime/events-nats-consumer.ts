import {
  AckPolicy,
  DeliverPolicy,
  JetStreamApiCodes,
  type Consumer,
  type ConsumerMessages,
  type JsMsg,
} from "@nats-io/jetstream";
import { millis, nanos } from "@nats-io/nats-core";
import { checkBrokerName, type EventDelivery, type StopConsuming } from "./events-broker.js";
import { buryMessage } from "./events-nats-dead-letters.js";
import { findOrCreate, natsFault, natsRequestTimeout, pauseForNats, type NatsLink } from "./events-nats-streams.js";

/** How long a request for events stays open, and so how long stopping can take. */
const pullWait = 1000;
const consumerExists = 10148;

interface Attachment {
  consumer: Consumer;
  ackWait: number;
}

/** Fetches no more events than it can start on, so that none waits here while another subscriber is idle. */
export class NatsPuller {
  readonly #link: NatsLink;
  readonly #group: string;
  readonly #type: string;
  readonly #name: string;
  readonly #deliver: EventDelivery;
  readonly #running = new Set<Promise<void>>();
  #onSettled: (() => void) | undefined;
  #batch: Promise<ConsumerMessages> | undefined;
  #isStopping = false;

  constructor(link: NatsLink, group: string, type: string, deliver: EventDelivery) {
    this.#link = link;
    this.#group = group;
    this.#type = type;
    // A name cannot hold a dot, and neither a group nor a type has a tilde.
    this.#name = `${group}~${type.replaceAll(".", "~")}`;
    this.#deliver = deliver;
  }

  /** Joins the group's durable consumer of this type. A new one starts at the oldest event in the stream. */
  async start(concurrency: number): Promise<StopConsuming> {
    checkBrokerName("group", this.#group);
    const pulling = this.#run(await this.#attach(), concurrency);
    return async (signal) => {
      this.#isStopping = true;
      signal.addEventListener("abort", () => void this.#batch?.then((batch) => batch.close()).catch(() => {}));
      await pulling;
      await Promise.all(this.#running);
    };
  }

  /** Never changes a consumer, so that the members of a group cannot undo one another's settings. */
  async #attach(): Promise<Attachment> {
    const { manager, client, prefix, ackWait } = this.#link;
    const subject = `${prefix}.${this.#type}`;
    const wanted = {
      durable_name: this.#name,
      filter_subject: subject,
      deliver_policy: DeliverPolicy.All,
      ack_policy: AckPolicy.Explicit,
      ack_wait: nanos(ackWait),
      // At a limit of its own, the server would give up on an event without making it a dead letter.
      max_deliver: -1,
      // Events that wait for a retry count as pending, and at a limit they would hold up all others.
      max_ack_pending: -1,
    };
    try {
      const info = await findOrCreate(
        () => manager.consumers.info(prefix, this.#name),
        () => manager.consumers.add(prefix, wanted),
        { absent: JetStreamApiCodes.ConsumerNotFound, present: consumerExists },
      );
      const { config } = info;
      if (config.filter_subject !== subject || config.ack_policy !== AckPolicy.Explicit || config.max_deliver! > 0)
        throw new Error(`it could lose events: it needs the filter ${subject}, explicit acks and no max_deliver`);
      return { consumer: client.consumers.getConsumerFromInfo(info), ackWait: millis(config.ack_wait!) };
    } catch (thrown) {
      throw natsFault(`cannot use the JetStream consumer "${this.#name}"`, thrown);
    }
  }

  async #run(attachment: Attachment, concurrency: number): Promise<void> {
    const link = this.#link;
    for (let isFailing = false; !this.#isStopping;) {
      const free = concurrency - this.#running.size;
      try {
        await (free ? this.#pull(attachment, free) : new Promise<void>((resolve) => (this.#onSettled = resolve)));
        isFailing = false;
      } catch (thrown) {
        if (link.connection.isClosed()) return link.report(natsFault(`${this.#name} ends with its connection`, thrown));
        if (!isFailing) link.report(natsFault(`${this.#name} cannot fetch events, and will go on trying`, thrown));
        isFailing = true;
        await pauseForNats();
        if (!this.#isStopping) attachment = await this.#attach().catch(() => attachment);
      }
    }
  }

  /** Is cut short only when stopping runs out of time, as an event on its way then waits out its ack wait and loses an attempt. */
  async #pull({ consumer, ackWait }: Attachment, free: number): Promise<void> {
    this.#batch = consumer.fetch({ max_messages: free, expires: pullWait });
    for await (const message of await this.#batch) {
      const work = this.#settle(message, ackWait)
        .catch((thrown) =>
          this.#link.report(natsFault(`${this.#name} cannot settle an event, which will be delivered again`, thrown)),
        )
        .finally(() => {
          this.#running.delete(work);
          this.#onSettled?.();
        });
      this.#running.add(work);
    }
  }

  /** Acknowledges a message only once it is handled, or stored as a dead letter. */
  async #settle(message: JsMsg, ackWait: number): Promise<void> {
    const hold = setInterval(() => {
      try {
        message.working();
      } catch {
        // The worst that follows is a second delivery.
      }
    }, ackWait / 3);
    try {
      const failure = await this.#deliver(message.data, message.info.deliveryCount);
      if (failure?.retryAfter) return message.nak(failure.retryAfter);
      if (failure) await buryMessage(this.#link, this.#group, this.#type, message, failure.cause);
    } finally {
      clearInterval(hold);
    }
    await message.ackAck({ timeout: natsRequestTimeout });
  }
}
