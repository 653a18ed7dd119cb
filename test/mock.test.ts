import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { frames, send } from "./conformance/lib/wire.mjs";
import { chromium, openPage } from "./support/browser.js";
import { documentOf, judgeOf } from "./support/openapi.js";
import { cli, cliPath, listen, mustGenerate, needs, root, scratch } from "./support/tools.js";

const depot = join(root, "test/openapi");
const signedIn = { authorization: "Bearer any" };

async function startMock(project) {
  const child = spawn(process.execPath, [cliPath, "mock", "--port", "0", "--interval", "1"], { cwd: project });
  onTestFinished(() => void child.kill());
  const printed = { out: "", error: "" };
  child.stdout.on("data", (text) => (printed.out += text));
  child.stderr.on("data", (text) => (printed.error += text));
  await Promise.race([once(child.stdout, "data"), once(child, "close")]);
  const [url, port] = /http:\/\/127\.0\.0\.1:(\d+)/.exec(printed.out) ?? expect.fail(printed.error);
  return { url, printed, call: (line, more) => send(port, { send: line, ...more }) };
}

test("a sample satisfies every rule, fits the document, and is the same in every run", async () => {
  const [mock, second] = await Promise.all([startMock(depot), startMock(depot)]);
  const answer = await mock.call("GET /v2/items/ABC-1234", { headers: signedIn });
  expect(mock.printed.error).toBe("");
  expect((await second.call("GET /v2/items/XYZ-0000", { headers: signedIn })).text).toBe(answer.text);
  expect(JSON.parse(answer.text)).toMatchObject({ serial: "9007199254740993", places: { 1: { city: "Lyon" } } });
  expect((await mock.call("POST /v2/items", { body: answer.text })).status).toBe(201);

  const judge = judgeOf(documentOf(depot, scratch()));
  for (const line of [
    "GET /v2/items?near[lat]=-89.7",
    "GET /v2/moves",
    "GET /v2/terms",
    "GET /v2/files/a",
    "GET /v2/items/ABC-1234",
  ]) {
    const each = await mock.call(line, { headers: signedIn });
    expect([line, each.status, judge(line, each)]).toEqual([line, 200, true]);
  }
  expect(readdirSync(depot)).toEqual(["api.idl"]);
});

test.each(["idl-examples/bookshelf", "idl-examples/chat", "test/conformance/core", "test/conformance/edges"])(
  "every response of %s has a valid sample",
  async (project) => {
    expect((await startMock(join(root, project))).printed.error).not.toMatch(/no-sample/);
  },
);

test("requests are checked as by a real server, and logged", async () => {
  const { call, printed } = await startMock(depot);
  const invalid = await call("GET /v2/items?limit=51&near.lat=-89.7");
  expect(JSON.parse(invalid.text).errors).toEqual([{ field: "limit", message: "must satisfy $ <= 50" }]);
  expect((await call("GET /v2/items/ABC-1234")).status).toBe(401);
  expect((await call("GET /items")).status).toBe(404);
  const { headers } = await call("GET /v2/items?near.lat=-89.7", { headers: { origin: "http://localhost:5173" } });
  expect(headers["access-control-allow-origin"]).toBe("http://localhost:5173");
  expect(headers["access-control-expose-headers"]).toContain("X-Total");
  await expect.poll(() => printed.out).toMatch(/400 GET \/v2\/items: limit must.*\n401 .*\n404 no route\n200 GET/);
});

test("a stream shows each member of a oneof, and resumes after an id", async () => {
  const { call } = await startMock(depot);
  const events = async (...request) =>
    frames((await call(...request)).text).flatMap(({ event, data }) => event ?? (data ? JSON.parse(data) : []));
  const terms = await events("GET /v2/terms");
  expect(new Set(terms.map((term) => term.field_type ?? term))).toEqual(new Set(["sum", "number", "note", "end"]));
  const moves = await events("GET /v2/moves", { headers: { "last-event-id": "3" } });
  expect(moves.map((move) => move.id ?? move)).toEqual([4, 5, "end"]);
});

test("a rule that no sample satisfies is a warning, which an example mends", async () => {
  const project = (more) =>
    scratch({ "a.idl": `type A { int n (validate="$ * $ == 1522756"${more}) }\nrpc F() A { route="GET /docs" }` });
  const { printed } = await startMock(project(""));
  await expect.poll(() => printed.error).toMatch(/a\.idl:1:14: warning no-sample: .*`A`: n must satisfy/);
  expect(printed.out).toMatch(/\/_docs\n/);
  expect((await (await startMock(project(", example=1234"))).call("GET /docs")).text).toBe('{"n":1234}');
});

test("a fault in the IDL, or a port in use, ends the mock with its cause", async () => {
  const broken = cli(["mock"], scratch({ "a.idl": "type A { Nope n }" }));
  expect([broken.status, broken.stderr]).toEqual([1, expect.stringMatching(/unknown-type[^]*nothing is served/)]);
  const { server, close } = await listen();
  onTestFinished(close);
  const { status, stderr } = cli(["mock", depot, "--port", String(server.address().port)]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: cannot listen on port \d+: it is in use/)]);
});

needs("Chromium", chromium)("the reference page", () => {
  async function open(url, allowed) {
    const requested = [];
    const page = await openPage(url, (each) =>
      each.route("**", (route) => {
        const target = route.request().url();
        if (target === url || target.startsWith(allowed)) return route.continue();
        requested.push(target);
        return route.abort();
      }),
    );
    page.on("dialog", () => expect.fail("a comment ran as a script"));
    return { page, requested };
  }

  async function tryOut(page, name) {
    const operation = page.locator(`[id$="-${name}"].opblock`);
    await operation.locator(".opblock-summary-control").click();
    await operation.getByRole("button", { name: "Try it out" }).click();
    await operation.getByRole("button", { name: "Execute" }).click();
    return operation.locator(".live-responses-table");
  }

  test("calls the mock that serves it", async () => {
    const { url } = await startMock(join(root, "idl-examples/bookshelf"));
    const { page, requested } = await open(`${url}/docs`, url);
    expect(await (await tryOut(page, "ListBooks")).innerText()).toMatch(/200[^]*"isbn": "\d{13}"/);
    expect(requested).toEqual([]);
    if (process.env.SCREENSHOTS)
      await page.screenshot({ path: join(process.env.SCREENSHOTS, "reference.png"), fullPage: true });
  });

  test("works as a file, loads nothing, and keeps the IDL's text as text", async () => {
    const folder = scratch();
    mustGenerate([depot, "--docs", "--output", folder]);
    const { url } = await startMock(depot);
    const { page, requested } = await open(pathToFileURL(join(folder, "docs.html")).href, url);
    expect(await page.title()).toBe("Depot </title> & Co");
    await page.locator("input[data-variable=origin]").fill(url);
    expect(await (await tryOut(page, "Moves")).innerText()).toMatch(/200[^]*id: 5[^]*event: end/);
    await page.locator('[id$="-AddItem"].opblock .opblock-summary-control').click();
    await page.locator('[id$="-AddItem"].opblock').getByText('"Lyon"').first().waitFor();
    expect(await page.locator(".errors-wrapper").count()).toBe(0);
    expect(requested).toEqual([]);
    if (process.env.SCREENSHOTS)
      await page.screenshot({ path: join(process.env.SCREENSHOTS, "reference-file.png"), fullPage: true });
  });
});
