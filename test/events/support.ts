import { readFileSync } from "node:fs";
import { join } from "node:path";
import { generate } from "../../src/index.js";
import { modelOf } from "../support/model.js";
import { root, writeFiles } from "../support/tools.js";

export const fixture = (name) => readFileSync(join(root, "test/events", name), "utf8");
export const page = readFileSync(join(root, "docs/events.md"), "utf8");
export const docsIdl = /```idl\n([^`]*)/.exec(page)[1];

export function generateInto(folder, idl, options) {
  const { files } = generate(modelOf(idl), options);
  writeFiles(folder, Object.fromEntries(files.map(({ path, content }) => [path, content])));
  return files;
}

/** An IDL that takes every name which the code for events declares, and some that it uses. */
export function idlTakingNames(options, declaration) {
  const { files } = generate(modelOf("type A {}\nevent E(A)"), options);
  const sources = files.filter(({ path }) => /events|nats/.test(path)).map(({ content }) => content);
  const names = new Set([...sources.join("\n").matchAll(declaration)].map(([, name]) => name));
  const types = [...names, "Promise", "Partial", "Publish", "Consume", "handlers", "group", "event_"];
  const events = types.map((name, index) => `event E${index}(${name})`);
  return [
    ...types.map((name) => `type ${name} { int n (validate="$ > 0") }`),
    ...events,
    'event then(Promise) { desc="*/ ends no comment" }',
  ].join("\n");
}
