import type { Span } from "../../common/source-file.js";
import { code, error, place } from "./entry.js";

export const eventEntries = {
  "invalid-event-type": error((type: string, cause: string) => ({
    message: `the event type ${code(type)} cannot be a subject: ${cause}`,
    hint: 'write words of ASCII letters, digits, `_` and `-`, with dots between them: type="order.placed"',
  })),
  "event-type-clash": error((type: string, event: string, first: Span) => ({
    message: `the event type ${code(type)} already belongs to ${code(event)} (${place(first)})`,
    related: first,
    hint: "subscribers tell events apart by their `type`; give each its own",
  })),
  "file-in-event": error((payload: string, field: string, related: Span) => ({
    message: `${code(payload)} has the file ${code(field)}, which an event's JSON cannot hold`,
    related,
    hint: "send `bytes`, or the place where the file is stored",
  })),
  "breaking-event": error((change: string, effect: string, hint: string, related?: Span) => ({
    message: `${change}: ${effect}`,
    related,
    hint,
  })),
};
