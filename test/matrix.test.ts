import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { getRequestListener } from "@hono/node-server";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { cases, scriptedCases } from "./matrix/cases.js";
import { modelOf } from "./support/model.js";
import {
  expectCleanGo,
  expectCleanTypeScript,
  goModule,
  hasGo,
  listen,
  load,
  must,
  mustGenerate,
  root,
  sharedScratch,
  withGo,
  writeFiles,
} from "./support/tools.js";

const folder = sharedScratch();
const { operations } = modelOf(readFileSync(join(root, "test/matrix/api.idl"), "utf8"));
const urls = {};
const clients = {};
const stops = [];
afterAll(() => stops.forEach((stop) => stop()));

async function host(name, listener) {
  const { url, close } = await listen(listener);
  urls[name] = url;
  stops.push(close);
}

function startGo(...args) {
  const child = spawn(join(folder, "go/matrix"), args, { stdio: ["pipe", "pipe", args.length ? "ignore" : "inherit"] });
  stops.push(() => child.kill());
  const lines = createInterface(child.stdout);
  return { input: child.stdin, nextLine: async () => (await once(lines, "line"))[0] };
}

beforeAll(async () => {
  cpSync(join(root, "test/matrix"), folder, { recursive: true });
  mustGenerate(["--language", "ts", "--server", "--client", "--output", "gen"], folder);
  const { call, service, createHandler, createListener } = await load(join(folder, "client.ts"));
  const options = { basePath: "/base", logger: { error() {} } };
  const handler = createHandler(service, options);
  await host("Node", createListener(service, options));
  await host("Fetch", getRequestListener(handler, { overrideGlobalObjects: false }));
  await host("scripted", (req, res) => scriptedCases[parseInt(req.url.slice(1))].answer(res));
  urls["socket-free"] = "";
  clients.TypeScript = (step) => call(step, step.url.startsWith("/") ? handler : undefined);
  if (!hasGo) return;

  writeFiles(folder, {
    "go/go.mod": goModule,
    ...Object.fromEntries(["client.go", "server.go"].map((name) => [`go/${name}`, readFileSync(join(folder, name))])),
  });
  mustGenerate(["--server", "--client", "--output", "go/proto"], folder);
  expectCleanGo(join(folder, "go"));
  must("go", ["build", "-o", "matrix", "."], join(folder, "go"));
  urls.Go = `http://127.0.0.1:${await startGo("serve").nextLine()}`;
  const driver = startGo();
  clients.Go = async (step) => {
    driver.input.write(JSON.stringify(step));
    return JSON.parse(await driver.nextLine());
  };
});

async function check(client, url, { request = {}, values = [], text, error, ...step }) {
  const { request: requestType, response } = operations.find(({ name }) => name === step.rpc);
  const types = { request: requestType?.name, result: response?.declaration?.name };
  const json = typeof request === "string" ? request : JSON.stringify(request);
  const outcome = await clients[client]({ timeout: 60_000, maxSize: 2 ** 24, ...step, url, request: json, types });
  if (error) expect(outcome.error).toMatchObject(error);
  else expect(outcome.error).toBeUndefined();
  const shown = (value, index) =>
    values[index]?.constructor === Object
      ? Object.fromEntries(Object.keys(values[index]).map((key) => [key, value[key]]))
      : value;
  expect(outcome.values.map((value) => JSON.parse(value)).map(shown)).toEqual(values);
  if (text) expect(outcome.values.join()).toMatch(text);
}

for (const client of ["TypeScript", "Go"]) {
  for (const server of ["Node", "Fetch", "Go", ...(client === "Go" ? [] : ["socket-free"])]) {
    ([client, server].includes("Go") ? withGo : describe)(`the ${client} client against the ${server} server`, () => {
      for (const each of cases) test(each.name, () => check(client, `${urls[server]}/base/`, each));
    });
  }
  (client === "Go" ? withGo : describe)(`the ${client} client against a scripted server`, () => {
    for (const [index, each] of scriptedCases.entries())
      test(each.name, () => check(client, `${urls.scripted}/${index}`, each));
  });
}

test("the TypeScript service fits its interface, with Node's types alone", () =>
  expectCleanTypeScript(folder, ["server.ts", "gen"]));
