import { spawn } from "node:child_process";
import { appendFileSync, copyFileSync, cpSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, onTestFinished, test, vi } from "vitest";
import {
  cli,
  expectCleanGo,
  expectCleanTypeScript,
  freePort,
  load,
  must,
  mustGenerate,
  root,
  scratch,
  sharedScratch,
  withGo,
} from "./support/tools.js";

function copyExample(folder = scratch()) {
  cpSync(join(root, "idl-examples/monorepo"), folder, { recursive: true, filter: (path) => !path.endsWith("/gen") });
  return folder;
}

test.each([".", "shared", "services", "services/orders", "web"])("a bare command in %s generates everything", (cwd) => {
  const folder = copyExample();
  expect(cli([], join(folder, cwd))).toMatchObject({
    status: 0,
    text: expect.stringMatching(/^2 jobs, 5 outputs: \d+ files written\n$/),
  });
  expect(cli(["--check"], folder)).toMatchObject({ status: 0, text: expect.stringMatching(/files up to date\n$/) });
});

test("--check catches an edited, a missing and a stale output, and a run mends them", () => {
  const folder = copyExample();
  mustGenerate([], folder);
  const api = join(folder, "services/orders/gen/api");
  appendFileSync(join(api, "server.gen.go"), "// edited\n");
  rmSync(join(folder, "web/gen/orders/client.ts"));
  copyFileSync(join(api, "goods_types.gen.go"), join(api, "gone_types.gen.go"));
  const before = readdirSync(folder, { recursive: true });

  const { status, stderr } = cli(["--check"], join(folder, "web"));
  expect([status, ...stderr.replaceAll("\\", "/").split("\n").slice(0, 3)]).toEqual([
    1,
    "out of date: ../services/orders/gen/api/server.gen.go",
    "stale: ../services/orders/gen/api/gone_types.gen.go",
    "out of date: ../web/gen/orders/client.ts",
  ]);
  expect(readdirSync(folder, { recursive: true })).toEqual(before);
  expect(mustGenerate([], folder)).toMatch(/2 files written, \d+ unchanged, 1 removed/);
  mustGenerate(["--check"], folder);
});

withGo("the monorepo", () => {
  const folder = sharedScratch();
  test("builds, and its page buys through both services", async () => {
    mustGenerate([], copyExample(folder));
    expectCleanGo(join(folder, "services/orders"));
    expectCleanTypeScript(folder, ["web/shop.ts", "services/catalog/main.ts"]);
    must("go", ["build", "-o", "../../orders", "."], join(folder, "services/orders"));
    const outfile = join(folder, "catalog.mjs");
    buildSync({
      entryPoints: [join(folder, "services/catalog/main.ts")],
      outfile,
      bundle: true,
      format: "esm",
      platform: "node",
    });

    const env = { CATALOG_PORT: await freePort(), ORDERS_PORT: await freePort() };
    for (const child of [spawn(join(folder, "orders"), { env }), spawn(process.execPath, [outfile], { env })])
      onTestFinished(() => child.kill());
    const urls = { catalog: `http://127.0.0.1:${env.CATALOG_PORT}`, orders: `http://127.0.0.1:${env.ORDERS_PORT}` };
    const { buy } = await load(join(folder, "web/shop.ts"));
    expect(await vi.waitFor(() => buy("TEA-1", 3, urls), 30_000)).toBe("3 × Sencha: 13.50 EUR");
  });
});
