/** One call of an rpc, as an interceptor sees it. */
export interface Call {
  /** The rpc's name in the IDL. */
  readonly name: string;
  readonly method: string;
  /** The path as declared, such as `/books/{id}`. */
  readonly route: string;
  readonly streaming: boolean;
  /** Absent if the rpc has none, or if a server could not decode it. */
  request: unknown;
  /** Set once `next` has succeeded, unless it is a stream. */
  response: unknown;
  /** What a server received, or what a client will send. */
  readonly requestHeaders: Headers;
  /** What a server will send, or, after `next`, what a client received. */
  readonly responseHeaders: Headers;
  /** Aborted when the call is given up. */
  readonly signal: AbortSignal;
}

/** Wraps a call on a server or a client. It awaits `next` to go on, and for a stream that settles at its end. */
export type Interceptor<C extends Call = Call> = (call: C, next: () => Promise<void>) => Promise<void>;

export async function intercept<C extends Call>(
  call: C,
  chain: readonly Interceptor<C>[],
  last: () => Promise<void>,
): Promise<void> {
  const [first, ...rest] = chain;
  return first ? first(call, () => intercept(call, rest, last)) : last();
}

export function hasDotSegment(path: string): boolean {
  return /(^|\/)\.\.?(\/|$)/.test(path);
}
