import { encodeUtf8 } from "./bytes.js";
import { StatusError } from "./errors.js";
import { readChunks } from "./server-chunks.js";
import type { HandlerOptions } from "./server-options.js";
import { encodeBody } from "./server-text.js";
import type { HeaderList, StreamSink, Transport } from "./server-transport.js";
import type { Server } from "./server.js";

/** It also takes the arguments of `fetch`, so that a client can call it without a socket. */
export interface FetchHandler {
  (url: string | URL, init?: RequestInit): Promise<Response>;
  (request: Request): Promise<Response>;
}

export function fetchHandlerOf(server: Server): FetchHandler {
  return (input: Request | string | URL, init?: RequestInit) =>
    new Promise<Response>((respond) => {
      const request =
        typeof input === "string" || input instanceof URL
          ? new Request(new URL(input, "http://localhost"), init)
          : input;
      void server.handle(new FetchTransport(request, respond, server.options));
    });
}

const maxPendingSize = 32_768;

class FetchTransport implements Transport {
  readonly method: string;
  readonly target: string;
  readonly #request: Request;
  readonly #respond: (response: Response) => void;
  readonly #options: HandlerOptions;
  #onCancel: (() => void) | undefined;

  constructor(request: Request, respond: (response: Response) => void, options: HandlerOptions) {
    this.#options = options;
    const { url, method } = request;
    this.method = method;
    const fragment = url.indexOf("#");
    this.target = url.slice(url.indexOf("/", url.indexOf("//") + 2), fragment < 0 ? undefined : fragment);
    this.#request = request;
    this.#respond = respond;
  }

  header(name: string): string | undefined {
    return this.#request.headers.get(name) ?? undefined;
  }

  headers(): Headers {
    return this.#request.headers;
  }

  remoteAddress(): string | undefined {
    return this.#options.remoteAddress?.(this.#request);
  }

  async readBody(limit: number): Promise<Uint8Array | undefined> {
    const request = this.#request;
    const announced = Number(this.header("content-length"));
    if (announced > limit) return undefined;
    if (request.bodyUsed) throw new TypeError("the request's body has already been read");
    // A server holds a body to its announced length, and adapters have a shortcut for reading it whole.
    const isBounded = announced >= 0 && !this.header("transfer-encoding") && !this.header("content-encoding");
    try {
      const bytes = isBounded
        ? new Uint8Array(await request.arrayBuffer())
        : await readChunks(request.body as ReadableStream<Uint8Array> | null, limit);
      return bytes && bytes.length > limit ? undefined : bytes;
    } catch (cause) {
      throw new StatusError("invalid_argument", "the body could not be read to its end", { cause });
    }
  }

  onLeave(listener: () => void): void {
    this.#onCancel = listener;
    if (this.#request.signal.aborted) listener();
    else this.#request.signal.addEventListener("abort", listener, { once: true });
  }

  send(status: number, headers: HeaderList, body?: string): void {
    const content = this.method === "HEAD" || body === undefined ? null : (encodeBody(body) as string);
    // Adapters pass a plain object on as it is, but copy a list into a `Headers`.
    const [only, second] = headers;
    this.#respond(new Response(content, { status, headers: only && !second ? { [only[0]]: only[1] } : headers }));
  }

  sendFile(status: number, headers: HeaderList, file: File): Promise<void> {
    this.#respond(new Response(this.method === "HEAD" ? null : file.stream(), { status, headers }));
    return Promise.resolve();
  }

  open(status: number, headers: HeaderList): StreamSink {
    // Events wait here until the reader asks, and those that have come by then share a chunk.
    let pending = "";
    let [isWanted, isEnded, isClosed] = [false, false, false];
    let onDrained = (): void => {};
    let controller!: ReadableStreamDefaultController<Uint8Array>;
    const flush = (): void => {
      if (isClosed || !isWanted) return;
      if (pending) {
        const chunk = encodeUtf8(pending);
        [pending, isWanted] = ["", false];
        controller.enqueue(chunk);
        onDrained();
      }
      if (isEnded && !isClosed) {
        isClosed = true;
        controller.close();
      }
    };
    const body = new ReadableStream<Uint8Array>(
      {
        start: (given) => void (controller = given),
        pull: () => {
          isWanted = true;
          flush();
        },
        cancel: () => {
          isClosed = true;
          this.#onCancel?.();
        },
      },
      { highWaterMark: 0 },
    );
    this.#respond(new Response(this.method === "HEAD" ? null : body, { status, headers }));
    return {
      write: (text) => {
        pending += text;
        flush();
        return pending.length < maxPendingSize;
      },
      drained: () => new Promise((resolve) => (onDrained = resolve)),
      end: () => {
        isEnded = true;
        flush();
      },
      destroy: () => controller.error(new Error("the stream was cut")),
    };
  }
}
