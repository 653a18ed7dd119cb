// Fuzzes the parsers of the TypeScript runtime. A long run gives each five minutes.
import fc from "fast-check";
import { expect, test } from "vitest";
import { PropertiesFile } from "../../src/targets/config/ts/runtime/config-properties-file.js";
import { readByJava, withJava } from "../config/properties-cases.js";
import { isLong, seed } from "../support/proof.js";
import * as events from "./parsers/events.js";
import * as form from "./parsers/form.js";
import * as json from "./parsers/json.js";
import * as multipart from "./parsers/multipart.js";
import * as properties from "./parsers/properties.js";

test.each([
  ["JSON", json, 1500],
  ["queries and forms", form, 300],
  ["multipart", multipart, 300],
  ["event streams", events, 1500],
  [".properties", properties, 3000],
])("the parser of %s agrees with its oracle", async (name, { property }, numRuns) => {
  const size = isLong ? { numRuns: 2 ** 31, interruptAfterTimeLimit: 300_000 } : { numRuns };
  const result = await fc.check(property, { seed, ...size });
  expect(result.errorInstance ?? undefined, fc.defaultReportMessage(result)).toBeUndefined();
  expect(result.numRuns).toBeGreaterThanOrEqual(numRuns);
  if (isLong) process.stderr.write(`${name}: ${result.numRuns} inputs\n`);
});

withJava("java.util.Properties", () => {
  test("reads what the plain reader reads, before and after PropertiesFile has edited it", () => {
    const samples = fc.sample(fc.tuple(properties.documents, properties.edits), {
      seed,
      numRuns: isLong ? 50_000 : 1000,
    });
    // Java takes a byte-order mark for a part of the first key.
    const cases = samples.flatMap(([document, edits]) => {
      const text = document.replace(/^\ufeff+/, "");
      const [before, after] = [properties.readPlainly(text), properties.readPlainly(text)];
      if (!before) return [[text, null]];
      const file = new PropertiesFile(text);
      for (const each of edits) properties.edit(file, after, each);
      return [
        [text, Object.fromEntries(before)],
        [String(file), Object.fromEntries(after)],
      ];
    });
    const byJava = readByJava(cases.map(([text]) => text));
    for (const [index, [text, want]] of cases.entries()) expect(byJava[index], JSON.stringify(text)).toEqual(want);
  });
});
