// The requests of the order workload, each with its right answer.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { emptied, inBench, inWork, once } from "./system.mjs";

export const bodyNames = ["small", "large", "foreign"];

const reversed = (object) => Object.fromEntries(Object.entries(object).reverse());

/** The large order as another program might write it: indented, keys reversed, unknown keys, `\u`, long floats. */
function foreignOf(order) {
  const lines = order.lines.map((line) => ({ ...line, price: line.price * 1.19 + 1 / 3 }));
  const answer = { ...order, lines };
  const sent = reversed({
    ...answer,
    trace: { id: "4bf92f3577b34da6", sampled: true, hops: [1, 2, 3] },
    customer: reversed({ ...order.customer, segment: null }),
    lines: lines.map((line, index) => reversed({ ...line, warehouse: `W-${index % 7}` })),
  });
  const text = JSON.stringify(sent, null, 2)
    .replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)
    .replace(/(?<="price": )[\d.]+/g, (price) => Number(price).toPrecision(17));
  return { text, answer };
}

/** Writes `<name>.json`, `<name>.answer.json` and `invalid.json`, and gives their folder. */
export const writeBodies = once(() => {
  const [small, large] = ["small", "large"].map((name) => {
    const text = readFileSync(inBench(`order/${name}.json`), "utf8");
    return { text, answer: JSON.parse(text) };
  });
  const folder = emptied(inWork("bodies"));
  for (const [name, { text, answer }] of Object.entries({ small, large, foreign: foreignOf(large.answer) })) {
    writeFileSync(join(folder, `${name}.json`), text);
    writeFileSync(join(folder, `${name}.answer.json`), JSON.stringify(answer));
  }
  // Only the last line is wrong, so a validator that stops short is found out.
  const invalid = structuredClone(large.answer);
  invalid.lines.at(-1).quantity = 1001;
  writeFileSync(join(folder, "invalid.json"), JSON.stringify(invalid));
  return folder;
});

export const readBody = (name) => readFileSync(join(writeBodies(), `${name}.json`), "utf8");

export function labelOf(name) {
  const size = Buffer.byteLength(readBody(name));
  return `${name}, ${size < 1000 ? `${size} B` : `${Math.round(size / 1000)} KB`}`;
}
