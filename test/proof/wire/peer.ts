// A server or a client that takes orders as lines of JSON, and answers each with one. peer.go is its twin.
import { once } from "node:events";
import { createServer } from "node:http";
import { createInterface } from "node:readline";
import { getRequestListener } from "@hono/node-server";
import { createClient } from "./gen/client.js";
import { createListener } from "./gen/node.js";
import { createHandler } from "./gen/server.js";

let [running, sent] = [0, 0];
const floodText = "x".repeat(16 * 1024);
const leaving = (signal) => signal.aborted || once(signal, "abort");

const service = {
  take() {},
  store() {},
  async hang({ signal }) {
    running++;
    await leaving(signal);
    running--;
  },
  async *ticks({ flood }, { signal }) {
    running++;
    try {
      for (; flood; sent++) yield { text: floodText, more: [] };
      yield { text: "", more: [] };
      await leaving(signal);
    } finally {
      running--;
    }
  },
};

/** Gives the code and the detail of the failure, or "ok". */
async function call({ url, rpc }, signal) {
  const client = createClient({ baseUrl: url });
  try {
    if (rpc !== "ticks") await client[rpc]({ signal });
    else for await (const tick of client.ticks({ flood: false }, { signal })) if (tick) sent++;
    return "ok";
  } catch (error) {
    return `${error.code}: ${error.detail}`;
  }
}

const [server, shutdown] = [createServer(), new AbortController()];
const [calls, controllers] = [[], []];

const orders = {
  async serve({ asFetch, ...given }) {
    const options = { ...given, shutdown: shutdown.signal, logger: { error: console.warn } };
    // The adapter prints the error by which a stalled stream is cut off.
    if (asFetch) console.error = () => {};
    server.on(
      "request",
      asFetch
        ? getRequestListener(createHandler(service, options), { overrideGlobalObjects: false })
        : createListener(service, options),
    );
    await once(server.listen({ port: 0, host: "127.0.0.1", backlog: 4096 }), "listening");
    return server.address().port;
  },
  async shutdown() {
    shutdown.abort();
    // Node closes only the connections that are idle already.
    const sweep = setInterval(() => server.closeIdleConnections(), 50);
    await once(server.close(), "close");
    clearInterval(sweep);
    return true;
  },
  start(order) {
    for (let index = 0; index < order.count; index++) {
      controllers.push(new AbortController());
      calls.push(call(order, controllers.at(-1).signal));
    }
  },
  async abandon() {
    for (const controller of controllers.splice(0)) controller.abort();
    await Promise.all(calls.splice(0));
  },
  outcomes: () => Promise.all(calls),
  async heap() {
    // Finalizers run between collections.
    for (let round = 0; round < 2; round++) await new Promise((resolve) => setTimeout(resolve, 10, globalThis.gc()));
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  },
  state() {
    const { user, system } = process.cpuUsage();
    const tasks = process.getActiveResourcesInfo().filter((kind) => kind === "Timeout").length;
    return { running, sent, tasks, cpu: (user + system) / 1000 };
  },
};

for await (const line of createInterface(process.stdin)) {
  const order = JSON.parse(line);
  console.log(JSON.stringify((await orders[order.do](order)) ?? null));
}
process.exit();
