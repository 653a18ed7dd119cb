import { code } from "../../diagnostics/catalogue/entry.js";
import type { Field } from "../../model/declarations.js";
import type { Rule } from "../../model/rules.js";
import { withoutOptional } from "../../model/types.js";
import { compareFields } from "./fields.js";
import { between, byAge, mapBoth, type Both, type Site } from "./flow.js";
import type { Reading } from "./reading.js";
import { compareStructRules } from "./rules.js";
import { slotsOf, wholeBody, type Pairing, type Slot } from "./slots.js";

/** A request or a response, as HTTP carries it. */
export interface Message {
  owner: Site;
  parameters: Slot[];
  /** The fields of the body, if that is an object of them. */
  fields?: Field[];
  /** In place of those, the field that is the whole body. */
  whole?: Field;
  rules: Rule[];
}

/** Gives nothing if the bodies have different forms, which is then reported. */
export function compareMessages(
  reading: Reading,
  messages: Both<Message>,
  medium: "json" | "form",
): Pairing | undefined {
  const { flow } = reading;
  const { writer, reader } = messages;
  // A struct as the whole body is on the wire what its fields would be.
  const opened = {
    writer: reader.fields ? open(writer) : writer,
    reader: writer.fields ? open(reader) : reader,
  };
  const owners = mapBoth(opened, ({ owner }) => owner);
  if ((opened.writer.whole && reader.fields) || (opened.reader.whole && writer.fields)) {
    const { old, now } = byAge(
      flow,
      mapBoth(opened, ({ whole }) => (whole ? `${code(whole.name)} alone` : "an object of fields")),
    );
    const effect = `${flow.reader} cannot read it`;
    reading.report({
      code: "breaking-body",
      ...between(flow, owners),
      change: `the body was ${old} and is now ${now}`,
      effect,
    });
    return undefined;
  }
  const slots = mapBoth(opened, ({ parameters, fields, whole }): Slot[] => [
    ...parameters,
    ...(whole ? [{ field: whole, medium, place: wholeBody, keys: [""] }] : slotsOf(fields ?? [], medium)),
  ]);
  const pairing = compareFields(reading, slots, owners);
  compareStructRules(reading, opened, owners, pairing);
  return pairing;
}

function open(message: Message): Message {
  const type = message.whole && withoutOptional(message.whole.type);
  if (type?.kind !== "struct") return message;
  const { declaration } = type;
  const { fields, rules } = declaration;
  return { owner: declaration, parameters: message.parameters, fields, rules: [...message.rules, ...rules] };
}
