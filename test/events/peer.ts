// A publisher or a subscriber, as peer.go is: peer URL publish COUNT, peer URL subscribe GROUP or peer URL dead GROUP.
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { connect } from "@nats-io/transport-node";
import { createPublisher, PermanentFailure, subscribe, type EventInfo } from "./gen/events.js";
import type { Order } from "./gen/index.js";
import { createNatsBroker } from "./gen/natsbroker.js";

const [servers = "", mode, argument = ""] = process.argv.slice(2);
const validators = { Known: (city: string) => city !== "Atlantis" };
const connection = await connect({ servers, maxReconnectAttempts: -1, reconnectTimeWait: 50 });
const broker = await createNatsBroker(connection, { ackWait: 2000 });

async function onOrderPlaced(order: Order, { id, source, attempt, time }: EventInfo): Promise<void> {
  if (order.note === "poison") throw new Error("poisoned\r\nby é");
  if (order.note === "permanent") throw new PermanentFailure("no such customer");
  if (order.note === "crash") process.exit(3);
  if (order.note === "slow") await sleep(3000, console.log(`started ${order.id}`));
  const isRecent = Date.now() - Number(time) < 3_600_000;
  const city = order.address?.city ?? "nowhere";
  console.log(["handled", order.id, id, source, attempt, isRecent, order.serial, city].join(" "));
}

if (mode === "publish") {
  const publisher = createPublisher(broker, { validators });
  const work = async (from: number, to: number) => {
    for (let i = from; i < to; i += 16) {
      const order = {
        id: `ts-${i}`,
        serial: 2n ** 62n + 1n,
        speed: "FAST" as const,
        address: { city: "Köln" },
        note: "",
      };
      await publisher.publishOrderPlaced(order, { id: order.id });
      console.log(`published ${order.id}`);
    }
  };
  const publish = (from: number, to: number) => Promise.all(Array.from({ length: 16 }, (_, i) => work(from + i, to)));
  const count = Number(argument);
  await publish(0, count >> 1);
  await text(process.stdin);
  await publish(count >> 1, count);
} else if (mode === "subscribe") {
  const options = { validators, attempts: 5, firstDelay: 1, maxDelay: 5 };
  const subscription = await subscribe(broker, argument, { onOrderPlaced }, options);
  console.log("ready");
  await text(process.stdin);
  await subscription.close();
} else {
  for await (const letter of broker.deadLetters(argument)) {
    console.log(["dead", letter.type, letter.attempts, letter.event.length, letter.cause].join(" "));
    await letter.remove();
  }
}
await connection.close();
