import { intercept } from "./call.js";
import type { DecodeSettings } from "./decoder.js";
import { StatusError, tooLarge } from "./errors.js";
import { checkCors, grantOrigin, isPreflight } from "./server-cors.js";
import { invalidRequest } from "./server-decoder.js";
import { Exchange } from "./server-exchange.js";
import { isForCaller, problemOf, writeProblem } from "./server-failure.js";
import type { Context, HandlerOptions } from "./server-options.js";
import { decodeRequest, isJsonType, type RequestForm } from "./server-request.js";
import { Router } from "./server-router.js";
import { EventStream } from "./server-stream.js";
import type { Transport } from "./server-transport.js";
import { Validation, type Check } from "./validation.js";

/** A method of the service, with its types erased so that one piece of code serves all of them. */
export interface Endpoint extends RequestForm {
  name: string;
  method: string;
  streaming?: boolean;
  check?: Check<never>;
  call: (request: never, context: Context) => unknown;
  /** Absent for an rpc without a response. */
  encode?: (response: never) => string;
  /** The response may be null. */
  nullable?: boolean;
}

/** By these a handler describes its response, so they do not fit a problem. */
const descriptiveHeaders = [
  "cache-control",
  "content-disposition",
  "content-encoding",
  "etag",
  "expires",
  "last-modified",
];

/** What the Fetch handler and the Node listener share. */
export class Server {
  readonly #router = new Router<Endpoint>();
  readonly #options: HandlerOptions;
  readonly #functions: object;
  readonly #decoding: DecodeSettings;
  readonly #streams = new Set<Exchange>();

