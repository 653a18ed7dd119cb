import type { TsExtension } from "../../ts/extension.js";
import { emitEvents, exportedTypes, exportedValues } from "./glue.js";
import broker from "./runtime/events-broker.ts?raw";
import envelope from "./runtime/events-envelope.ts?raw";
import memory from "./runtime/events-memory.ts?raw";
import natsConsumer from "./runtime/events-nats-consumer.ts?raw";
import natsDeadLetters from "./runtime/events-nats-dead-letters.ts?raw";
import natsStreams from "./runtime/events-nats-streams.ts?raw";
import nats from "./runtime/events-nats.ts?raw";
import publisher from "./runtime/events-publisher.ts?raw";
import subscriber from "./runtime/events-subscriber.ts?raw";

export const tsEvents: TsExtension = {
  isUsed: ({ events }) => events.length > 0,
  part: "shared",
  runtime: {
    "events-broker": broker,
    "events-envelope": envelope,
    "events-memory": memory,
    "events-nats": nats,
    "events-nats-consumer": natsConsumer,
    "events-nats-dead-letters": natsDeadLetters,
    "events-nats-streams": natsStreams,
    "events-publisher": publisher,
    "events-subscriber": subscriber,
  },
  fixedNames: [
    ...exportedValues,
    ...exportedTypes,
    ..."Publisher PublisherOptions Subscriber SubscribeOptions createNatsBroker NatsBrokerOptions".split(" "),
  ],
  emit(file, model) {
    emitEvents(file("events"), model);
    // Nothing imports this module, so only a program that does needs the NATS packages.
    file("natsbroker").reexport(["createNatsBroker"], ["NatsBrokerOptions"]);
  },
};
