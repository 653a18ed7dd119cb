import { code } from "../../diagnostics/catalogue/entry.js";
import type { Field } from "../../model/declarations.js";
import { describeType, withoutOptional, type Type } from "../../model/types.js";
import { methodPathOf, type ProtoFile, type ProtoMessage, type ProtoMethod } from "../../targets/grpc/proto.js";
import { carrierOf, isContainer } from "../../targets/grpc/schema.js";
import type { Findings } from "./findings.js";
import { between, byAge, mapBoth, oneSided, renamed, requests, responses, type Both, type Site } from "./flow.js";
import { compareEnums, reportUnknown } from "./members.js";
import { comparePresence, reportUnwritten } from "./presence.js";
import { Readings, type Reading } from "./reading.js";
import { compareCredentials, limitFindings } from "./requests.js";
import { compareErrors } from "./responses.js";
import { compareStructRules, compareValueRules } from "./rules.js";
import { scalarFault } from "./scalars.js";
import { pairSlots, type Pairing, type Slot } from "./slots.js";

const nothing: ProtoMessage = { kind: "message", name: "", fields: [], reserved: [] };
type Files = Both<ProtoFile>;

/** What can go wrong between a gRPC client of the old file and a server of the new one. */
export function compareGrpc(old: ProtoFile, now: ProtoFile | undefined, findings: Findings): void {
  const survives = (name: string): boolean => !!now?.errors.some(({ source }) => source!.name === name);
  const setting = { survives, jsonInText: { writer: false, reader: false } };
  const [inward, outward] = [new Readings(requests, setting), new Readings(responses, setting)];
  for (const was of old.methods) {
    const is = now?.methods.find(({ name }) => name === was.name);
    const span = is?.rpc.span ?? now?.service.span ?? was.rpc.span;
    if (!now || !is || methodPathOf(old, was) !== methodPathOf(now, is)) {
      const change = `the gRPC method ${code(methodPathOf(old, was))} is ${is ? `now ${code(methodPathOf(now!, is))}` : "gone"}`;
      const hint = "keep `grpc`, and the names of the rpc, the service and the package";
      findings.add({
        code: "breaking-route",
        span,
        old: was.rpc.span,
        change,
        effect: "an old client gets UNIMPLEMENTED",
        hint,
      });
      continue;
    }
    if (was.rpc.streaming !== is.rpc.streaming) {
      const change = `${code(is.name)} is ${is.rpc.streaming ? "now" : "no longer"} a stream`;
      findings.add({ code: "breaking-body", span, old: was.rpc.span, change, effect: "an old client cannot read it" });
      continue;
    }
    const { name } = is;
    const request = inward.start({ part: "gRPC request", name });
    compareParts(request, { writer: old, reader: now }, { writer: was, reader: is }, "request");
    compareMetadata(request, { writer: was, reader: is });
    const files = { writer: now, reader: old };
    compareParts(outward.start({ part: "gRPC response", name }), files, { writer: is, reader: was }, "response");
    const errors = outward.start({ part: "gRPC errors", name });
    compareErrors(errors, was.rpc, is.rpc, (structs) => compareMessages(errors, files, messagesOf(files, structs)));
    for (const finding of limitFindings(was.rpc, is.rpc)) findings.add(finding);
  }
  inward.finish(findings);
  outward.finish(findings);
}

function compareParts(reading: Reading, files: Files, methods: Both<ProtoMethod>, part: "request" | "response"): void {
  const messages = mapBoth(methods, (method) => method[part] ?? { ...nothing });
  compareMessages(
    reading,
    files,
    messages,
    mapBoth(methods, (method) => method[part]?.source ?? method.rpc),
  );
}

function compareMetadata(reading: Reading, methods: Both<ProtoMethod>): void {
  const slots = mapBoth(methods, ({ rpc }) =>
    (rpc.request?.transportFields ?? []).flatMap((field): Slot[] => {
      const { source, name } = field.bindings[0]!;
      return source === "request" ? [] : [{ field, medium: "text", place: "header", keys: [name], isTransport: true }];
    }),
  );
  const pairing = pairSlots(slots);
  pairing.unwritten.push(...pairing.moved.map(({ reader }) => reader));
  compareCredentials(reading, pairing);
  for (const pair of pairing.met) comparePresence(reading, pair);
  for (const slot of pairing.unwritten)
    reportUnwritten(
      reading,
      slot,
      mapBoth(methods, ({ rpc }) => rpc),
    );
}

function messagesOf(files: Files, declarations: Both<object>): Both<ProtoMessage> {
  const of = (side: keyof Files): ProtoMessage =>
    files[side].messages.find(({ source }) => source === declarations[side])!;
  return { writer: of("writer"), reader: of("reader") };
}

function slotsOf({ fields }: ProtoMessage): Slot[] {
  return fields
    .filter(({ isNullFlag }) => !isNullFlag)
    .map(({ source, number }) => ({ field: source!, medium: "json", place: "gRPC field", keys: [String(number)] }));
}

