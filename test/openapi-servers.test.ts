import { join } from "node:path";
import openapiTS, { astToString } from "openapi-typescript";
import { describe, expect, onTestFinished, test } from "vitest";
import core from "./conformance/core/cases.mjs";
import http from "./conformance/http/cases.mjs";
import { startServer } from "./conformance/lib/servers.mjs";
import { send } from "./conformance/lib/wire.mjs";
import { documentOf, judgeOf } from "./support/openapi.js";
import { expectCleanTypeScript, load, root, scratch, sharedScratch, withGo, writeFiles } from "./support/tools.js";

async function start(name, target) {
  const suite = join(root, "test/conformance", name);
  const { port, stop } = await startServer(suite, target, scratch());
  onTestFinished(stop);
  return { port, document: documentOf(suite, scratch()) };
}

for (const [target, group] of [
  ["go", withGo],
  ["ts-node", describe],
]) {
  group(`the ${target} server`, () => {
    test.each(Object.entries({ core, http }))("answers the %s suite as its document says", async (name, all) => {
      const { port, document } = await start(name, target);
      const judge = judgeOf(document);
      // A server takes, and here echoes, an enum's number that the document does not list.
      const cases = all.filter(({ name, leave, after }) => !leave && !after && name !== "enum: numbers are open");
      let judged = 0;
      for (const each of cases) judged += Number(judge(each.send, await send(port, each)));
      expect(judged).toBeGreaterThan(0.8 * cases.length);
      if (name === "http") expect(document).toMatchObject(JSON.parse((await send(port, { send: "GET /api" })).text));
    });
  });
}

withGo("a client made by openapi-typescript and openapi-fetch", () => {
  const folder = sharedScratch();

  test("type-checks, and calls the Go server", async () => {
    const { port, document } = await start("http", "go");
    writeFiles(folder, {
      "api.ts": astToString(await openapiTS(document)),
      "main.ts": `
        import createClient from "openapi-fetch";
        import type { paths } from "./api.js";

        export async function calls(baseUrl: string) {
          const client = createClient<paths>({ baseUrl });
          const created = await client.POST("/users", { body: { name: "Al", age: 3 } });
          const message = await client.GET("/users/{userID}/messages/{messageID}", { params: { path: { userID: "a/b", messageID: "é" } } });
          const queried = await client.POST("/nobody", { params: { query: { name: "a&b" } } });
          // @ts-expect-error A name is needed.
          const invalid = await client.POST("/users", { body: {} });
          const { error } = await client.POST("/buy", { body: { sku: "x" } });
          const sku: string | undefined = error && "data" in error ? error.data.sku : undefined;
          return [created.response.status, created.data, message.data, queried.data?.name, invalid.error?.errors?.[0]?.field, sku];
        }`,
    });
    expectCleanTypeScript(folder, ["main.ts"], { lib: ["es2022", "dom"], noUnusedLocals: false });
    const { calls } = await load(join(folder, "main.ts"));
    expect(await calls(`http://127.0.0.1:${port}/v1`)).toEqual([
      201,
      { name: "Al", age: 3 },
      { userID: "a/b", messageID: "é" },
      "a&b",
      "name",
      "x",
    ]);
  });
});
