/** Stores events and hands them to groups of subscribers. One serves any number of IDLs. */
export interface Broker {
  /** Is fulfilled once the event is stored. A broker may store events with the same key, if it is not empty, once. */
  publish(type: string, key: string, event: Uint8Array): Promise<void>;
  /**
   * Shares the events of a type with the group's other consumers, in at most `concurrency` calls of `deliver` at a time.
   */
  consume(group: string, type: string, concurrency: number, deliver: EventDelivery): Promise<StopConsuming>;
  /** The events that a group has given up on, oldest first. They stay until they are removed. */
  deadLetters(group: string): AsyncIterable<DeadLetter>;
}

/** Takes no more events, and waits for the deliveries. Events on their way may still be delivered, until the signal. */
export type StopConsuming = (signal: AbortSignal) => Promise<void>;

/**
 * Tries to handle an event, and never rejects. After a failure the broker delivers the event again in `retryAfter`
 * milliseconds, or without that makes it a dead letter. The first attempt is 1.
 */
export type EventDelivery = (
  event: Uint8Array,
  attempt: number,
) => Promise<{ cause: string; retryAfter?: number } | undefined>;

/** An event that a group has given up on. */
export interface DeadLetter {
  type: string;
  /** The message as it was received, which need not be a valid CloudEvent. */
  event: Uint8Array;
  cause: string;
  attempts: number;
  /** When the group gave up. */
  time: Date;
  /** Deletes the dead letter. Reading it does not. */
  remove(): Promise<void>;
}

export function checkBrokerName(what: string, name: string): void {
  if (typeof name !== "string" || !/^[\w-]{1,64}$/.test(name))
    throw new RangeError(`the ${what} ${JSON.stringify(name)} is not 1 to 64 ASCII letters, digits, _ and -`);
}

/** A timer takes a longer delay for none. */
export function checkEventCounts(options: Record<string, number>): void {
  for (const [name, value] of Object.entries(options))
    if (!Number.isInteger(value) || value < 1 || value >= 2 ** 31)
      throw new RangeError(`the option ${name} must be a whole number from 1 to ${2 ** 31 - 1}`);
}

export function eventCauseOf(thrown: unknown): string {
  try {
    return String(thrown instanceof Error ? thrown.message || thrown.name : thrown);
  } catch {
    return "a value that cannot be printed";
  }
}

/** Waits for the work, or for the signal if that comes first. */
export function unlessAborted(work: Promise<unknown>, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    const end = (): void => {
      signal?.removeEventListener("abort", end);
      resolve();
    };
    signal?.addEventListener("abort", end);
    work.then(end, reject);
    if (signal?.aborted) end();
  });
}
