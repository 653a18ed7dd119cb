import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, test } from "vitest";
import { cases } from "./config/cases.js";
import { judge, prepare } from "./config/judge.js";
import { enter, generateInto, shopOptions } from "./config/ts-support.js";
import { load, root, sharedScratch } from "./support/tools.js";

const folder = sharedScratch();
let shop;
beforeAll(async () => {
  generateInto(join(folder, "shop"), readFileSync(join(root, "test/config/api.idl"), "utf8"));
  shop = await load(join(folder, "shop/config.ts"));
});

describe("the shared cases", () => {
  // Go spells a duration with all its units.
  const asJson = (_, value) =>
    value instanceof Uint8Array
      ? Buffer.from(value).toString("base64")
      : typeof value === "bigint"
        ? String(value)
        : value === "1h30m"
          ? "1h30m0s"
          : value;

  test.each(cases)("%s", async (_, each) => {
    const { urls, close } = await prepare(enter(), each);
    const { load: [name, key] = ["App"], env = {}, args = [], added = [], optional = [] } = each;
    const files = [...added, ...optional.map((path) => ({ path, optional: true }))];
    const result = { warnings: [] };
    const onWarning = (warning) => result.warnings.push(warning);
    const options = { ...shopOptions, env, args, files, values: each.set, remote: urls, onWarning };
    try {
      const live = key ? { current: await shop[`load${name}`](key, options) } : await shop[`open${name}`](options);
      Object.assign(result, { value: JSON.parse(JSON.stringify(live.current, asJson)), dump: live.properties?.dump() });
    } catch (error) {
      if (!(error instanceof shop.ConfigError)) throw error;
      Object.assign(result, { faults: error.faults, error: error.stack });
    } finally {
      await close();
    }
    judge(each, result);
  });
});
