import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import { jetstreamManager } from "@nats-io/jetstream";
import { connect } from "@nats-io/transport-node";
import { buildSync } from "esbuild";
import { beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { docsIdl, fixture, generateInto, idlTakingNames } from "./events/support.js";
import { goModuleWithDeps } from "./support/go-deps.js";
import { startNats, withNats } from "./support/nats.js";
import { expectCleanGo, goTest, load, must, sharedScratch, staticcheck, withGo, writeFiles } from "./support/tools.js";

const folder = sharedScratch();
const programs = { go: [join(folder, "peer/peer")], ts: [process.execPath, join(folder, "peer.mjs")] };
const languages = ["go", "ts"];
const until = (check) => vi.waitFor(check, { timeout: 90_000, interval: 20 });

/** Runs a peer until the test ends. `said` gives the rest of its lines that start with a word. */
function start(language, ...args) {
  const [command, ...before] = programs[language];
  const child = spawn(command, [...before, ...args]);
  onTestFinished(() => void child.kill("SIGKILL"));
  const lines = {};
  let log = "";
  const said = (word) => (lines[word] ??= []);
  createInterface(child.stdout).on("line", (line) => said(line.split(" ")[0]).push(line.replace(/^\w+ /, "")));
  child.stderr.on("data", (chunk) => (log += chunk));
  const ended = once(child, "close");
  const finish = async () => {
    child.stdin.end();
    expect((await ended)[0], log).toBe(0);
    return said;
  };
  return {
    child,
    said,
    ended,
    finish,
    log: () => log,
    ready: () => until(() => expect(said("ready"), log).toHaveLength(1)),
  };
}

async function openServer() {
  const server = await startNats();
  const connection = await connect({ servers: server.url, maxReconnectAttempts: -1, reconnectTimeWait: 50 });
  onTestFinished(() => connection.close());
  const manager = await jetstreamManager(connection);
  const send = (text) => manager.jetstream().publish("events.order.placed", text);
  const deadCount = async () => (await manager.streams.info("events-dead")).state.messages;
  return { ...server, connection, manager, send, deadCount };
}

const cloudEvent = (data, more = {}) =>
  JSON.stringify({ specversion: "1.0", id: "x", source: "/other", type: "order.placed", data, ...more });

withGo("events in Go and TypeScript", () =>
  withNats("over JetStream", () => {
    beforeAll(() => {
      goModuleWithDeps(folder);
      generateInto(join(folder, "api"), fixture("api.idl"), { goPackage: "api" });
      generateInto(join(folder, "gen"), fixture("api.idl"), { language: "ts" });
      generateInto(join(folder, "shop"), docsIdl, { goPackage: "shop", client: true });
      generateInto(join(folder, "shop"), docsIdl, { language: "ts" });
      for (const name of ["docs.ts", "peer.ts", "docs_test.go", "memory_test.go", "nats_test.go"])
        writeFiles(folder, { [name]: fixture(name) });
      writeFiles(folder, { "peer/main.go": fixture("peer.go") });
      must("go", ["build", "-o", "peer/peer", "./peer"], folder);
      const [entryPoints, outfile] = [[join(folder, "peer.ts")], programs.ts[1]];
      buildSync({ entryPoints, outfile, bundle: true, format: "esm", platform: "node", packages: "external" });
    });

    test("the Go is clean, also if the IDL takes its names, and only natsbroker has dependencies", () => {
      const idl = idlTakingNames({}, /^(?:func|type|var|const) ([A-Z]\w+)/gm);
      generateInto(join(folder, "taken"), idl, { goPackage: "taken" });
      expectCleanGo(folder);
      if (staticcheck) must(staticcheck, ["./api/..."], folder);
      expect(must("go", ["list", "-deps", "./api"], folder)).not.toContain("github.com");
    });

    test("Go's tests and the page's examples pass, and TypeScript reads Go's dead letter", async () => {
      const { url } = await startNats();
      vi.stubEnv("NATS_URL", url);
      goTest(folder);
      const log = vi.spyOn(console, "log").mockImplementation(() => {});
      await (await load(join(folder, "docs.ts"))).overNats(url);
      expect(log.mock.calls).toEqual([["order.placed", "too many to bill"]]);
      log.mockRestore();
    });

    test("each language hears the other, once for each id, and both create the same things", async () => {
      const setups = await Promise.all(
        [languages, languages.toReversed()].map(async ([from, to]) => {
          const { url, manager } = await openServer();
          await start(from, url, "publish", "1").finish();
          await start(from, url, "publish", "1").finish();
          const subscriber = start(to, url, "subscribe", "g");
          await until(() => expect(subscriber.said("handled")).not.toEqual([]));
          const said = await subscriber.finish();
          expect(said("handled")).toEqual([`${from}-0 ${from}-0 /Shop 1 true 4611686018427387905 Köln`]);

          const { header, data } = await manager.streams.getMessage("events", { seq: 1 });
          expect([header.get("Content-Type"), header.get("Nats-Msg-Id")]).toEqual([
            "application/cloudevents+json",
            `order.placed /Shop ${from}-0`,
          ]);
          const streams = await manager.streams.list().next();
          const consumers = await manager.consumers.list("events").next();
          expect(streams.map(({ state }) => state.messages)).toEqual([1, 0]);
          const keys = Object.keys(JSON.parse(new TextDecoder().decode(data)));
          return [keys, ...[...streams, ...consumers].map(({ config }) => config)];
        }),
      );
      expect(setups[0]).toEqual(setups[1]);
    });

    test("10,000 events survive the death of either subscriber, and of the server", async () => {
      const survive = async (victim) => {
        const server = await openServer();
        const { url } = server;
        const subscribers = languages.map((language) => start(language, url, "subscribe", "g"));
        await Promise.all(subscribers.map(({ ready }) => ready()));
        const publishers = languages.map((language) => start(language, url, "publish", "5000"));
        const all = (peers, word) => peers.flatMap(({ said }) => said(word));
        // Each publisher holds back its second half until its input ends.
        await until(() => expect(publishers.map(({ said }) => said("published").length)).toEqual([2500, 2500]));
        await server.send(cloudEvent({ id: "p", note: "poison" }));
        for (const { child } of publishers) child.stdin.end();
        await until(() => expect(all(publishers, "published").length).toBeGreaterThan(5000));
        subscribers[languages.indexOf(victim)].child.kill("SIGKILL");
        await server.stop("SIGKILL");
        await server.start();

        await Promise.all(publishers.map(({ finish }) => finish()));
        const published = all(publishers, "published");
        expect(new Set(published).size).toBe(10_000);
        await until(() => {
          const handled = new Set(all(subscribers, "handled").map((line) => line.split(" ")[0]));
          expect(published.filter((id) => !handled.has(id)).length).toBe(0);
        });
        expect(subscribers.map(({ said }) => said("handled").length)).not.toContain(0);
        await until(async () => expect(await server.deadCount()).toBe(1));
        const letter = await server.manager.streams.getMessage("events-dead", { seq: 1 });
        expect([letter.subject, letter.json().data.id]).toEqual(["events-dead.g.order.placed", "p"]);
        expect((await server.manager.streams.info("events")).state.messages).toBe(10_001);
      };
      await Promise.all(languages.map(survive));
    });

    test("both judge other programs' messages alike, and a slow handler keeps its event through closing", async () => {
      const order = { id: "a" };
      const faults = [
        ["{", /^1 1 .*not a valid CloudEvent: .*malformed JSON/],
        [cloudEvent(order, { specversion: "0.3" }), /^1 .*specversion/],
        [cloudEvent(order, { id: "" }), /^1 .*lacks an id/],
        [cloudEvent(order, { type: "other" }), /^1 .*its type is not/],
        [cloudEvent(order, { time: "noon" }), /^1 .*time/],
        [cloudEvent(order, { datacontenttype: "text/xml" }), /^1 .*not JSON/],
        [cloudEvent(null), /^1 .*no data/],
        [cloudEvent({ id: "a", quantity: 0 }), /^1 .*data is invalid.*quantity/],
        [cloudEvent({ id: "a", speed: "WARP" }), /^1 .*data is invalid.*speed/],
        [cloudEvent({ id: "a", note: "permanent" }), /^1 \d+ no such customer/],
        [cloudEvent({ id: "a", note: "poison" }), /^5 .*poisoned by é$/],
        ["x".repeat(2 ** 20), /^1 1048576 /],
      ];
      const judge = async ([language, reader]) => {
        const { url, manager, send, deadCount } = await openServer();
        const subscriber = start(language, url, "subscribe", "g");
        await subscriber.ready();
        for (const [text] of faults) await send(text);
        await send(cloudEvent({ id: "slow", note: "slow", extra: 1 }, { traceparent: "t", datacontenttype: null }));
        await until(async () => expect(await deadCount()).toBe(faults.length));
        await until(() => expect(subscriber.said("started")).toHaveLength(1));
        const other = start(reader, url, "subscribe", "g");
        expect((await subscriber.finish())("handled")).toEqual(["slow x /other 1 false 0 nowhere"]);
        expect((await other.finish())("started")).toEqual([]);
        expect(await manager.consumers.info("events", "g~order~placed")).toMatchObject({ num_ack_pending: 0 });

        const letters = (await start(reader, url, "dead", "g").finish())("dead");
        const texts = letters.map((line) => line.replace("order.placed ", ""));
        for (const [, pattern] of faults) expect(texts).toContainEqual(expect.stringMatching(pattern));
        expect(await deadCount()).toBe(0);
      };
      await Promise.all([languages, languages.toReversed()].map(judge));
    });

    test("a subscription whose closing ran out of time takes no more, and a rejecting onError is logged", async () => {
      const { connection, send } = await openServer();
      const { createNatsBroker } = await load(join(folder, "gen/natsbroker.ts"));
      const { subscribe } = await load(join(folder, "gen/events.ts"));
      const [broker, late, heard] = [await createNatsBroker(connection), vi.fn(), []];
      const log = vi.spyOn(console, "error").mockImplementation(() => {});
      onTestFinished(() => log.mockRestore());
      const options = {
        validators: { Known: () => true },
        attempts: 1,
        onError: () => Promise.reject(new Error("down")),
      };
      const first = await subscribe(broker, "g", { onOrderPlaced: late }, options);
      // A busy machine may need longer than closing allows.
      await first.close({ signal: AbortSignal.timeout(50) }).catch(() => {});
      await send(cloudEvent({ id: "a" }));
      const onOrderPlaced = (_, { attempt }) => (heard.push(attempt), Promise.reject(new Error("no")));
      const second = await subscribe(broker, "g", { onOrderPlaced }, options);
      await until(() => expect(log).toHaveBeenCalledWith("onError failed:", new Error("down")));
      await second.close();
      expect([late.mock.calls, heard]).toEqual([[], [1]]);
    });

    test("publishing fails if the event is too large, or the server stays away", async () => {
      const { connection, stop } = await openServer();
      const { createNatsBroker } = await load(join(folder, "gen/natsbroker.ts"));
      const broker = await createNatsBroker(connection, { prefix: "shop", publishTimeout: 50 });
      await expect(broker.publish("a", "", new Uint8Array(2 ** 20 - 100))).rejects.toThrow("max_payload");
      await stop("SIGKILL");
      await expect(broker.publish("a", "", new Uint8Array(1))).rejects.toThrow("did not confirm");
    });

    test("an event that kills every subscriber becomes a dead letter", async () => {
      const survive = async (language) => {
        const { url, manager, send, deadCount } = await openServer();
        await start(language, url, "subscribe", "g").finish();
        await manager.consumers.update("events", "g~order~placed", { ack_wait: 1e8 });
        await send(cloudEvent({ id: "a", note: "crash" }));
        const restart = async () => {
          for (let code = 3; code === 3;) [code] = await (subscriber = start(language, url, "subscribe", "g")).ended;
        };
        let subscriber;
        const restarting = restart();
        await until(async () => expect(await deadCount()).toBe(1));
        await Promise.all([subscriber.finish(), restarting]);
        const [letter] = (await start(language, url, "dead", "g").finish())("dead");
        expect(letter).toContain("attempt 5 was the last");
      };
      await Promise.all(languages.map(survive));
    });

    describe.each(languages)("%s", (language) => {
      test("keeps a message while its dead letter cannot be stored, and outlives its consumer", async () => {
        const { url, manager, send, deadCount } = await openServer();
        const subscriber = start(language, url, "subscribe", "g");
        await subscriber.ready();
        await manager.streams.update("events-dead", { max_msg_size: 1 });
        await manager.consumers.delete("events", "g~order~placed");
        await send("{");
        await until(() => expect(subscriber.log()).toContain("cannot settle an event"));
        await manager.streams.update("events-dead", { max_msg_size: -1 });
        await until(async () => expect(await deadCount()).toBe(1));
      });

      test("is not held up by a thousand events that wait for another attempt", async () => {
        const { url, manager, send } = await openServer();
        await start(language, url, "subscribe", "g").finish();
        await manager.consumers.update("events", "g~order~placed", { ack_wait: 6e11 });
        await Promise.all(Array.from({ length: 1000 }, () => send("{")));
        const consumer = await manager.jetstream().consumers.get("events", "g~order~placed");
        for await (const message of await consumer.fetch({ max_messages: 1000 })) message.nak(600_000);
        await send(cloudEvent({ id: "good" }));
        const subscriber = start(language, url, "subscribe", "g");
        await until(() => expect(subscriber.said("handled")).toHaveLength(1));
      });

      test("refuses a stream or a consumer that would lose events", async () => {
        const { url, manager } = await openServer();
        const [command, ...before] = programs[language];
        const subscribe = () => promisify(execFile)(command, [...before, url, "subscribe", "g"], { timeout: 60_000 });
        await manager.streams.add({ name: "other", subjects: ["events.order.*"] });
        await expect(subscribe()).rejects.toThrow(/stream "events".*overlap/);
        await manager.streams.delete("other");
        await manager.streams.add({ name: "events", subjects: ["events.>"] });
        const filter_subject = "events.order.placed";
        const config = { durable_name: "g~order~placed", ack_policy: "explicit", filter_subject, max_deliver: 3 };
        await manager.consumers.add("events", config);
        await expect(subscribe()).rejects.toThrow("could lose events");
      });
    });
  }),
);
