import { checkEventCounts, unlessAborted, type Broker, type DeadLetter, type EventDelivery } from "./events-broker.js";

export interface MemoryBrokerOptions {
  /** How many events of a type may wait for a group before publishing fails: 10000 by default. */
  capacity?: number | undefined;
}

interface Topic {
  /** Where a new group starts. */
  recent: Uint8Array[];
  queues: Map<string, Queue>;
}

/** The events of one type for one group. */
interface Queue {
  group: string;
  type: string;
  ready: Entry[];
  /** Also counts the events that are being handled, or wait for a retry. */
  unsettled: number;
  consumers: Set<Consumer>;
}

interface Entry {
  event: Uint8Array;
  attempt: number;
}

interface Consumer {
  deliver: EventDelivery;
  concurrency: number;
  running: Set<Promise<void>>;
}

/** The number of events that the slowest group has yet to settle. */
function backlogOf({ recent, queues }: Topic): number {
  return queues.size ? Math.max(...Array.from(queues.values(), ({ unsettled }) => unsettled)) : recent.length;
}

/** Carries events within one process, and loses them when that ends. */
export class MemoryBroker implements Broker {
  readonly #capacity: number;
  readonly #topics = new Map<string, Topic>();
  readonly #dead = new Map<string, Set<DeadLetter>>();
  readonly #retries = new Set<ReturnType<typeof setTimeout>>();
  readonly #waitingForIdle: (() => void)[] = [];
  #isClosed = false;

  constructor({ capacity = 10_000 }: MemoryBrokerOptions = {}) {
    checkEventCounts({ capacity });
    this.#capacity = capacity;
  }

  /** Fails when the broker is full. Waiting could hang a handler that publishes. */
  publish(type: string, _key: string, event: Uint8Array): Promise<void> {
    if (this.#isClosed) return Promise.reject(new Error("the broker is closed"));
    const topic = this.#topic(type);
    if (backlogOf(topic) >= this.#capacity)
      return Promise.reject(new Error(`the broker is full: ${this.#capacity} events of ${type} are not handled yet`));
    if (topic.recent.push(event) > this.#capacity) topic.recent.shift();
    for (const queue of topic.queues.values()) {
      queue.ready.push({ event, attempt: 1 });
      queue.unsettled++;
      this.#dispatch(queue);
    }
    return Promise.resolve();
  }

  /** A new group starts at the latest events, as many as the capacity. */
  consume(group: string, type: string, concurrency: number, deliver: EventDelivery): Promise<() => Promise<void>> {
    if (this.#isClosed) return Promise.reject(new Error("the broker is closed"));
    const { recent, queues } = this.#topic(type);
    const queue = queues.get(group) ?? {
      group,
      type,
      ready: recent.map((event) => ({ event, attempt: 1 })),
      unsettled: recent.length,
      consumers: new Set(),
    };
    const consumer: Consumer = { deliver, concurrency, running: new Set() };
    queues.set(group, queue);
    queue.consumers.add(consumer);
    this.#dispatch(queue);
    return Promise.resolve(async () => {
      queue.consumers.delete(consumer);
      await Promise.all(consumer.running);
      this.#noteIdleness();
    });
  }

  async *deadLetters(group: string): AsyncIterable<DeadLetter> {
    for (const letter of [...(this.#dead.get(group) ?? [])]) yield await Promise.resolve(letter);
  }

  /**
   * Waits until the open subscriptions have settled every event, also those published meanwhile, or for the signal.
   * Then it refuses new events. It rejects if any are left unhandled.
   */
  async close({ signal }: { signal?: AbortSignal | undefined } = {}): Promise<void> {
    const idle = new Promise<void>((resolve) => this.#waitingForIdle.push(resolve));
    this.#noteIdleness();
    await unlessAborted(idle, signal);
    this.#isClosed = true;
    this.#noteIdleness();
    for (const timer of this.#retries) clearTimeout(timer);
    const left = [...this.#topics.values()].reduce((sum, topic) => sum + backlogOf(topic), 0);
    if (left) throw new Error(`the broker closed with unhandled events: ${left}`);
  }

  #topic(type: string): Topic {
    if (!this.#topics.has(type)) this.#topics.set(type, { recent: [], queues: new Map() });
    return this.#topics.get(type)!;
  }

  /** Hands out the ready events to the consumers in turn. */
  #dispatch(queue: Queue): void {
    while (queue.ready.length && !this.#isClosed) {
      const consumer = [...queue.consumers].find(({ running, concurrency }) => running.size < concurrency);
      if (!consumer) return;
      queue.consumers.delete(consumer);
      queue.consumers.add(consumer);
      const work = this.#run(queue, consumer, queue.ready.shift()!).finally(() => {
        consumer.running.delete(work);
        this.#dispatch(queue);
        this.#noteIdleness();
      });
      consumer.running.add(work);
    }
  }

  async #run(queue: Queue, { deliver }: Consumer, { event, attempt }: Entry): Promise<void> {
    // A handler never runs inside the call that publishes.
    await Promise.resolve();
    const failure = await deliver(event, attempt);
    if (failure?.retryAfter) return this.#retry(queue, { event, attempt: attempt + 1 }, failure.retryAfter);
    queue.unsettled--;
    if (!failure) return;
    const letters = this.#dead.get(queue.group) ?? new Set();
    const remove = (): Promise<void> => Promise.resolve(void letters.delete(letter));
    const { cause } = failure;
    const letter: DeadLetter = { type: queue.type, event, cause, attempts: attempt, time: new Date(), remove };
    this.#dead.set(queue.group, letters.add(letter));
  }

  #retry(queue: Queue, entry: Entry, delay: number): void {
    if (this.#isClosed) return;
    const timer = setTimeout(() => {
      this.#retries.delete(timer);
      queue.ready.push(entry);
      this.#dispatch(queue);
    }, delay);
    this.#retries.add(timer);
  }

  #noteIdleness(): void {
    if (!this.#waitingForIdle.length) return;
    const queues = [...this.#topics.values()].flatMap((topic) => [...topic.queues.values()]);
    if (!this.#isClosed && queues.some(({ unsettled, consumers }) => unsettled && consumers.size)) return;
    for (const resolve of this.#waitingForIdle.splice(0)) resolve();
  }
}
