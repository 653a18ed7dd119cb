import { StatusError } from "./errors.js";
import type { Context } from "./server-options.js";
import type { HeaderList, Transport } from "./server-transport.js";

/** One request and its response. What most handlers never use is made only when it is asked for. */
export class Exchange implements Context {
  name = "";
  method = "";
  route = "";
  streaming = false;
  request: unknown;
  response: unknown;
  status: number | undefined;
  /** The status that `next` last failed with. */
  failedWith: number | undefined;
  /** The response has gone, so a failure can only be logged. */
  isAnswered = false;
  readonly transport: Transport;
  /** What the server itself adds to any response. */
  readonly ownHeaders: HeaderList = [];
  #controller: AbortController | undefined;
  #requestHeaders: Headers | undefined;
  #responseHeaders: Headers | undefined;
  #locals: Record<string, unknown> | undefined;

  constructor(transport: Transport) {
    this.transport = transport;
  }

  get signal(): AbortSignal {
    if (!this.#controller) {
      this.#controller = new AbortController();
      this.transport.onLeave(() => this.abort(new StatusError("canceled", "the caller has left")));
    }
    return this.#controller.signal;
  }

  get requestHeaders(): Headers {
    return (this.#requestHeaders ??= this.transport.headers());
  }

  get responseHeaders(): Headers {
    return (this.#responseHeaders ??= new Headers());
  }

  get locals(): Record<string, unknown> {
    return (this.#locals ??= {});
  }

  abort(reason: Error): void {
    if (!this.signal.aborted) this.#controller?.abort(reason);
  }

  /** An error that only echoes the end of the call is that end. */
  blame(error: unknown): unknown {
    const signal = this.#controller?.signal;
    const isEcho = error instanceof Error && (error.name === "AbortError" || error.cause === signal?.reason);
    return signal?.aborted && isEcho ? signal.reason : error;
  }

  /** The handler's status, or else this one. */
  statusOr(usual: number): number {
    const { status = usual } = this;
    if (!Number.isInteger(status) || status < 200 || status > 599)
      throw new RangeError(`${status} is not the status of a response`);
    return status;
  }

  /** Drops the headers that describe the response which a problem replaces, or that cannot be sent. */
  dropDescription(): void {
    const unfit = ["cache-control", "content-disposition", "content-encoding", "etag", "expires", "last-modified"];
    this.#responseHeaders?.forEach((value, name) => isWritable(value) || unfit.push(name));
    for (const name of unfit) this.#responseHeaders?.delete(name);
  }

  /** The response's headers: the handler's, over `defaults` and under `fixed`. */
  headersWith(defaults: HeaderList, fixed: HeaderList = []): HeaderList {
    const chosen = this.#responseHeaders;
    if (!chosen) return this.ownHeaders.length + fixed.length ? [...this.ownHeaders, ...defaults, ...fixed] : defaults;
    const kept: HeaderList = [];
    chosen.forEach((value, name) => {
      if (!isWritable(value)) throw new TypeError(`the header ${name} has a control character`);
      if (name !== "content-length" && !fixed.some(([other]) => other === name)) kept.push([name, value]);
    });
    return [...this.ownHeaders, ...defaults.filter(([name]) => !chosen.has(name)), ...kept, ...fixed];
  }
}

/** `Headers` takes control characters that Node then refuses to send. */
function isWritable(value: string): boolean {
  return !/[^\t -~\x80-\xff]/.test(value);
}
