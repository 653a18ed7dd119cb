import { StatusError } from "./errors.js";
import type { Exchange } from "./server-exchange.js";
import type { HandlerOptions } from "./server-options.js";
import type { StreamSink } from "./server-transport.js";

/** A handler that never really waits would keep every other request from being served for longer than this. */
const maxBusyTime = 20;

/** Writes one response as text/event-stream. */
export class EventStream {
  readonly #exchange: Exchange;
  readonly #options: HandlerOptions;
  #sink: StreamSink | undefined;
  #silence: ReturnType<typeof setTimeout> | undefined;
  #lastWrite = 0;
  #isWaiting = false;

  constructor(exchange: Exchange, options: HandlerOptions) {
    this.#exchange = exchange;
    this.#options = options;
  }

  get started(): boolean {
    return this.#sink !== undefined;
  }

  /** Sends each event, and settles when they end or the call is given up. The last event is left to `finish`. */
  async run(open: () => unknown, format: (event: never) => string): Promise<void> {
    const { signal } = this.#exchange;
    signal.throwIfAborted();
    let stop = (): void => {};
    const stopped = new Promise<void>((resolve) => signal.addEventListener("abort", (stop = () => resolve())));
    this.#silence = setTimeout(() => this.#breakSilence(), this.#options.streamStartDelay ?? 250);
    try {
      // A handler that ignores its signal ends at its next event, and is not waited for.
      await Promise.race([this.#pump(open, format), stopped]);
      signal.throwIfAborted();
    } finally {
      clearTimeout(this.#silence);
      signal.removeEventListener("abort", stop);
    }
  }

  finish(last: string): void {
    const sink = this.#begin();
    if (this.#isWaiting) return sink.destroy();
    sink.write(last);
    sink.end();
  }

  async #pump(open: () => unknown, format: (event: never) => string): Promise<void> {
    const { signal } = this.#exchange;
    let busySince = Date.now();
    for await (const event of (await open()) as AsyncIterable<never>) {
      if (signal.aborted) return;
      const text = format(event);
      const hasRoom = this.#begin().write(text);
      this.#lastWrite = Date.now();
      if (!hasRoom) await this.#waitForRoom();
      if (this.#lastWrite - busySince > maxBusyTime) {
        await new Promise((resolve) => setTimeout(resolve));
        busySince = Date.now();
      }
      if (signal.aborted) return;
    }
  }

  async #waitForRoom(): Promise<void> {
    const { streamWriteTimeout = 30_000 } = this.#options;
    const { signal } = this.#exchange;
    let wake = (): void => {};
    const giveUp = (): void => this.#exchange.abort(new StatusError("canceled", "the caller has stopped reading"));
    const stall = streamWriteTimeout ? setTimeout(giveUp, streamWriteTimeout) : undefined;
    this.#isWaiting = true;
    await new Promise<void>((resolve) => {
      signal.addEventListener("abort", (wake = () => resolve()));
      void this.#sink!.drained().then(wake);
    });
    this.#isWaiting = signal.aborted;
    clearTimeout(stall);
    signal.removeEventListener("abort", wake);
  }

  /** Commits the response to being a stream. */
  #begin(): StreamSink {
    if (this.#sink) return this.#sink;
    const exchange = this.#exchange;
    const headers = exchange.headersWith(
      [["cache-control", "no-cache"]],
      [
        ["content-type", "text/event-stream"],
        ["x-accel-buffering", "no"],
      ],
    );
    this.#sink = exchange.transport.open(exchange.status ?? 200, headers);
    this.#sink.write(": start\n\n");
    this.#lastWrite = Date.now();
    return this.#sink;
  }

  /** One timer that looks at the time of the last write is cheaper than a new one for each event. */
  #breakSilence(): void {
    const { heartbeat = 15_000 } = this.#options;
    const sink = this.#begin();
    if (!heartbeat) return;
    if (Date.now() - this.#lastWrite >= heartbeat) {
      if (!this.#isWaiting) sink.write(": ping\n\n");
      this.#lastWrite = Date.now();
    }
    this.#silence = setTimeout(
      () => this.#breakSilence(),
      Math.min(heartbeat, this.#lastWrite + heartbeat - Date.now()),
    );
  }
}
