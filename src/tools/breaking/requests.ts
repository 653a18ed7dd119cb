import { code } from "../../diagnostics/catalogue/entry.js";
import type { Binding, Field } from "../../model/declarations.js";
import type { Rpc } from "../../model/service.js";
import { formatDuration } from "../../model/time.js";
import type { Finding } from "./flow.js";
import { compareMessages, type Message } from "./messages.js";
import type { Reading } from "./reading.js";
import type { Endpoint } from "./routes.js";
import { describeSlot, slotsOf, type Pairing, type Slot } from "./slots.js";
import { noteRename } from "./types.js";

/** Reports what the new endpoint cannot read of the requests that were made for the old one. */
export function compareRequests(reading: Reading, old: Endpoint, now: Endpoint): void {
  const { sends } = old.route;
  const takes = now.route.sends === "file" ? "file" : now.operation.accepts;
  if (sends && now.route.sends && (takes ? takes !== sends : sends === "file")) {
    return reading.report({
      code: "breaking-body",
      span: now.operation.span,
      old: old.operation.span,
      change: `the body was sent as ${code(sends)}, and is now read as ${code(takes ?? now.route.sends)}`,
      effect: takes === "file" ? "the server takes it for a file's content" : "an old client gets 415",
      hint:
        takes === "file" || sends === "file"
          ? undefined
          : "without `contentType`, a server takes JSON, forms and multipart",
    });
  }
  const [writer, reader] = [old.operation.request, now.operation.request];
  if (writer && reader) noteRename(reading, { writer, reader });
  // A path value that was a literal is always there, and the route has been judged to take it.
  const given = now.route.segments.filter(
    ({ kind }, at) => now.isWider && kind !== "literal" && old.route.segments[at]?.kind === "literal",
  );
  const messages = {
    writer: messageOf(old, []),
    reader: messageOf(
      now,
      given.map(({ text }) => text),
    ),
  };
  const pairing = compareMessages(reading, messages, sends === "form" || sends === "multipart" ? "form" : "json");
  if (!pairing) return;
  compareCredentials(reading, pairing);
  if (sends === "json" && !old.operation.accepts && !takes) compareFormKeys(reading, pairing);
}

/** Generated clients send JSON, but the server also takes a form from any other. */
function compareFormKeys(reading: Reading, { met }: Pairing): void {
  for (const { writer, reader } of met) {
    const [key] = writer.field.formKeys;
    if (writer.place !== "key" || key === undefined || reader.field.formKeys.includes(key)) continue;
    reading.report({
      code: "breaking-wire-name",
      span: reader.field.span,
      old: writer.field.span,
      change: `${code(reader.field.name)} no longer has the key ${code(key)} in a form`,
      effect: "the server ignores it from a client that sends a form, which no generated one does",
    });
  }
}

function messageOf({ operation, route }: Endpoint, given: string[]): Message {
  const { request } = operation;
  const inPath = route.segments.flatMap(({ kind, text }) => (kind === "literal" || given.includes(text) ? [] : [text]));
  const slotOf = (field: Field, { source, name }: Binding): Slot[] => {
    if (source === "request" || (source === "path" && given.includes(name))) return [];
    if (source === "query") return [{ field, medium: "form", place: "query parameter", keys: [name] }];
    if (source !== "path") return [{ field, medium: "text", place: source, keys: [name] }];
    // Only its position is on the wire.
    return [
      {
        field,
        medium: "path",
        place: "path value",
        keys: inPath.includes(name) ? [`${inPath.indexOf(name) + 1}`] : [],
      },
    ];
  };
  const isInQuery = route.plainFieldsIn === "query";
  return {
    owner: request && !request.implicit ? request : operation,
    parameters: [
      ...route.parameters.flatMap((parameter) => slotOf(parameter.field, parameter)),
      ...slotsOf(isInQuery ? route.plainFields : [], "form", "query parameter"),
      ...(request?.transportFields ?? []).flatMap((field) =>
        slotOf(field, field.bindings[0]!).map((slot) => ({ ...slot, isTransport: true })),
      ),
    ],
    fields: isInQuery || !route.plainFields.length ? undefined : route.plainFields,
    whole: route.bodyField,
    rules: request?.rules ?? [],
  };
}

export function compareCredentials(reading: Reading, { met, unwritten }: Pairing): void {
  const report = (slot: Slot, change: string, effect: string, old?: Field): void =>
    reading.report({
      code: "breaking-auth",
      span: slot.field.span,
      old: old?.span,
      change: `${describeSlot(slot)} ${change}`,
      effect,
    });
  for (const slot of unwritten.filter(({ field }) => field.auth))
    report(slot, "must now carry credentials", "an old client sends none, and gets 401");
  for (const {
    writer: { field: old },
    reader,
  } of met) {
    const { auth } = reader.field;
    // An API key travels as it is, like a parameter that has no scheme.
    if ((auth ?? "apikey") !== (old.auth ?? "apikey")) {
      const [was, is] = [old.auth, auth].map((scheme) => (scheme ? `the scheme ${code(scheme)}` : "no scheme"));
      report(reader, `had ${was} and now has ${is}`, "the server misreads or refuses an old client's credentials", old);
    } else if (auth && !old.auth && !old.required) {
      report(reader, "must now carry credentials", "an old client that sends none gets 401", old);
    }
  }
}

/** The servers' own limits, which an option may change. */
const bodyLimitOf = ({ maxBody, hasFiles }: Rpc): number => maxBody ?? (hasFiles ? 64 : 8) * 2 ** 20;

export function limitFindings(old: Rpc, now: Rpc): Finding[] {
  const place = { code: "breaking-limit", span: now.span, old: old.span } as const;
  const findings: Finding[] = [];
  if ((old.grpc || old.routes.some(({ sends }) => sends)) && bodyLimitOf(now) < bodyLimitOf(old)) {
    const change = `${code(now.name)} takes a body of ${bodyLimitOf(now)} bytes, down from ${bodyLimitOf(old)}`;
    findings.push({ ...place, change, effect: "a larger one gets 413" });
  }
  if (now.timeout && now.timeout < (old.timeout ?? Infinity)) {
    const [was, is] = [old.timeout, now.timeout].map((ms) =>
      ms ? formatDuration(BigInt(Math.round(ms * 1e6))) : "none",
    );
    findings.push({
      ...place,
      change: `the timeout of ${code(now.name)} was ${was} and is now ${is}`,
      effect: "a slower call gets 504",
    });
  }
  return findings;
}
