import { code } from "../../diagnostics/catalogue/entry.js";
import type { Field, Struct } from "../../model/declarations.js";
import { bodyFieldsOf, type Operation, type Rpc } from "../../model/service.js";
import type { Type } from "../../model/types.js";
import type { Both, Finding } from "./flow.js";
import { compareMessages, type Message } from "./messages.js";
import type { Reading } from "./reading.js";
import { compareStructs, noteRename } from "./types.js";

/** Reports what a client of the old rpc cannot read of the new one's responses. */
export function compareResponses(reading: Reading, old: Operation, now: Operation): void {
  const report = (kind: Finding["code"], change: string, effect: string): void =>
    reading.report({ code: kind, span: now.span, old: old.span, change: `${code(now.name)} ${change}`, effect });
  if (old.streaming !== now.streaming)
    return report(
      "breaking-body",
      `is ${now.streaming ? "now" : "no longer"} a stream`,
      "an old client cannot read it",
    );
  const [was, is] = [old, now].map(({ status, response }) => status ?? (response ? 200 : 204));
  if (was !== is && (old.status ?? now.status))
    report("breaking-status", `answered ${was} and now answers ${is}`, "a client that compares the status fails");
  // A client that expects no response does not look at the body.
  if (!old.response) return;
  if (!now.response) {
    if (old.response.kind === "struct" && !old.response.declaration.fields.length) return;
    return report("breaking-body", "no longer has a response", "an old client fails, or reads an empty value");
  }
  if (old.eventId && old.eventId.wireName !== now.eventId?.wireName && old.eventId.name !== now.eventId?.name)
    report(
      "breaking-body",
      `no longer has ${code(old.eventId.name)} as its \`sse_id\``,
      "an old client cannot resume the stream where it was",
    );
  if (old.response.kind === "struct" && now.response.kind === "struct")
    noteRename(reading, { writer: now.response.declaration, reader: old.response.declaration });
  const hasBody = old.routes.some(({ method }) => method !== "HEAD");
  compareMessages(
    reading,
    { writer: messageOf(now, now.response, hasBody), reader: messageOf(old, old.response, hasBody) },
    "json",
  );
}

function messageOf(operation: Operation, response: Type, hasBody: boolean): Message {
  const fields = bodyFieldsOf(operation);
  const struct = response.kind === "struct" ? response.declaration : undefined;
  return {
    owner: struct && !struct.implicit ? struct : operation,
    parameters: operation.responseHeaders.map(({ field, name }) => ({
      field,
      medium: "text",
      place: "header",
      keys: [name],
    })),
    fields: hasBody ? fields : undefined,
    whole: hasBody && !fields ? asBody(operation, response) : undefined,
    rules: fields ? struct!.rules : [],
  };
}

/** The body as a field, which is always written, and of which null is no value unless it is `?`. */
function asBody({ name, span, responseField }: Operation, response: Type): Field {
  const { type, ...field } = responseField ?? { name, span, type: response };
  const required = type.kind !== "optional";
  return {
    ...field,
    type,
    required,
    doc: "",
    wireName: "",
    hidden: false,
    formKeys: [],
    whenEmpty: "write",
    bindings: [],
  };
}

/** A declared error goes by its name, which is its code on the wire. */
export function compareErrors(
  reading: Reading,
  old: Rpc,
  now: Rpc,
  compareFields = (errors: Both<Struct>): void => compareStructs(reading, errors, "json"),
): void {
  const without = (errors: Struct[], others: Struct[]): Struct[] =>
    errors.filter(({ name }) => !others.some((other) => other.name === name));
  const gone = without(old.errors, now.errors).filter(({ name }) => !reading.readings.setting.survives(name));
  for (const writer of now.errors) {
    const reader = old.errors.find(({ name }) => name === writer.name);
    const earlier = gone.find(({ errorStatus }) => errorStatus === writer.errorStatus);
    const { name, span } = writer;
    if (reader) {
      compareFields({ writer, reader });
      if (reader.errorStatus === writer.errorStatus) continue;
      const change = `${code(name)} had the status ${reader.errorStatus} and now has ${writer.errorStatus}`;
      reading.report({
        code: "breaking-status",
        span,
        old: reader.span,
        change,
        effect: "a client that goes by the status misjudges it",
      });
    } else if (earlier) {
      reading.report({
        code: "breaking-wire-name",
        span,
        old: earlier.span,
        change: `the error ${code(earlier.name)} now has the code ${code(name)}`,
        effect: "an old client no longer recognises it",
        hint: "a declared error's name is on the wire; keep it",
      });
    } else {
      reading.report({
        code: "new-to-clients",
        span,
        change: `the error ${code(name)} is new`,
        effect: "an old client gets it as a plain error with its status",
      });
    }
  }
}
