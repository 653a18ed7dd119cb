import { exportedName } from "../../../common/casing.js";
import { defaultSourceOf, functionsOfEvents, type Event } from "../../../model/events.js";
import type { Model } from "../../../model/service.js";
import type { TsFile } from "../../ts/file.js";
import { functionsType } from "../../ts/schemas.js";
import { docLines, docOf, quote } from "../../ts/syntax.js";

export const exportedValues = ["MemoryBroker", "PermanentFailure"];
export const exportedTypes =
  "Broker DeadLetter EventDelivery EventInfo MemoryBrokerOptions PublishOptions StopConsuming Subscription".split(" ");

const publishName = ({ name }: Event): string => `publish${exportedName(name)}`;
const handlerName = ({ name }: Event): string => `on${exportedName(name)}`;
const descriptorOf = ({ names }: TsFile, { name }: Event): string =>
  names.private(`eventOf${exportedName(name)}`, `event ${name}`);

/** It yields only to a type. The client, whose function for an rpc may have the same name, is another module. */
const functionName = ({ names }: TsFile, name: string): string =>
  names.authored.has(name) ? names.private(name) : name;

export function emitEvents(out: TsFile, model: Model): void {
  out.reexport(exportedValues, exportedTypes);
  emitPublisher(out, model);
  emitSubscriber(out, model);
  for (const event of model.events) emitDescriptor(out, event);
}

function emitInterface(
  out: TsFile,
  name: string,
  events: Event[],
  verb: string,
  member: (event: Event) => string,
): void {
  out.block(`export interface ${out.names.fixed(name)}`, () => {
    for (const event of events) {
      out.lines(docLines(docOf({ ...event, doc: `${verb} \`${event.type}\`.\n\n${event.doc}`.trim() })));
      out.line(member(event));
    }
  });
}

/** Emits an interface of options, and gives the parameter that takes them. */
function emitOptions(out: TsFile, name: string, base: string, events: Event[], areNeeded: boolean): string {
  out.gap();
  out.block(`export interface ${out.names.fixed(name)} extends ${out.runtime(base, "type")}`, () => {
    out.line("/** The functions that rules call. */");
    out.line(`validators${areNeeded ? "" : "?"}: ${functionsType(out, functionsOfEvents(events))};`);
  });
  return `options: ${out.names.fixed(name)}${areNeeded ? "" : " = {}"}`;
}

function emitPublisher(out: TsFile, { events, service }: Model): void {
  const payloadOf = ({ payload }: Event): string => out.type(out.names.of(payload, "input"));
  const result = `${out.global("Promise")}<void>`;
  out.doc("Validates events and sends them. A promise that is fulfilled means that the broker has the event.");
  emitInterface(
    out,
    "Publisher",
    events,
    "Sends",
    (event) =>
      `${publishName(event)}(event: ${payloadOf(event)}, options?: ${out.runtime("PublishOptions", "type")}): ${result};`,
  );
  const options = emitOptions(out, "PublisherOptions", "PublisherSettings", events, !!functionsOfEvents(events).length);
  out.doc("Publishes to a broker. It throws if a function that a rule calls is missing.");
  const head = `${functionName(out, "createPublisher")}(broker: ${out.runtime("Broker", "type")}, ${options})`;
  out.block(`export function ${head}: ${out.names.fixed("Publisher")}`, () => {
    out.line(`const settings = { ...options, source: options.source ?? ${quote(defaultSourceOf(service))} };`);
    const members = events.map(
      (event) =>
        `${publishName(event)}: ${out.runtime("eventPublisher")}(broker, ${descriptorOf(out, event)}, settings),`,
    );
    out.wrap("return {", () => out.lines(members), "};");
  });
}

function emitSubscriber(out: TsFile, { events }: Model): void {
  const [info, promise] = [out.runtime("EventInfo", "type"), out.global("Promise")];
  out.doc("Handles events. After a handler throws, the event is delivered again.");
  emitInterface(
    out,
    "Subscriber",
    events,
    "Handles",
    (event) =>
      `${handlerName(event)}(event: ${out.type(out.names.of(event.payload))}, info: ${info}): void | ${promise}<void>;`,
  );
  const options = emitOptions(
    out,
    "SubscribeOptions",
    "SubscriptionSettings",
    events,
    !!functionsOfEvents(events).length,
  );
  const parameters = [
    `broker: ${out.runtime("Broker", "type")},`,
    "group: string,",
    `handlers: ${out.global("Partial")}<${out.names.fixed("Subscriber")}>,`,
    `${options},`,
  ];
  out.doc(
    "Handles the events that `handlers` has methods for. Every group gets each event, and its members share the work.",
  );
  out.line(`export function ${functionName(out, "subscribe")}(`);
  out.indented(() => out.lines(parameters));
  out.block(`): ${promise}<${out.runtime("Subscription", "type")}>`, () => {
    const routes = events.map(
      (event) =>
        `${out.runtime("routeEvent")}(${descriptorOf(out, event)}, handlers.${handlerName(event)}?.bind(handlers)),`,
    );
    out.wrap(`return ${out.runtime("subscribeEvents")}(broker, group, options, [`, () => out.lines(routes), "]);");
  });
}

function emitDescriptor(out: TsFile, event: Event): void {
  const { payload } = event;
  const types = [out.type(out.names.of(payload, "input")), out.type(out.names.of(payload))];
  const calls = functionsOfEvents([event]).map(({ name }) => quote(name));
  const emitMembers = (): void => {
    out.line(`type: ${quote(event.type)},`);
    for (const role of ["encode", "decode", ...(payload.validated ? (["check"] as const) : [])] as const)
      out.line(`${role}: ${out.value(out.names.of(payload, role))},`);
    if (calls.length) out.line(`calls: [${calls.join(", ")}],`);
  };
  out.gap();
  const type = `${out.runtime("EventDescriptor", "type")}<${types.join(", ")}>`;
  out.wrap(`const ${descriptorOf(out, event)}: ${type} = {`, emitMembers, "};");
}
