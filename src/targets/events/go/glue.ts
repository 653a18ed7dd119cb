import { exportedName } from "../../../common/casing.js";
import { defaultSourceOf, functionsOfEvents, type Event } from "../../../model/events.js";
import type { Model } from "../../../model/service.js";
import { commentLines, docOf } from "../../go/comments.js";
import type { GoFile } from "../../go/file.js";
import { quote } from "../../go/syntax.js";

const publishName = ({ name }: Event): string => `Publish${exportedName(name)}`;
const handlerName = ({ name }: Event): string => `On${exportedName(name)}`;

export function emitEvents(out: GoFile, model: Model): void {
  emitPublisher(out, model);
  emitSubscriber(out, model);
  const names = functionsOfEvents(model.events).map((custom) => out.names.of(custom));
  out.func("checkEventFunctions()", () => {
    if (!names.length) return out.line("// The rules of events call no function of the program's.");
    const entries = names.map((name) => `customFunction{${quote(name)}, ${name} != nil},`);
    out.wrap("requireFunctions(", () => out.lines(entries), ")");
  });
}

function parametersOf(out: GoFile, { payload }: Event): string {
  return `ctx ${out.use("context", "Context")}, event *${out.names.of(payload)}`;
}

/** Members of an interface or a struct, each below its event's comment. */
function emitMembers(out: GoFile, events: Event[], member: (event: Event) => [head: string, code: string]): void {
  for (const [index, event] of events.entries()) {
    const [head, code] = member(event);
    if (index) out.gap();
    out.lines(commentLines(docOf({ ...event, doc: `${head} ${quote(event.type)}.\n\n${event.doc}`.trim() })));
    out.line(code);
  }
}

function emitPublisher(out: GoFile, { events, service }: Model): void {
  const fixed = (name: string): string => out.names.fixed(name);
  // A type of the IDL that is called Publisher keeps its constructor.
  const constructor = out.names.private("NewPublisher");
  const signatureOf = (event: Event): string =>
    `${publishName(event)}(${parametersOf(out, event)}, options ...${fixed("PublishOption")}) error`;
  out.doc(`${fixed("Publisher")} validates events and sends them. A nil error means that the broker has the event.`);
  out.block(`type ${fixed("Publisher")} interface`, () =>
    emitMembers(out, events, (event) => [`${publishName(event)} sends`, signatureOf(event)]),
  );
  out.func(
    `${constructor}(broker ${fixed("Broker")}, options ...${fixed("PublisherOption")}) ${fixed("Publisher")}`,
    () =>
      out.lines([
        "checkEventFunctions()",
        `return newEventPublisher(broker, ${quote(defaultSourceOf(service))}, options)`,
      ]),
    `${constructor} publishes to broker. It is safe for concurrent use.\nIt panics if a rule's function is not set.`,
  );
  for (const event of events)
    out.func(
      `(p *eventPublisher) ${signatureOf(event)}`,
      `return publishEvent(ctx, p, ${quote(event.type)}, event, options)`,
    );
}

function emitSubscriber(out: GoFile, { events }: Model): void {
  const fixed = (name: string): string => out.names.fixed(name);
  const [subscriber, handlers, subscribe] = [fixed("Subscriber"), fixed("EventHandlers"), fixed("Subscribe")];
  const emitHandlers = (separator: string): void =>
    emitMembers(out, events, (event) => [
      `${handlerName(event)} handles`,
      `${handlerName(event)}${separator}(${parametersOf(out, event)}) error`,
    ]);
  out.doc(`${subscriber} handles every event. An error or a panic has the event delivered again.`);
  out.block(`type ${subscriber} interface`, () => emitHandlers(""));
  out.doc(`${handlers} handles the events whose functions are set.`);
  out.block(`type ${handlers} struct`, () => emitHandlers(" func"));
  out.func(
    `${fixed("HandlersOf")}(subscriber ${subscriber}) ${handlers}`,
    () =>
      out.wrap(`return ${handlers}{`, () => out.lines(events.map((event) => `subscriber.${handlerName(event)},`)), "}"),
    `${fixed("HandlersOf")} gives the methods of a subscriber, for ${subscribe}.`,
  );
  const parameters = `ctx ${out.use("context", "Context")}, broker ${fixed("Broker")}, group string, handlers ${handlers}`;
  out.func(
    `${subscribe}(${parameters}, options ...${fixed("SubscribeOption")}) (*${fixed("Subscription")}, error)`,
    () => {
      out.line("checkEventFunctions()");
      const routes = events.map((event) => `routeEvent(${quote(event.type)}, handlers.${handlerName(event)}),`);
      out.wrap("return subscribeEvents(ctx, broker, group, options,", () => out.lines(routes), ")");
    },
    `${subscribe} handles events until the subscription is closed. Every group gets each event, and its members\nshare the work. Handlers get the values of ctx, but not its end. It panics if a rule's function is not set.`,
  );
}
