import type { Interceptor } from "./call.js";

export type HeaderValues = Headers | Record<string, string> | [string, string][];

export interface ConnectionOptions {
  /** It may have a path and a query. In a browser it may be relative, such as `/api`. */
  baseUrl: string;
  /** In place of the global `fetch`. A handler from `createHandler` serves as one. */
  fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined;
  /** Sent with every call. A function is asked each time. */
  headers?: HeaderValues | (() => HeaderValues | Promise<HeaderValues>) | undefined;
  /** The first is the outermost. */
  interceptors?: readonly Interceptor[] | undefined;
  /** In milliseconds, for a whole call; for a stream, until it has started. 0 is for ever. */
  timeout?: number | undefined;
  /** How many more times a call is sent if no response came, or 408, 429, 502, 503 or 504. POST and PATCH never are. */
  retries?: number | undefined;
  /** How often in a row a broken stream with event ids is resumed, whatever its method. The default is 5, for GET only. */
  reconnects?: number | undefined;
  /**
   * The wait before the first retry or reconnection, which then doubles, and the longest wait. The defaults are 200 and
   * 30,000 milliseconds. A server that asks for a longer one is not tried again.
   */
  backoff?: readonly [first: number, longest: number] | undefined;
  params?: object | undefined;
  codecs?: object | undefined;
  /** Whether a browser sends its cookies to another origin. */
  credentials?: "omit" | "same-origin" | "include" | undefined;
  /** In bytes. The default is 64 MiB. */
  maxResponseSize?: number | undefined;
  /** In bytes. The default is 16 MiB. */
  maxEventSize?: number | undefined;
  /** The default is 128. */
  maxDepth?: number | undefined;
}

export interface CallOptions {
  signal?: AbortSignal | undefined;
  /** In place of the client's own of the same names. */
  headers?: HeaderValues | undefined;
  /** In place of the client's. */
  timeout?: number | undefined;
}
