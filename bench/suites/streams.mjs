// Small events from a server to a client over loopback, beside loops written by hand.
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { goProgram } from "../support/go-programs.mjs";
import { generateModules, startServer } from "../support/node-programs.mjs";
import { figure, goal } from "../support/report.mjs";
import { bestOf } from "../support/rounds.mjs";
import { inBench, run } from "../support/system.mjs";

const count = 100_000;

async function readByHand(url, each) {
  const response = await fetch(`${url}/ticks?count=${count}`);
  const decoder = new TextDecoder();
  let rest = "";
  for await (const chunk of response.body) {
    const blocks = (rest + decoder.decode(chunk, { stream: true })).split("\n\n");
    rest = blocks.pop();
    for (const block of blocks) each(JSON.parse(block.slice("data: ".length)));
  }
}

function timed(read) {
  return async () => {
    let next = 0;
    const start = performance.now();
    await read(({ n, label }) => {
      if (n !== next++ || label !== "tick") throw new Error(`event ${next - 1} is wrong`);
    });
    assert.equal(next, count, "events that arrived");
    return { milliseconds: performance.now() - start };
  };
}

async function inTypeScript(rounds) {
  generateModules("ticks");
  const { createClient } = await import(pathToFileURL(inBench("peers/work/ticks/client.js")));
  const servers = await Promise.all(["generated", "byHand"].map((name) => startServer("tick-servers.mjs", name)));
  const client = createClient({ baseUrl: servers[0].url });
  const best = await bestOf(rounds, {
    generated: timed(async (each) => {
      for await (const event of client.watch({ count })) each(event);
    }),
    byHand: timed((each) => readByHand(servers[1].url, each)),
  });
  for (const { stop } of servers) stop();
  return [best.generated.milliseconds, best.byHand.milliseconds];
}

export async function streams(rounds) {
  const results = Object.entries({
    Go: JSON.parse(run([goProgram("streams"), "-events", `${count}`, "-rounds", `${rounds(15)}`])),
    TypeScript: await inTypeScript(rounds(15)),
  });
  return {
    title: "100,000 events, server to client: ms",
    rows: [["Language", "gs-http-gen", "By hand"], ...results.map(([name, both]) => [name, ...both.map(figure)])],
    goals: results.map(([name, [generated, byHand]]) =>
      goal(`Events in ${name}: speed, to a loop by hand`, byHand / generated, { atLeast: 1 }),
    ),
  };
}
