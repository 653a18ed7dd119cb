// TypeScript servers that read, decode, validate and encode an order, under wrk over loopback.
import assert from "node:assert/strict";
import { join } from "node:path";
import { bodyNames, labelOf, readBody, writeBodies } from "../support/bodies.mjs";
import { generateModules, startServer } from "../support/node-programs.mjs";
import { requireProgram } from "../support/peers.mjs";
import { figure, goal } from "../support/report.mjs";
import { bestOf } from "../support/rounds.mjs";
import { inBench, run } from "../support/system.mjs";

const contenders = ["createListener", "Fastify", "node:http", "createHandler", "Hono with Zod"];
const validates = (name) => name !== "node:http";

async function verify(name, url) {
  const post = (body) =>
    fetch(`${url}/orders`, { method: "POST", headers: { "content-type": "application/json" }, body: readBody(body) });
  for (const body of bodyNames) {
    // Without a schema, unknown keys come back.
    const answer = JSON.parse(readBody(validates(name) ? `${body}.answer` : body));
    assert.deepEqual(await (await post(body)).json(), answer, `${name} gave a wrong answer`);
  }
  if (validates(name)) assert.equal((await post("invalid")).status, 400, `${name} took an invalid order`);
}

function load(url, body) {
  const script = ["-s", inBench("suites/post.lua"), `${url}/orders`, "--", join(writeBodies(), `${body}.json`)];
  const report = run(["wrk", "-t1", "-c16", "-d1s", ...script]);
  assert.doesNotMatch(report, /Non-2xx|Socket errors/);
  return { secondsEach: 1 / Number(report.match(/Requests\/sec:\s*([\d.]+)/)[1]) };
}

export async function tsServer(rounds) {
  requireProgram("wrk");
  generateModules("order");
  const servers = await Promise.all(contenders.map((name) => startServer("order-servers.mjs", name)));
  for (const [index, name] of contenders.entries()) await verify(name, servers[index].url);
  const best = {};
  for (const body of bodyNames) {
    const loads = contenders.map((name, index) => [name, () => load(servers[index].url, body)]);
    best[body] = await bestOf(rounds(10), Object.fromEntries(loads));
  }
  for (const { stop } of servers) stop();

  const rate = (name, body) => 1 / best[body][name].secondsEach;
  const against = (name, peer, body, atLeast) =>
    goal(`\`${name}\`, ${body}: rate, to that of ${peer}`, rate(name, body) / rate(peer, body), { atLeast });
  return {
    title: "TypeScript server: requests a second",
    rows: [
      ["Server", "Validates", ...bodyNames.map(labelOf)],
      ...contenders.map((name) => [
        name.startsWith("create") ? `gs-http-gen, \`${name}\`` : name,
        validates(name) ? "yes" : "no",
        ...bodyNames.map((body) => figure(rate(name, body))),
      ]),
    ],
    goals: [
      ...bodyNames.map((body) => against("createListener", "Fastify", body, body === "small" ? 1 : 1.1)),
      ...bodyNames.map((body) => against("createHandler", "Hono with Zod", body, 1.2)),
    ],
  };
}
