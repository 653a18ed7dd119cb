import { join } from "node:path";
import { expect, test } from "vitest";
import { goTest, must, root, withGo } from "./support/tools.js";

test("generated-samples/ is what the examples generate (`npm run samples` updates it)", () => {
  expect(must(process.execPath, ["scripts/samples.mjs", "--check"])).toMatch(/up to date/);
});

test("`npm start` shows what it made", () => {
  expect(must(process.execPath, ["scripts/tour.mjs"])).toMatch(/client\.gen\.go[^]*type BookshelfService interface/);
});

withGo("the examples", () => {
  test("the generated client calls every rpc of each server", () => goTest(join(root, "idl-examples")));
});
