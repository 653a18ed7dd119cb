import { join } from "node:path";
import { afterEach, beforeAll, expect, test, vi } from "vitest";
import { docsIdl, fixture, generateInto, idlTakingNames } from "./events/support.js";
import { expectCleanTypeScript, load, sharedScratch, writeFiles } from "./support/tools.js";

const folder = sharedScratch();
const validators = { Known: (city) => city !== "Atlantis" };
const options = { validators, onError() {} };
let api;
beforeAll(async () => {
  generateInto(join(folder, "gen"), fixture("api.idl"), { language: "ts", client: true });
  generateInto(join(folder, "shop"), docsIdl, { language: "ts" });
  writeFiles(folder, { "docs.ts": fixture("docs.ts"), "peer.ts": fixture("peer.ts") });
  api = await load(join(folder, "gen/events.ts"));
});
afterEach(() => void vi.useRealTimers());

const publish = (broker, order, more?) => api.createPublisher(broker, { validators }).publishOrderPlaced(order, more);
const subscribe = (broker, group, onOrderPlaced, more = {}) =>
  api.subscribe(broker, group, { onOrderPlaced }, { ...options, ...more });

async function causes(broker) {
  const all = [];
  for await (const letter of broker.deadLetters("g")) {
    all.push(`${letter.attempts} ${letter.cause}`);
    await letter.remove();
  }
  return all;
}

test("the output passes the strictest tsc, also if the IDL takes its names", () => {
  const idl = idlTakingNames({ language: "ts" }, /^(?:export )?(?:async )?(?:function|class|interface|type) (\w+)/gm);
  generateInto(join(folder, "taken"), idl, { language: "ts" });
  expectCleanTypeScript(folder, ["*.ts", "taken/events.ts", "taken/natsbroker.ts"]);
});

test("the page's example runs", async () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  await (await load(join(folder, "docs.ts"))).inProcess();
  expect(log.mock.calls).toEqual([["A1", expect.any(String), 1]]);
  log.mockRestore();
});

test("every group gets each event, also an early one, and its members share", async () => {
  const broker = new api.MemoryBroker();
  const counts = [0, 0, 0];
  await publish(broker, { id: "early" });
  for (const [index, group] of ["a", "a", "b"].entries()) await subscribe(broker, group, () => void counts[index]++);
  for (let i = 0; i < 99; i++) await publish(broker, { id: "later" });
  await broker.close();
  expect([counts[0] + counts[1], counts[1] > 0, counts[2]]).toEqual([100, true, 100]);
  await expect(publish(broker, { id: "late" })).rejects.toThrow("closed");
});

test("oneofs and instances of generics reach the methods of a class", async () => {
  class Handlers {
    seen = [];
    onPaid(payment) {
      this.seen.push(payment);
    }
    onHTTPBatchSeen(batch, { type }) {
      this.seen.push(batch, type);
    }
  }
  const [broker, handlers] = [new api.MemoryBroker(), new Handlers()];
  const publisher = api.createPublisher(broker, { validators });
  await api.subscribe(broker, "g", handlers, options);
  await publisher.publishPaid({ field_type: "card", card: "1" });
  await publisher.publishHTTPBatchSeen({ items: [{ city: "Rome" }] });
  await broker.close();
  expect(handlers.seen).toEqual([{ field_type: "card", card: "1" }, { items: [{ city: "Rome" }] }, "http_batch_seen"]);
});

test("failures back off, and end as dead letters", async () => {
  vi.useFakeTimers({ now: 0 });
  const [broker, times] = [new api.MemoryBroker(), []];
  const fail = ({ id }) => {
    if (id === "permanent") throw new api.PermanentFailure("never");
    times.push(Date.now());
    throw "boom";
  };
  await subscribe(broker, "g", fail, { attempts: 5, maxDelay: 5000 });
  for (const id of ["throws", "permanent"]) await publish(broker, { id });
  await Promise.all([broker.close(), vi.runAllTimersAsync()]);
  expect(times).toEqual([0, 1000, 3000, 7000, 12_000]);
  expect([await causes(broker), await causes(broker)]).toEqual([["1 never", "5 boom"], []]);
});

test("a publisher refuses what is invalid, and a broker what it has no room for", async () => {
  const broker = new api.MemoryBroker({ capacity: 1 });
  await expect(publish(broker, { id: "a", address: { city: "Atlantis" } })).rejects.toMatchObject({
    fields: [{ field: "address.city" }],
    remote: true,
  });
  await expect(publish(broker, {})).rejects.toThrow("id: is required");
  await expect(publish(broker, { id: "a" }, { id: "a b" })).rejects.toThrow("an id is");
  await publish(broker, { id: "fits" });
  await expect(publish(broker, { id: "over" })).rejects.toThrow("the broker is full");
  await expect(broker.close()).rejects.toThrow("unhandled events: 1");
});

test("wrong options fail at construction", async () => {
  const broker = new api.MemoryBroker();
  expect(() => api.createPublisher(broker, {})).toThrow("lacks: Known");
  expect(() => api.createPublisher(broker, { validators, source: "my shop" })).toThrow("URI reference");
  await expect(subscribe(broker, "g", () => {}, { validators: {} })).rejects.toThrow("lacks: Known");
  await expect(subscribe(broker, "a.b", () => {})).rejects.toThrow('the group "a.b"');
  await expect(subscribe(broker, "g", undefined)).rejects.toThrow("handles no event");
  await expect(subscribe(broker, "g", () => {}, { concurrency: 0 })).rejects.toThrow("concurrency");
});

test("closing can abort a handler, and another member takes over", async () => {
  const [broker, attempts] = [new api.MemoryBroker(), []];
  const hang = (_, { signal }) => new Promise((_, reject) => signal.addEventListener("abort", reject));
  const first = await subscribe(broker, "g", hang, { firstDelay: 1 });
  await publish(broker, { id: "a" });
  await expect(first.close({ signal: AbortSignal.timeout(5) })).rejects.toThrow("timeout");
  await subscribe(broker, "g", (_, { attempt }) => void attempts.push(attempt));
  await broker.close();
  expect(attempts).toEqual([2]);
});
