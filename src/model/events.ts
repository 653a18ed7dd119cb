import type { Span } from "../common/source-file.js";
import type { Named, Oneof, Struct } from "./declarations.js";
import type { CustomFunction } from "./rules.js";
import type { Service } from "./service.js";
import type { Type } from "./types.js";
import { functionsCalledBy, reachableFrom } from "./walk.js";

/** An `event` definition. */
export interface Event extends Named {
  /** The CloudEvents type, by which publishers and subscribers meet. It can be the end of a NATS subject. */
  type: string;
  typeSpan: Span;
  payload: Struct | Oneof;
}

export function payloadTypeOf({ payload }: Event): Type {
  return { kind: payload.kind, declaration: payload } as Type;
}

/** The custom functions without which these events cannot be validated. */
export function functionsOfEvents(events: Event[]): CustomFunction[] {
  return functionsCalledBy(reachableFrom(events.map(payloadTypeOf)));
}

/** The CloudEvents source of a publisher that is given none. */
export function defaultSourceOf({ name }: Service): string {
  return `/${encodeURIComponent(name)}`;
}
