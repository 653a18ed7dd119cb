import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectCleanGo, goTest, must, mustGenerate, root, scratch, staticcheck, withGo } from "./support/tools.js";

test("generated-samples/ is what the examples generate (`npm run samples` updates it)", () => {
  expect(must(process.execPath, ["scripts/samples.mjs", "--check"])).toMatch(/up to date/);
});

test("`npm start` shows what it made", () => {
  expect(must(process.execPath, ["scripts/tour.mjs"])).toMatch(/client\.gen\.go[^]*type BookshelfService interface/);
});

withGo("the examples", () => {
  test("the generated client calls every rpc of each server", () => goTest(join(root, "idl-examples")));

  test("the warehouse has one implementation behind HTTP, gRPC, an event and a job", () => {
    const [example, folder] = [join(root, "idl-examples/warehouse"), scratch()];
    cpSync(example, folder, { recursive: true });
    mustGenerate([], folder);
    const [kept, made] = [example, folder].map((each) =>
      readFileSync(join(each, "warehouse.v1.WarehouseService.grpc.lock"), "utf8"),
    );
    expect(made).toBe(kept);
    expectCleanGo(folder);
    if (staticcheck) must(staticcheck, ["./..."], folder);
    goTest(folder);
  });
});
