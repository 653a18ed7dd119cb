import { EventParser } from "./client-event-parser.js";
import { clientError, failureOf, transportError } from "./client-failure.js";
import type { CallOptions, ClientOptions } from "./client-options.js";
import { ClientCall, type Rpc } from "./client.js";
import { tooLarge } from "./errors.js";

/** The request is sent when the loop starts, and leaving the loop closes the connection. */
export async function* callStream<Request, Event>(
  client: ClientOptions,
  rpc: Rpc<Request, Event>,
  request: Request,
  options: CallOptions = {},
): AsyncGenerator<Event, void, undefined> {
  const call = new ClientCall(client, rpc, request, true);
  // Interceptors await the whole stream while the caller pulls from it, so the two meet at a batch of events.
  let batch: { events: Event[]; taken: (goOn: boolean) => void } | undefined;
  let wake = (): void => {};
  let isDone = false;
  const deliver = (events: Event[]): Promise<boolean> =>
    new Promise((taken) => {
      batch = { events, taken };
      wake();
    });
  const running = call.run(options, (response) =>
    readEvents(call, response, client.maxEventSize ?? 16 * 2 ** 20, deliver),
  );
  const settled = running
    .catch(() => {})
    .then(() => {
      isDone = true;
      wake();
    });

  try {
    while (batch ?? !isDone) {
      if (!batch) {
        await new Promise<void>((resolve) => (wake = resolve));
        continue;
      }
      // Events that have already arrived are not handed to a caller who has given up.
      for (const event of batch.events) if (!call.signal.aborted) yield event;
      batch.taken(true);
      batch = undefined;
    }
    await running;
  } finally {
    batch?.taken(false);
    call.abort();
    await settled;
  }
}

async function readEvents<Request, Event>(
  call: ClientCall<Request, Event>,
  response: Response,
  limit: number,
  deliver: (events: Event[]) => Promise<boolean>,
): Promise<void> {
  if (response.status === 204) return;
  const type = response.headers.get("content-type") ?? "";
  if (!/^text\/event-stream\b/i.test(type) || !response.body) {
    throw clientError("internal", `the response is "${type}", not an event stream`, response, {
      body: await call.startOf(response),
    });
  }
  const reader = (response.body as ReadableStream<Uint8Array>).getReader();
  const parser = new EventParser(limit);
  try {
    for (let chunk; (chunk = (await call.wait(reader.read(), response)).value);) {
      const events: Event[] = [];
      let ending: Error | "end" | undefined;
      try {
        for (const { name, data } of parser.feed(chunk)) {
          if (name === "end" || name === "problem") ending ??= name === "end" ? name : failureOf(data, response);
          else if (!ending && data && (!name || name === "message")) events.push(call.decode(data, response));
        }
        if (parser.isOverLimit) ending ??= clientError("resource_exhausted", tooLarge("an event", limit), response);
      } catch (error) {
        ending = error as Error;
      }
      if (events.length && !(await deliver(events))) return;
      if (call.signal.aborted) throw transportError(undefined, call.signal, response);
      if (ending === "end") return;
      if (ending) throw ending;
    }
    if (!parser.mayEnd) throw clientError("unavailable", "the stream broke off before its end", response);
  } finally {
    reader.cancel().catch(() => {});
  }
}