function compareMessages(
  outer: Reading,
  files: Files,
  messages: Both<ProtoMessage>,
  owners: Both<Site> = mapBoth(messages, ({ source }) => source!),
): void {
  outer.descend(messages, "proto", (reading) => {
    const { flow } = reading;
    const pairing = pairByNumber(mapBoth(messages, slotsOf));
    for (const pair of pairing.moved) reportRenumbered(reading, pair);
    for (const pair of pairing.met) {
      const fields = mapBoth(pair, ({ field }) => field);
      if (fields.writer.name !== fields.reader.name) reading.report(renamed("field", byAge(flow, fields)));
      if (
        compareTypes(
          reading,
          files,
          mapBoth(fields, ({ type }) => type),
          fields,
        )
      ) {
        if (!messages.reader.oneof) comparePresence(reading, mapBoth(pair, asOnWire));
      } else reportRetyped(reading, fields, "cannot read what it is sent");
    }
    if (messages.reader.oneof)
      for (const { field } of pairing.unread) reportUnknown(reading, field, owners, "refuses it");
    else {
      for (const slot of pairing.unwritten) reportUnwritten(reading, asOnWire(slot), owners);
      for (const { field, keys } of flow.writerIs === "old" ? pairing.unread : []) {
        reading.report({
          code: "dropped-field",
          ...oneSided(flow, "writer", field, owners),
          change: `${code(field.name)} no longer travels as the gRPC field ${code(keys[0]!)}`,
          effect: "the server ignores what an old client sends there",
        });
      }
    }
    compareStructRules(
      reading,
      mapBoth(messages, ({ source }) => source ?? { rules: [] }),
      owners,
      pairing,
    );
  });
}

/** An absent plain field is a zero that was left out, whatever JSON does with one, and an absent list is empty. */
function asOnWire(slot: Slot): Slot {
  const { field } = slot;
  const required = field.required && !isContainer(field.type);
  return { ...slot, field: { ...field, required, whenEmpty: field.default || required ? "write" : "omit" } };
}

/** A field whose name has another number has moved, even if some other field now has the old one. */
function pairByNumber({ writer: written, reader: read }: Both<Slot[]>): Pairing {
  const pairing: Pairing = { met: [], moved: [], unread: [], unwritten: [] };
  const byName = new Map(read.map((slot) => [slot.field.name, slot]));
  const names = new Set(written.map(({ field }) => field.name));
  for (const writer of written) {
    const reader =
      byName.get(writer.field.name) ??
      read.find(({ keys, field }) => keys[0] === writer.keys[0] && !names.has(field.name));
    if (!reader) pairing.unread.push(writer);
    else (reader.keys[0] === writer.keys[0] ? pairing.met : pairing.moved).push({ writer, reader });
  }
  const paired = new Set([...pairing.met, ...pairing.moved].map(({ reader }) => reader));
  return { ...pairing, unwritten: read.filter((slot) => !paired.has(slot)) };
}

function reportRenumbered(reading: Reading, slots: Both<Slot>): void {
  const { flow } = reading;
  const { old, now } = byAge(flow, slots);
  const fields = mapBoth(slots, ({ field }) => field);
  if (describeType(old.field.type) !== describeType(now.field.type))
    return reportRetyped(reading, fields, "looks for it under another field number");
  reading.report({
    code: "breaking-wire-name",
    ...between(flow, fields),
    change: `${code(now.field.name)} had the field number ${old.keys[0]} and now has ${now.keys[0]}`,
    effect: `${flow.reader} does not find what ${flow.writer} sends`,
    hint: "restore its line in the lock file",
  });
}

function reportRetyped(reading: Reading, fields: Both<Field>, outcome: string): void {
  const { old, now } = byAge(reading.flow, fields);
  reading.report({
    code: "breaking-type",
    ...between(reading.flow, fields),
    change: `${code(now.name)} was ${code(describeType(old.type))} and is now ${code(describeType(now.type))}`,
    effect: `${reading.flow.reader} ${outcome}`,
  });
}

/** Returns whether the types fit. Faults inside declarations are reported there. */
function compareTypes(reading: Reading, files: Files, types: Both<Type>, sites: Both<Site>): boolean {
  const inner = mapBoth(mapBoth(types, withoutOptional), (type) => (type.kind === "foreign" ? carrierOf(type) : type));
  const { writer, reader } = inner;
  if (writer.kind !== reader.kind) return false;
  if ("element" in writer && "element" in reader) {
    if (!compareTypes(reading, files, { writer: writer.element, reader: reader.element }, sites)) return false;
  } else if (writer.kind === "enum" && reader.kind === "enum") {
    const pair = { writer: writer.declaration, reader: reader.declaration };
    reading.descend(pair, "proto", (each) => compareEnums(each, pair, false));
  } else if ("declaration" in writer && "declaration" in reader) {
    compareMessages(reading, files, messagesOf(files, { writer: writer.declaration, reader: reader.declaration }));
  } else if (scalarFault(inner, "text", reading.flow.isStrict ? types.writer : undefined)) return false;
  compareValueRules(reading, types, sites);
  return true;
}
