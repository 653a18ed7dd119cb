import type { Interceptor } from "./call.js";

export type HeaderValues = Headers | Record<string, string> | [string, string][];

export interface ClientOptions {
  /** It may have a path and a query. In a browser it may be relative, such as `/api`. */
  baseUrl: string;
  /** In place of the global `fetch`. A handler from `createHandler` serves as one. */
  fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined;
  /** Sent with every call. A function is asked each time. */
  headers?: HeaderValues | (() => HeaderValues | Promise<HeaderValues>) | undefined;
  /** The first is the outermost. */
  interceptors?: readonly Interceptor[] | undefined;
  /** In milliseconds, for a whole call; for a stream, until it has started. */
  timeout?: number | undefined;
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
