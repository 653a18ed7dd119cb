import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Reporter } from "../src/diagnostics/reporter.js";
import { numberWith } from "../src/generate.js";
import { Findings } from "../src/tools/breaking/findings.js";
import { compareGrpc } from "../src/tools/breaking/grpc.js";
import { modelOf } from "./support/model.js";

function codesOf(old: string, now: string): string {
  const was = numberWith(modelOf({ "old.idl": old }), undefined, new Reporter())!;
  const is = numberWith(modelOf({ "new.idl": now }), { path: "lock", content: was.lock }, new Reporter());
  const findings = new Findings();
  compareGrpc(was.proto, is?.proto, findings);
  return [...new Set(findings.diagnostics.map(({ code }) => code))].sort().join(", ") || "safe";
}

const page = readFileSync(new URL("../docs/grpc.md", import.meta.url), "utf8");
const rows = page
  .split("\n## Breaking changes")[1]!
  .match(/^\| `.*/gm)!
  .map((row) =>
    row
      .split("|")
      .map((cell) => cell.trim().replaceAll("`", ""))
      .slice(1, -1),
  );

test.each(rows.filter((row) => row.length === 4))("the fields %s become %s", (old, now, inRequest, inResponse) => {
  const verdicts = ["F(M)", "F() M"].map((rpc) => {
    const around = (fields: string) => `type M { ${fields} }\nrpc ${rpc} { grpc }`;
    return codesOf(around(old), around(now));
  });
  expect(verdicts).toEqual([inRequest, inResponse]);
});

test.each(rows.filter((row) => row.length === 3))("%s becomes %s", (old, now, verdict) => {
  expect(codesOf(old, now)).toBe(verdict);
});

test.each([
  ["enum T { A = 0; B = 1 }", "enum T { A = 0; B = 2 }", "breaking-member"],
  ["oneof T { int a; int b }", "oneof T { int b }", "breaking-member"],
  ["oneof T { int a }", "oneof T { int b; int a }", "safe"],
  ["type T { T? next; int a }", "type T { string a; T? next }", "breaking-type"],
])("inside a request, %s becomes %s", (old, now, verdict) => {
  const rest = "\ntype M { list<T> t }\nrpc F(M) { grpc }";
  expect(codesOf(old + rest, now + rest)).toBe(verdict);
});
