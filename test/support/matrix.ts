// A case: name; rpc; request (JSON, or its text); files (by field: name, type and base64 content, or a list of those);
// leaveAfter or cancelAfter (so many events); only (the names of the servers that it holds for).
// The client's options: timeout (ms; null for none), maxSize, params, retries, reconnects, backoff (ms).
// Expected: values (some keys of the result, or of each event; a file is a value of its own); text (a pattern for their JSON);
// status; error (some of its properties); sent (some of line, headers and body, for each request); waits (the least ms between them).
// `answer` writes every response in the server's place, and `answers` the first few, as relay.ts describes.

import { spawn } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { getRequestListener } from "@hono/node-server";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { modelOf } from "./model.js";
import { relay } from "./relay.js";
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
} from "./tools.js";

/** Runs each client against each server of the API in that folder, and against the scripted answers. */
export function testMatrix(source, cases, scriptedCases) {
  const { operations } = modelOf(readFileSync(join(root, source, "api.idl"), "utf8"));
  const { folder, clients, urls } = startMatrix(source);

  async function check(client, server, { request = {}, answer, answers, ...each }) {
    const { request: requestType, response } = operations.find(({ name }) => name === each.rpc);
    const { url, sent } = needsRelay({ answer, answers, ...each })
      ? await relay(urls[server], (attempt) => answer ?? answers?.[attempt])
      : { url: urls[server] };
    const outcome = await clients[client]({
      timeout: 60_000,
      maxSize: 2 ** 24,
      backoff: [1, 5000],
      ...each,
      url: `${url}/base/`,
      request: typeof request === "string" ? request : JSON.stringify(request),
      types: { request: requestType?.name, result: response?.declaration?.name },
    });
    expectOutcome(outcome, each);
    if (each.sent) expect(sent).toMatchObject(each.sent);
    for (const [index, least] of (each.waits ?? []).entries())
      expect(sent[index + 1].at - sent[index].at).toBeGreaterThan(least);
  }

  for (const client of ["TypeScript", "Go"]) {
    for (const server of ["Node", "Fetch", "Go", ...(client === "Go" ? [] : ["socket-free"]), "scripted"]) {
      const chosen = (server === "scripted" ? scriptedCases : cases).filter(
        (each) => (each.only?.includes(server) ?? true) && !(server === "socket-free" && needsRelay(each)),
      );
      ([client, server].includes("Go") ? withGo : describe)(`the ${client} client against the ${server} server`, () => {
        for (const each of chosen) test(each.name, () => check(client, server, each));
      });
    }
  }

  test("the TypeScript service fits its interface, with Node's types alone", () =>
    expectCleanTypeScript(folder, ["server.ts", "gen"]));
}

const needsRelay = ({ answer, answers, sent }) => Boolean(answer ?? answers ?? sent);

function expectOutcome(outcome, { values = [], text, status, error }) {
  if (error) expect(outcome.error).toMatchObject(error);
  else expect(outcome.error).toBeUndefined();
  const shown = (value, index) =>
    values[index]?.constructor === Object
      ? Object.fromEntries(Object.keys(values[index]).map((key) => [key, value[key]]))
      : value;
  expect(outcome.values.map((value) => JSON.parse(value)).map(shown)).toEqual(values);
  if (text) expect(outcome.values.join()).toMatch(text);
  if (status) expect(outcome.status).toBe(status);
}

/** Generates the API beside the two drivers, and serves it. `clients` and `urls` are filled before the first test. */
function startMatrix(source) {
  const folder = sharedScratch();
  const [urls, clients, stops] = [{ "socket-free": "" }, {}, []];
  afterAll(() => stops.forEach((stop) => stop()));

  async function host(name, listener) {
    const { url, close } = await listen(listener);
    urls[name] = url;
    stops.push(close);
  }

  function startGo(...args) {
    const stdio = ["pipe", "pipe", args.length ? "ignore" : "inherit"];
    const child = spawn(join(folder, "go/matrix"), args, { stdio });
    stops.push(() => child.kill());
    const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
    // A program that has ended is reported when its next line is read.
    child.stdin.on("error", () => {});
    return {
      input: child.stdin,
      nextLine: async () => (await lines.next()).value ?? expect.fail("the Go program has ended"),
    };
  }

  beforeAll(async () => {
    cpSync(join(root, source), folder, { recursive: true });
    for (const name of ["client.ts", "client.go", "files.go"])
      cpSync(join(root, "test/matrix", name), join(folder, name));
    mustGenerate(["--language", "ts", "--server", "--client", "--output", "gen"], folder);
    const { call, service, createHandler, createListener, ...own } = await load(join(folder, "client.ts"));
    const options = { ...own.options, basePath: "/base", logger: { error() {} } };
    const handler = createHandler(service, options);
    await host("Node", createListener(service, options));
    await host("Fetch", getRequestListener(handler, { overrideGlobalObjects: false }));
    clients.TypeScript = (step) => call(step, step.url.startsWith("/") ? handler : undefined, own.options?.codecs);
    if (!hasGo) return;

    writeFiles(folder, { "go/go.mod": goModule });
    for (const name of readdirSync(folder))
      if (name.endsWith(".go")) cpSync(join(folder, name), join(folder, "go", name));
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
  return { folder, clients, urls };
}