  /** `needed` names the rule functions that requests call. */
  constructor(endpoints: Endpoint[], needed: string[], options: HandlerOptions & { validators?: object } = {}) {
    this.#options = options;
    this.#functions = options.validators ?? {};
    this.#decoding = {
      maxDepth: options.maxDepth ?? 128,
      maxFaults: Math.max(1, options.maxFieldErrors ?? 100),
      mode: "server",
    };
    const missing = needed.filter((name) => typeof (this.#functions as Record<string, unknown>)[name] !== "function");
    if (missing.length && options.validate !== false) {
      throw new TypeError(`the IDL's rules call functions that the option validators lacks: ${missing.join(", ")}`);
    }
    if (options.cors) checkCors(options.cors);
    for (const endpoint of endpoints) this.#router.add(endpoint.method, endpoint.route, endpoint);
    options.shutdown?.addEventListener("abort", () => this.#streams.forEach(endForShutdown));
  }

  /** Answers a request. It never rejects. */
  async handle(transport: Transport): Promise<void> {
    const exchange = new Exchange(transport);
    let stream: EventStream | undefined;
    try {
      const { cors, basePath = "" } = this.#options;
      const isAllowed = !!cors && grantOrigin(cors, transport, exchange.ownHeaders);
      // A preflight is judged by its origin alone, so that a page can read the 404 or 405 of the request that follows.
      if (cors && isPreflight(transport)) {
        if (!isAllowed) throw new StatusError("permission_denied", "this origin is not allowed");
        return transport.send(204, exchange.ownHeaders);
      }
      const url = splitTarget(transport.target, basePath);
      const endpoint = this.#router.find(transport.method, url.segments);
      if (!endpoint) throw this.#router.refusal(url.segments);
      const { name, method, route, streaming = false } = endpoint;
      Object.assign(exchange, { name, method, route, streaming });
      stream = streaming ? new EventStream(exchange, this.#options) : undefined;

      // Interceptors run even for a request that cannot be decoded, so that they can count it, or refuse it first.
      let invoke = (): Promise<void> => this.#invoke(endpoint, exchange, stream);
      try {
        if (!isAllowed) checkOrigin(transport);
        const hasBody = endpoint.decode && transport.method !== "GET" && transport.method !== "HEAD";
        const { maxBodySize = 8 * 2 ** 20 } = this.#options;
        const body = hasBody ? await transport.readBody(maxBodySize) : undefined;
        if (hasBody && !body) throw new StatusError("payload_too_large", tooLarge("the body", maxBodySize));
        exchange.request = decodeRequest(endpoint, transport, url, body, this.#decoding);
      } catch (error) {
        invoke = () => Promise.reject(error as Error);
      }
      const { interceptors } = this.#options;
      await (interceptors?.length ? intercept<Context>(exchange, interceptors, invoke) : invoke());
      if (stream) stream.finish("event: end\ndata: {}\n\n");
      else respond(endpoint, exchange);
    } catch (error) {
      this.#fail(exchange, exchange.blame(error), stream);
    }
  }

  async #invoke(endpoint: Endpoint, exchange: Exchange, stream: EventStream | undefined): Promise<void> {
    const request = exchange.request as never;
    if (endpoint.check && this.#options.validate !== false) {
      const v = new Validation<never>(this.#functions as never, this.#decoding.maxFaults);
      endpoint.check(request, v);
      if (v.faults.length) throw invalidRequest(v.faults, endpoint.params ?? []);
    }
    try {
      if (!stream) exchange.response = await endpoint.call(request, exchange);
      else if (exchange.transport.method !== "HEAD") {
        this.#streams.add(exchange);
        if (this.#options.shutdown?.aborted) endForShutdown(exchange);
        await stream.run(
          () => endpoint.call(request, exchange),
          (event) => `data: ${encodeResponse(endpoint, event)}\n\n`,
        );
      }
    } catch (error) {
      throw exchange.blame(error);
    } finally {
      if (stream) this.#streams.delete(exchange);
    }
  }

  #fail(exchange: Exchange, error: unknown, stream: EventStream | undefined): void {
    const problem = problemOf(error);
    try {
      if (stream?.started) stream.finish(`event: problem\ndata: ${writeProblem(problem)}\n\n`);
      else {
        for (const name of descriptiveHeaders) exchange.responseHeaders.delete(name);
        problem.headers.forEach((value, name) => exchange.responseHeaders.append(name, value));
        const headers = exchange.headersWith(
          [],
          [
            ["content-type", "application/problem+json"],
            ["x-content-type-options", "nosniff"],
          ],
        );
        exchange.transport.send(problem.status, headers, writeProblem(problem));
      }
      if (!isForCaller(error)) (this.#options.logger ?? console).error(`the call of ${exchange.name} failed`, error);
    } catch (second) {
      // A rejection that nobody handles would end the process.
      console.error(`the failure of ${exchange.name} could not be reported`, error, second);
    }
  }
}

function endForShutdown(exchange: Exchange): void {
  exchange.abort(new StatusError("unavailable", "the server is shutting down"));
}

function splitTarget(target: string, basePath: string): { segments: string[]; query: string } {
  const mark = target.indexOf("?");
  const path = mark < 0 ? target : target.slice(0, mark);
  const prefix = basePath.replace(/\/$/, "");
  return {
    segments: path.startsWith(prefix) ? path.slice(prefix.length).split("/") : [],
    query: mark < 0 ? "" : target.slice(mark + 1),
  };
}

/** Refuses what a page on another site can send without a preflight: a POST that is not JSON. */
function checkOrigin(request: Transport): void {
  const site = request.method === "POST" ? request.header("sec-fetch-site") : undefined;
  if ((site === "cross-site" || site === "same-site") && !isJsonType(request.header("content-type"))) {
    throw new StatusError(
      "permission_denied",
      "a page on another site may not post here, unless the server's CORS option allows its origin",
    );
  }
}

function encodeResponse({ encode, nullable }: Endpoint, response: unknown): string {
  const json = encode!(response as never);
  if (json === "null" && !nullable) throw new TypeError("the handler gave no response");
  return json;
}

function respond(endpoint: Endpoint, exchange: Exchange): void {
  const { status = endpoint.encode ? 200 : 204, transport } = exchange;
  if (!Number.isInteger(status) || status < 200 || status > 599)
    throw new RangeError(`${status} is not the status of a response`);
  if (!endpoint.encode || status === 204 || status === 205 || status === 304)
    return transport.send(status, exchange.headersWith([]));
  const body = encodeResponse(endpoint, exchange.response);
  transport.send(status, exchange.headersWith([["content-type", "application/json"]]), body);
}
