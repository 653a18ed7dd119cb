import { setTimeout as sleep } from "node:timers/promises";
import type { Operation } from "../../model/service.js";
import { compositeOf } from "../../model/walk.js";
import type { Context } from "../../targets/ts/runtime/server-options.js";
import { propertyOf } from "../../targets/ts/wire-types.js";
import type { Sampler } from "./samples.js";

/** A method of the generated service interface. Its last argument is the context. */
export type Method = (...args: unknown[]) => unknown;

/** A method that gives the same answer to every call. `interval` is the time between events, in milliseconds. */
export function methodOf({ response, streaming, eventId }: Operation, sampler: Sampler, interval: number): Method {
  const sample = (variant: number): unknown => response && sampler.sample(response, { name: "", variant, depth: 0 });
  if (!streaming) {
    const answer = sample(0);
    return () => answer;
  }
  // A page gets to see each member of a oneof.
  const members = response?.kind === "oneof" ? compositeOf(response)!.fields.length : 0;
  const events = Array.from({ length: Math.max(5, members) }, (_, variant) => sample(variant));
  const ids = eventId ? events.map((event) => String((event as Record<string, unknown>)[propertyOf(eventId)])) : [];
  return async function* (...args) {
    const { requestHeaders, signal } = args.at(-1) as Context;
    const seen = ids.lastIndexOf(requestHeaders.get("last-event-id") ?? "");
    for (const [index, event] of events.slice(seen + 1).entries()) {
      if (index) await sleep(interval, undefined, { signal }).catch(() => {});
      if (signal.aborted) return;
      yield event;
    }
  };
}
