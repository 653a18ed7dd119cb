import {
  checkBrokerName,
  checkEventCounts,
  eventCauseOf,
  unlessAborted,
  type Broker,
  type EventDelivery,
  type StopConsuming,
} from "./events-broker.js";
import {
  readCloudEvent,
  readEventData,
  requireEventFunctions,
  type EventAttributes,
  type EventDescriptor,
} from "./events-envelope.js";

/** What a handler can know about an event besides its payload. */
export interface EventInfo extends EventAttributes {
  /** Counts the deliveries to the group, from 1. */
  attempt: number;
  /** Is aborted when closing stops waiting for the handler. */
  signal: AbortSignal;
}

export interface SubscriptionSettings {
  /** How often an event is tried before it becomes a dead letter: 10 by default. */
  attempts?: number | undefined;
  /** Milliseconds after the first failure: 1000 by default. The delay doubles with each further one. */
  firstDelay?: number | undefined;
  /** The longest delay: 60000 by default, or `firstDelay` if that is longer. */
  maxDelay?: number | undefined;
  /** How many events of each type are handled at a time: 8 by default. */
  concurrency?: number | undefined;
  /** Hears of every failure, in place of `console.error`. `id` is absent if the message is no CloudEvent. */
  onError?: ((error: unknown, event: FailedEvent) => unknown) | undefined;
}

export interface FailedEvent {
  group: string;
  type: string;
  id: string | undefined;
  attempt: number;
  /** It becomes a dead letter, and is not tried again. */
  isDead: boolean;
}

/** One member of a group. */
export interface Subscription {
  /**
   * Takes no more events, and waits for the handlers that are running. If the signal comes first, it aborts theirs and
   * rejects. What they do not finish is delivered again.
   */
  close(options?: { signal?: AbortSignal | undefined }): Promise<void>;
}

const permanent = /* @__PURE__ */ Symbol.for("gs-http-gen.PermanentFailure");

/** A failure that no retry can mend: the event becomes a dead letter at once. */
export class PermanentFailure extends Error {
  override name = "PermanentFailure";
  /** Each generated folder has a class of its own, and this mark is common to them. */
  readonly [permanent] = true;
}

export interface EventRoute {
  type: string;
  calls: string[] | undefined;
  handle(data: unknown, info: EventInfo, functions: object | undefined): void | Promise<void>;
}

export function routeEvent<T>(
  descriptor: EventDescriptor<never, T>,
  handler: ((event: T, info: EventInfo) => void | Promise<void>) | undefined,
): EventRoute | undefined {
  if (!handler) return undefined;
  return {
    type: descriptor.type,
    calls: descriptor.calls,
    handle: (data, info, functions) =>
      handler(
        orPermanent("the event's data is invalid", () => readEventData(descriptor, data, functions)),
        info,
      ),
  };
}

function orPermanent<T>(what: string, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw new PermanentFailure(`${what}: ${eventCauseOf(cause)}`, { cause });
  }
}

function logFailure(error: unknown, { group, type, id = "without an id", attempt, isDead }: FailedEvent): void {
  const outcome = isDead ? "becomes a dead letter" : "will be tried again";
  console.error("%s", `${type} ${id} failed in attempt ${attempt} of the group ${group}, and ${outcome}:`, error);
}

export async function subscribeEvents(
  broker: Broker,
  group: string,
  settings: SubscriptionSettings & { validators?: object },
  allRoutes: (EventRoute | undefined)[],
): Promise<Subscription> {
  const { attempts = 10, concurrency = 8, firstDelay = 1000, onError = logFailure, validators } = settings;
  const { maxDelay = Math.max(firstDelay, 60_000) } = settings;
  const routes = allRoutes.flatMap((route) => route ?? []);
  checkBrokerName("group", group);
  checkEventCounts({ attempts, concurrency, firstDelay, maxDelay });
  if (!routes.length) throw new TypeError("the subscriber handles no event");
  for (const { calls } of routes) requireEventFunctions(calls, validators);

  const [running, abandoning] = [new Set<AbortController>(), new AbortController()];
  const deliveryOf =
    (route: EventRoute): EventDelivery =>
    async (event, attempt) => {
      if (abandoning.signal.aborted) return { cause: "the subscription is closed", retryAfter: 1 };
      const { type } = route;
      let id: string | undefined;
      // A signal for the whole subscription would keep every listener that a handler has left on it.
      const handling = new AbortController();
      running.add(handling);
      try {
        const message = orPermanent("the message is not a valid CloudEvent", () => readCloudEvent(event, type));
        id = message.attributes.id;
        // The event may be what stopped its subscribers, so it is not tried again.
        if (attempt > attempts)
          throw new PermanentFailure(`attempt ${attempts} was the last, and its subscriber stopped or lost the broker`);
        await route.handle(message.data, { ...message.attributes, attempt, signal: handling.signal }, validators);
        return undefined;
      } catch (thrown) {
        const isDead = attempt >= attempts || (thrown instanceof Error && permanent in thrown);
        new Promise((resolve) => resolve(onError(thrown, { group, type, id, attempt, isDead }))).catch(
          (fault: unknown) => console.error("onError failed:", fault),
        );
        const cause = eventCauseOf(thrown);
        return isDead ? { cause } : { cause, retryAfter: Math.min(firstDelay * 2 ** (attempt - 1), maxDelay) };
      } finally {
        running.delete(handling);
      }
    };

  const stops: StopConsuming[] = [];
  let stopped: Promise<unknown> | undefined;
  const close: Subscription["close"] = async ({ signal } = {}) => {
    await unlessAborted((stopped ??= Promise.all(stops.map((stop) => stop(abandoning.signal)))), signal);
    if (!signal?.aborted) return;
    abandoning.abort();
    for (const handling of running) handling.abort(signal.reason);
    if (running.size) signal.throwIfAborted();
    // A broker may only be waiting for more events, and gives that up at once.
    const grace = AbortSignal.timeout(100);
    await unlessAborted(stopped, grace);
    if (grace.aborted) signal.throwIfAborted();
  };
  try {
    for (const route of routes) stops.push(await broker.consume(group, route.type, concurrency, deliveryOf(route)));
  } catch (thrown) {
    await close();
    throw thrown;
  }
  return { close };
}
