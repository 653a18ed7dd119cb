import type { GoExtension } from "../../go/extension.js";
import { emitEvents } from "./glue.js";
import natsBroker from "./natsbroker/broker.go?raw";
import natsConsumer from "./natsbroker/consumer.go?raw";
import natsDeadLetters from "./natsbroker/dead_letters.go?raw";
import broker from "./runtime/events_broker.go?raw";
import envelope from "./runtime/events_envelope.go?raw";
import memory from "./runtime/events_memory.go?raw";
import publisher from "./runtime/events_publisher.go?raw";
import subscriber from "./runtime/events_subscriber.go?raw";

export const goEvents: GoExtension = {
  isUsed: ({ events }) => events.length > 0,
  runtime: [
    { path: "runtime_events.gen.go", part: "shared", sources: [broker, publisher, subscriber, memory, envelope] },
    {
      path: "natsbroker/natsbroker.gen.go",
      part: "shared",
      sources: [natsBroker, natsConsumer, natsDeadLetters],
      packageDoc: "Package natsbroker carries events over NATS JetStream.",
    },
  ],
  fixedNames: "Publisher Subscriber EventHandlers HandlersOf Subscribe checkEventFunctions".split(" "),
  emit: (pkg, model) => emitEvents(pkg.file("events.gen.go", "shared"), model),
};
