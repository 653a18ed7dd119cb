import { connect } from "@nats-io/transport-node";
import { createPublisher, MemoryBroker, PermanentFailure, subscribe, type Broker } from "./shop/events.js";
import { createNatsBroker } from "./shop/natsbroker.js";

export async function inProcess(): Promise<void> {
  const broker = new MemoryBroker();
  const subscription = await subscribe(broker, "billing", {
    onOrderPlaced(order, { id, attempt }) {
      if (order.quantity > 100) throw new PermanentFailure("too many to bill");
      console.log(order.id, id, attempt);
    },
  });
  await createPublisher(broker).publishOrderPlaced({ id: "A1", quantity: 2 });
  await broker.close();
  await subscription.close();
}

export async function overNats(servers: string): Promise<void> {
  const connection = await connect({ servers, maxReconnectAttempts: -1 });
  const broker = await createNatsBroker(connection);
  await printDeadLetters(broker);
  await connection.close();
}

async function printDeadLetters(broker: Broker): Promise<void> {
  for await (const letter of broker.deadLetters("billing")) {
    console.log(letter.type, letter.cause);
    await letter.remove();
  }
}
