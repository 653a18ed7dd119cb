import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { isLong } from "../support/proof.js";
import { hasGo, needs, sharedScratch } from "../support/tools.js";
import { buildPeers, post, startPeer } from "./wire/peers.mjs";

const counts = isLong
  ? { streams: 5000, calls: 10_000, stalled: 200, uploads: 5000, files: 200, crumbs: 1_000_000 }
  : { streams: 100, calls: 200, stalled: 4, uploads: 100, files: 4, crumbs: 5000 };
const MB = 1e6;
/** No stream ends by its write timeout, however slow the machine. */
const patient = { streamWriteTimeout: 3_600_000 };

const eventually = (read) => expect.poll(read, { interval: isLong ? 100 : 10, timeout: 240_000 });
const report = (text) => isLong && process.stderr.write(`${expect.getState().currentTestName}: ${text}\n`);
const inMB = (...sizes) => `${sizes.map((size) => (size / MB).toFixed(1)).join(", ")} MB`;

needs("Go on Linux", hasGo && existsSync("/proc/self/status"))("load", () => {
  const folder = sharedScratch();
  beforeAll(() => buildPeers(folder));

  function start(kind) {
    const peer = startPeer(folder, kind);
    onTestFinished(peer.stop);
    return peer;
  }

  /** `expectBaseline` waits until no handler runs, and the goroutines, timers and descriptors are those of the start. */
  async function startServer(kind, options?) {
    const server = start(kind);
    const url = await server.serve(options);
    const { tasks, files } = await server.state();
    async function expectBaseline() {
      await eventually(server.state).toMatchObject({ running: 0, tasks, files });
      expect(readdirSync(join(folder, "tmp"))).toEqual([]);
      expect((await server.state()).peak).toBeLessThan(1000);
    }
    return { server, url, expectBaseline, idleFiles: files };
  }

  /** In batches, since thousands of connections at once can outlast a client's patience on a busy machine. */
  async function startCalls(server, client, { count, ...order }) {
    const { running } = await server.state();
    for (let started = 0; started < count;) {
      const batch = Math.min(250, count - started);
      await client.ask("start", { ...order, count: batch });
      started += batch;
      await eventually(async () => (await server.ask("state")).running).toBe(running + started);
    }
  }

  /** Connections that send this text, and read nothing. */
  async function open(url, count, text) {
    const sockets = [];
    onTestFinished(() => sockets.forEach((socket) => socket.destroy()));
    while (sockets.length < count) {
      const socket = connect(new URL(url).port, "127.0.0.1").pause();
      sockets.push(socket.on("error", () => {}));
      await new Promise((resolve) => socket.write(text, resolve));
    }
    return sockets;
  }

  /** Gives once the handlers of these readers have been held back. */
  async function stall(server, url) {
    const sockets = await open(url, counts.stalled, "GET /ticks?flood=true HTTP/1.1\r\nHost: a\r\n\r\n");
    await eventually(server.state).toMatchObject({ running: counts.stalled });
    let last;
    await eventually(async () => last === (await sleep(100), (last = (await server.state()).sent))).toBe(true);
    return sockets;
  }

  describe.each([["Go", "Go"], ["Node", "Node"], ...(isLong ? [["Fetch", "Go"]] : [])])(
    "a %s server with a %s client",
    (kind, clientKind) => {
      test.each([
        ["open streams", "ticks", counts.streams, 3],
        ["abandoned calls", "hang", counts.calls / 10, 10],
      ])("%s leave nothing behind", async (_, rpc, count, rounds) => {
        const { server, url, expectBaseline } = await startServer(kind);
        const client = start(clientKind);
        const { tasks } = await client.state();
        const heaps = { server: [], client: [] };
        for (let round = 1; round <= rounds; round++) {
          await startCalls(server, client, { rpc, count, url });
          if (rpc === "ticks")
            await eventually(async () => (await client.state()).sent).toBeGreaterThanOrEqual(count * round);
          await client.ask("abandon");
          await eventually(server.state).toMatchObject({ running: 0 });
          if (round !== 2 && round !== rounds) continue;
          await eventually(client.state).toMatchObject({ tasks });
          heaps.server.push(await server.ask("heap"));
          heaps.client.push(await client.ask("heap"));
        }
        client.stop();
        await expectBaseline();
        report(
          `heaps ${inMB(...heaps.server)}; client's ${inMB(...heaps.client)}; peak ${(await server.state()).peak} MB`,
        );
        // A call that is kept takes several KB. The rest of the allowance is for compiled code.
        for (const [early, late] of Object.values(heaps))
          expect(late - early).toBeLessThan(2 * MB + 200 * count * (rounds - 2));
      });

      test("readers that stall hold their handlers back, at a fixed cost", async () => {
        const { server, url, expectBaseline } = await startServer(kind, patient);
        const before = await server.ask("heap");
        const sockets = await stall(server, url);
        const cost = (await server.ask("heap")) - before;
        report(`${inMB(cost)} for ${counts.stalled}`);
        expect(cost).toBeLessThan(5 * MB + counts.stalled * 0.3 * MB);
        for (const socket of sockets) socket.destroy();
        await expectBaseline();
      });

      test("readers that stall are dropped at the write timeout", async () => {
        const { server, url, expectBaseline } = await startServer(kind, { streamWriteTimeout: 200 });
        await open(url, counts.stalled, "GET /ticks?flood=true HTTP/1.1\r\nHost: a\r\n\r\n");
        await eventually(async () => (await server.state()).sent).toBeGreaterThan(0);
        await eventually(server.state).toMatchObject({ running: 0 });
        await expectBaseline();
      });

      test("slow uploads cost what they have sent, and leave nothing behind", async () => {
        const { server, url, expectBaseline, idleFiles } = await startServer(kind);
        const before = await server.ask("heap");
        const head = (path, type) =>
          `POST ${path} HTTP/1.1\r\nHost: a\r\nContent-Type: ${type}\r\nContent-Length: 8000000\r\n\r\n`;
        const sockets = await open(url, counts.uploads, `${head("/take", "application/json")}{`);
        await eventually(server.state).toMatchObject({ files: idleFiles + counts.uploads });
        await post(url, { body: "{}" });
        const cost = (await server.ask("heap")) - before;
        report(`${inMB(cost)} for ${counts.uploads}`);
        expect(cost).toBeLessThan(5 * MB + counts.uploads * 60_000);
        for (const socket of sockets) socket.destroy();
        await expectBaseline();

        const part = `--b\r\nContent-Disposition: form-data; name="files"; filename="a"\r\n\r\n${"x".repeat(1.2 * MB)}`;
        const large = await open(url, counts.files, head("/store", "multipart/form-data; boundary=b") + part);
        // Go has a temporary file for each.
        await eventually(server.state).toMatchObject({ files: idleFiles + counts.files * (kind === "Go" ? 2 : 1) });
        for (const socket of large) socket.destroy();
        await expectBaseline();
      });

      test("a body may come a byte at a time", async () => {
        const { server, url, expectBaseline } = await startServer(kind);
        const crumbs = (text) => text.replace(/./g, "1\r\n$&\r\n");
        const body = crumbs('{"texts":["') + crumbs("x").repeat(counts.crumbs) + crumbs('"]}');
        const [socket] = await open(url, 1, `POST /take HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n\r\n`);
        socket.write(`${body}0\r\n\r\n`);
        expect(String(await once(socket.resume(), "data"))).toMatch(/^HTTP\/1.1 204/);
        socket.destroy();
        await expectBaseline();
        const { peak } = await server.state();
        report(`peak ${peak} MB`);
        expect(peak).toBeLessThan(200);
      });

      test("shutdown ends open streams, and those that have stalled", async () => {
        const { server, url } = await startServer(kind, patient);
        const client = start(clientKind);
        await stall(server, url);
        await startCalls(server, client, { rpc: "ticks", count: counts.streams, url });
        await eventually(client.state).toMatchObject({ sent: counts.streams });
        const closing = server.ask("shutdown");
        expect(await client.ask("outcomes")).toEqual(
          Array(counts.streams).fill("unavailable: the server is shutting down"),
        );
        expect(await closing).toBe(true);
        await eventually(server.state).toMatchObject({ running: 0 });
      });
    },
  );
});
