import { decodeUtf8, readUpTo } from "./bytes.js";
import { intercept, type Call } from "./call.js";
import { clientError, failureOf, messageOf, transportError } from "./client-failure.js";
import type { CallOptions, ClientOptions } from "./client-options.js";
import { urlOf, type Outgoing } from "./client-request.js";
import { Decoder, type Read } from "./decoder.js";
import { StatusError, tooLarge } from "./errors.js";
import { parseJson } from "./json.js";

/** Describes an rpc to a client. */
export interface Rpc<Request, Result> {
  name: string;
  method: string;
  route: string;
  send?: (request: Request, out: Outgoing) => void;
  read?: Read<Result>;
  /** In place of `parseJson`. */
  parse?: (text: string, maxDepth: number) => unknown;
  /** The JSON that an empty body stands for. Without it, the result may be null. */
  empty?: string;
}

/** The state of one call. */
export class ClientCall<Request, Result> implements Call {
  readonly name: string;
  readonly method: string;
  readonly route: string;
  readonly streaming: boolean;
  request: unknown;
  response: unknown;
  requestHeaders = new Headers();
  responseHeaders = new Headers();
  readonly signal: AbortSignal;
  readonly #controller = new AbortController();
  readonly #client: ClientOptions;
  readonly #rpc: Rpc<Request, Result>;

  constructor(client: ClientOptions, rpc: Rpc<Request, Result>, request: Request, streaming: boolean) {
    ({ name: this.name, method: this.method, route: this.route } = rpc);
    this.streaming = streaming;
    this.request = request;
    this.signal = this.#controller.signal;
    this.#client = client;
    this.#rpc = rpc;
  }

  readonly abort = (reason?: unknown): void => this.#controller.abort(reason);

  /** Sends the request inside the interceptors, and hands a successful response to `receive`. */
  async run(
    { signal, headers, timeout = this.#client.timeout }: CallOptions,
    receive: (response: Response) => Promise<void>,
  ): Promise<void> {
    const follow = (): void => this.abort(signal?.reason);
    if (signal?.aborted) follow();
    signal?.addEventListener("abort", follow);
    const timer = timeout
      ? setTimeout(() => this.abort(new DOMException(`no answer within ${timeout} ms`, "TimeoutError")), timeout)
      : undefined;
    try {
      const common = this.#client.headers;
      this.requestHeaders = new Headers(typeof common === "function" ? await this.#unlessAborted(common()) : common);
      new Headers(headers).forEach((value, name) => this.requestHeaders.set(name, value));
      await intercept(this, this.#client.interceptors ?? [], async () => {
        const response = await this.#fetch();
        this.responseHeaders = response.headers;
        if (!response.ok) throw failureOf(await this.startOf(response), response);
        if (this.streaming) clearTimeout(timer);
        await receive(response);
      });
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", follow);
    }
  }

  /** Waits on the network. A custom `fetch` need not heed the signal, so that is done here. */
  wait<T>(step: Promise<T>, response?: Response): Promise<T> {
    return this.#unlessAborted(
      step.catch((cause: unknown) => {
        throw transportError(cause, this.signal, response);
      }),
      response,
    );
  }

  /** Whatever part of a body arrives is of use. */
  async startOf(response: Response): Promise<string> {
    const bytes = await this.wait(readUpTo(response.body, 2 ** 20)).catch(() => undefined);
    return new TextDecoder().decode(bytes);
  }

  decode(text: string | undefined, response: Response): Result {
    const { read, parse = parseJson, empty = "null" } = this.#rpc;
    const { maxDepth = 128 } = this.#client;
    try {
      if (text === undefined) throw new StatusError("invalid_argument", "it is not UTF-8");
      const d = new Decoder({ maxDepth, maxFaults: 100, mode: "client" });
      const parsed = parse(text, maxDepth);
      const readWhole: Read<Result | null> = (value, _, key) =>
        read!(value, d, key) ?? (empty === "null" ? null : d.reject(key, "must not be null"));
      const result = d.run(readWhole, parsed === undefined ? JSON.parse(empty) : parsed);
      // An answer to HEAD has no body, so it cannot have the required fields either.
      if (d.faults.length && this.method !== "HEAD") throw d.error();
      return result as Result;
    } catch (error) {
      if (!(error instanceof StatusError)) throw error;
      throw clientError("internal", `the response does not fit the IDL: ${error.detail}`, response, {
        fields: error.fields,
        body: text ?? "",
      });
    }
  }

  #unlessAborted<T>(step: T | Promise<T>, response?: Response): Promise<T> {
    return new Promise((resolve, reject) => {
      const giveUp = (): void => reject(transportError(undefined, this.signal, response));
      if (this.signal.aborted) giveUp();
      this.signal.addEventListener("abort", giveUp);
      void Promise.resolve(step)
        .then(resolve, reject)
        .finally(() => this.signal.removeEventListener("abort", giveUp));
    });
  }

  #fetch(): Promise<Response> {
    const { baseUrl, credentials, fetch: send = fetch } = this.#client;
    const headers = new Headers(this.requestHeaders);
    const out: Outgoing = { path: [], query: [], header: [], cookie: [], headers };
    let url: string;
    try {
      this.#rpc.send?.(this.request as Request, out);
      url = urlOf(baseUrl, this.route, out);
    } catch (cause) {
      throw clientError("invalid_argument", `cannot send ${this.name}: ${messageOf(cause)}`, undefined, { cause });
    }
    if (!headers.has("accept")) headers.set("accept", this.streaming ? "text/event-stream" : "application/json");
    // Without this type, even a POST that has no body is refused when it comes from another site.
    if (!headers.has("content-type") && (out.json || this.method === "POST"))
      headers.set("content-type", "application/json");
    const init = {
      method: this.method,
      headers,
      body: out.json ?? null,
      signal: this.signal,
      ...(credentials && { credentials }),
    };
    const start = async (): Promise<Response> => {
      this.signal.throwIfAborted();
      return send(url, init);
    };
    return this.wait(start());
  }
}

export async function callUnary<Request, Result>(
  client: ClientOptions,
  rpc: Rpc<Request, Result>,
  request: Request,
  options: CallOptions = {},
): Promise<Result> {
  const call = new ClientCall(client, rpc, request, false);
  const { maxResponseSize = 64 * 2 ** 20 } = client;
  await call.run(options, async (response) => {
    const bytes = await call.wait(readUpTo(response.body, maxResponseSize), response);
    if (bytes.length > maxResponseSize)
      throw clientError("resource_exhausted", tooLarge("the response", maxResponseSize), response);
    if (rpc.read) call.response = call.decode(decodeUtf8(bytes), response);
  });
  return call.response as Result;
}
