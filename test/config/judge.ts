import { once } from "node:events";
import { expect } from "vitest";
import { listen, writeFiles } from "../support/tools.js";
import { secret } from "./cases.js";

/** Writes a case's files into its folder, and serves its remote sources; a number is a status to fail with. */
export async function prepare(folder, { files = {}, remote }) {
  writeFiles(folder, Object.fromEntries(Object.entries(files).map(([name, content]) => [`conf/${name}`, content])));
  if (!remote) return { urls: [], close() {} };
  const { url, server, close } = await listen((request, response) => {
    const content = remote[request.url.slice(1)];
    if (typeof content === "number") response.writeHead(content).end();
    else response.end(content);
  });
  return { urls: Object.keys(remote).map((name) => `${url}/${name}`), close: () => (close(), once(server, "close")) };
}

const sections = ["db", "archive"];

/** Holds what a target gave to a case: `{ value, dump }` or `{ faults, error }`, and `warnings`. A fault is `{ key, origin, message }`. */
export function judge(expected, { value, faults = [], warnings = [], dump = "", error = "" }) {
  expectFaults(faults, expected.faults ?? []);
  if (expected.value) expectFaults(warnings, expected.warnings ?? []);
  for (const [name, wanted] of Object.entries(expected.value ?? {})) {
    if (wanted && sections.includes(name)) expect(value[name], name).toMatchObject(wanted);
    else expect(value[name] ?? null, name).toEqual(wanted);
  }
  for (const line of expected.dump ?? []) expect(dump).toMatch(line);
  expect(JSON.stringify([faults, warnings, dump, error])).not.toContain(secret);
}

function expectFaults(found, wanted) {
  const matcher = (each) => (each instanceof RegExp ? expect.stringMatching(each) : each);
  const byKey = (a, b) => a[0].localeCompare(b[0]);
  expect(found.map(({ key, origin, message }) => [key, origin, message]).sort(byKey)).toEqual(
    wanted.toSorted(byKey).map((fault) => fault.map(matcher)),
  );
}
