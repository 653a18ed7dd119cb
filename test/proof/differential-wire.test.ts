import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { compile, formatDiagnostic } from "../../src/index.js";
import { isLong, seed } from "../support/proof.js";
import { sharedScratch, withGo } from "../support/tools.js";
import { Connection } from "./differential/connection.js";
import { Dice } from "./differential/dice.js";
import { found } from "./differential/found.js";
import { goHandlers, tsHandlers } from "./differential/handlers.js";
import { requestOf } from "./differential/requests.js";
import { startGo, startMock, startTypeScript } from "./differential/servers.js";
import { excuseByAsking, judge, shrink } from "./differential/verdicts.js";

const count = Number(process.env.REQUESTS ?? (isLong ? 200_000 : 1000));
const idlPath = fileURLToPath(new URL("differential/wire.idl", import.meta.url));
const dialects = [1, 2];

function modelIn(dialect) {
  const { model, diagnostics } = compile([{ path: "wire.idl", content: readFileSync(idlPath, "utf8") }], { dialect });
  expect(diagnostics.map((each) => formatDiagnostic(each))).toEqual([]);
  return model;
}

/** For each dialect, the ports of Go, TypeScript and the mock. */
async function startServers(folder, models) {
  const go = await startGo(folder, models, goHandlers);
  const ts = await startTypeScript(folder, models, tsHandlers);
  return Promise.all(dialects.map(async (dialect, at) => [go[at], ts[at], await startMock(idlPath, dialect)]));
}

/** A function that sends a request to all three. */
function senderTo(ports) {
  const connections = ports.map((port) => new Connection(port));
  onTestFinished(() => connections.forEach((connection) => connection.close()));
  return (request) => Promise.all(connections.map((connection) => connection.send(request)));
}

async function reportOf(send, { request, changes, difference, index }) {
  const small = await shrink(request, async (each) => judge(await send(each), each, changes).difference === difference);
  const [go, ts] = (await send(small)).map(({ status, body }) => `${status} ${body.replace(/.*"detail":/, "")}`);
  const from = Math.max(0, [...go].findIndex((_, at) => go[at] !== ts[at]) - 50);
  const lines = [
    JSON.stringify(Object.values(small)),
    `go: ${go.slice(from, from + 160)}`,
    `ts: ${ts.slice(from, from + 160)}`,
  ];
  return `request ${index}, in dialect ${dialects[index % 2]}: ${difference}\n  ${lines.join("\n  ")}`;
}

withGo("Go, TypeScript and the mock", () => {
  const folder = sharedScratch();
  let models, ports;
  beforeAll(async () => {
    models = dialects.map(modelIn);
    ports = await startServers(folder, models);
  });

  test.for(Object.entries(found))("agree on %s", async ([, example]) => {
    const { dialect = 1, send, headers = [], body = "", fields, status = fields ? 400 : 200, has = {} } = example;
    const [method, target] = send.split(" ");
    const request = { method, target, headers, body };
    const answers = await senderTo(ports[dialect - 1])(request);
    expect(judge(answers, request, 0)).toEqual({});
    const json = JSON.parse(answers[0].body);
    expect([answers[0].status, json.errors?.map(({ field }) => field).sort() ?? []]).toEqual([status, fields ?? []]);
    expect(json).toMatchObject(has);
  });

  test("agree on random requests", async () => {
    const tally = {};
    const note = (what) => (tally[what] = (tally[what] ?? 0) + 1);
    const accepted = new Set();
    const failures = new Map();
    let next = 0;

    async function work() {
      const senders = ports.map(senderTo);
      for (let index; (index = next++) < count;) {
        const { operation, format, changes, request } = requestOf(new Dice(seed, index), models[index % 2]);
        const answers = await senders[index % 2](request);
        let { excuse, difference } = judge(answers, request, changes);
        if (difference?.startsWith("go:")) excuse = await excuseByAsking(senders[index % 2], request, answers, changes);
        if (excuse) difference = undefined;
        [`status ${answers[0].status}`, `body: ${format}`, changes ? "mutated" : "sound"].forEach(note);
        if (excuse) note(`excused: ${excuse}`);
        if (answers[0].status < 300) accepted.add(operation);
        if (!difference) continue;
        note("different");
        const kind = difference === "values" ? `${operation.name} ${format}` : difference;
        if (!failures.has(kind)) failures.set(kind, { request, changes, difference, index });
      }
    }
    await Promise.all(Array.from({ length: 16 }, work));
    if (isLong) process.stderr.write(`${count} requests: ${JSON.stringify(Object.entries(tally).sort())}\n`);

    const reports = await Promise.all(
      [...failures.values()].slice(0, 40).map((failure) => reportOf(senderTo(ports[failure.index % 2]), failure)),
    );
    if (reports.length) expect.fail(`${failures.size} kinds of difference:\n${reports.join("\n")}`);
    // Agreement would be cheap if nearly everything were refused.
    expect(
      models.flatMap(({ operations }) => operations.filter((each) => !accepted.has(each)).map(({ name }) => name)),
    ).toEqual([]);
    expect(tally["status 200"]).toBeGreaterThan(count / 4);
  });
});
