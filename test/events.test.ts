import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Parser } from "@asyncapi/parser";
import { describe, expect, onTestFinished, test } from "vitest";
import { format, generate, generateAsyncApi } from "../src/index.js";
import { compareModels } from "../src/tools/breaking/compare.js";
import { fixture, page } from "./events/support.js";
import { Editor } from "./support/lsp.js";
import { diagnosticsOf, modelOf } from "./support/model.js";
import { mustGenerate, root, scratch, writeFiles } from "./support/tools.js";

const model = modelOf(fixture("api.idl"));

test("an event's type is its name in snake case, unless it has one", () => {
  const types = ["order.placed", "order_shipped", "http_batch_seen", "order.placed.paid"];
  expect(model.events.map(({ type }) => type)).toEqual(types);
});

test.each([
  ["event E(A)\nevent E(A)", "duplicate-name"],
  ['event a_b(A)\nevent AB(A) { type="c" }', "name-collision"],
  ["event E(A?)", "wrong-kind"],
  ["event E(list<A>)", "wrong-kind"],
  ["event E(B)", "unknown-type"],
  ["event E(A) { type=1 }", "invalid-annotation"],
  ['event E(A) { route="GET /" }', "ignored-annotation"],
  ["type B { int n (type=1) }", "ignored-annotation"],
])("%s is reported once", (idl, code) => {
  expect(diagnosticsOf(`type A {}\n${idl}`).map((each) => each.code)).toEqual([code]);
});

test.each(["go", "ts"])("%s has the IDL's comments, and no code for events without one", (language) => {
  const filesOf = (each) => generate(each, { language }).files;
  const glue = filesOf(model).find(({ path }) => path.startsWith("events."));
  expect(glue.content).toMatch(/A customer has ordered\.[^]*use the carrier's\./);
  expect(filesOf(modelOf("type A {}")).filter(({ path }) => /events|nats/.test(path))).toEqual([]);
});

test("adding an event renames nothing that the IDL had", () => {
  const idl = 'type Publisher {}\nrpc Subscribe() { route="GET /a" }\nrpc CreatePublisher() { route="GET /b" }';
  for (const language of ["go", "ts"]) {
    const filesOf = (text) => generate(modelOf(text), { language, server: true, client: true }).files;
    expect(filesOf(`${idl}\nevent E(Publisher)`)).toEqual(expect.arrayContaining(filesOf(idl)));
  }
});

describe("breaking", () => {
  const rows = [...page.split("## Breaking")[1].matchAll(/^\| (`.*?`|nothing) +\| (`.*?`|nothing) +\| (.*?) +\|/gm)];
  const versionOf = (cell) => {
    const idl = cell === "nothing" ? "" : cell.slice(1, -1);
    return modelOf(`${/^(type|oneof)/.test(idl) ? "" : "type M {}\n"}${idl}\nevent E(M)`);
  };

  test.each(rows.map((row) => row.slice(1)))("%s => %s", (before, after, verdict) => {
    const found = compareModels(versionOf(before), versionOf(after));
    const expected = verdict === "safe" ? [] : [verdict.replace(/\*\*(.*)\*\*/, "breaking-$1")];
    expect(found.map(({ code }) => code)).toEqual(expected);
    for (const { message, hint } of found) expect(message + hint).not.toMatch(/client|request/);
  });

  test("an IDL does not break itself", () => expect(compareModels(model, modelOf(fixture("api.idl")))).toEqual([]));
});

describe("AsyncAPI", () => {
  const everyType = (path) => {
    const idl = readFileSync(join(root, "test", path), "utf8");
    const payloads = modelOf(idl).declarations.filter(
      ({ fields, implicit }) => fields && !implicit && !fields.some(({ hidden }) => hidden),
    );
    return modelOf(idl + payloads.map(({ name }, index) => `\nevent E${index}(${name})`).join(""));
  };

  test.each([
    ["the events", () => model, "yaml"],
    ["no events", () => modelOf("type A {}"), "yaml"],
    ["every kind of type", () => everyType("conformance/core/api.idl"), "json"],
    ["every kind of keyword", () => everyType("openapi/api.idl"), "yaml"],
  ])("the official parser accepts the document of %s", async (_, make, format) => {
    const described = make();
    const { document, diagnostics } = await new Parser().parse(
      generateAsyncApi(described, { format }).files[0].content,
    );
    expect(diagnostics.filter(({ severity }) => severity < 2)).toEqual([]);
    expect(document.operations()).toHaveLength(2 * described.events.length);
  });

  test("is a part of the command and of the project file, whose stale file goes", () => {
    const folder = scratch({ "api.idl": fixture("api.idl") });
    mustGenerate(["api.idl", "--asyncapi", "--openapi_format", "json", "--output", "out"], folder);
    const { channels, components } = JSON.parse(readFileSync(join(folder, "out/asyncapi.json"), "utf8"));
    expect(channels.OrderPlaced.address).toBe("events.order.placed");
    expect(components.schemas.Order).toMatchObject({ required: ["id"], properties: { quantity: { minimum: 1 } } });
    const project = "jobs: { api: { inputs: [api.idl], outputs: [{ folder: out, parts: [asyncapi] }] } }";
    writeFiles(folder, { "gs-http-gen.yaml": project });
    mustGenerate([], folder);
    const files = ["asyncapi.yaml", "asyncapi.json", "events.gen.go"];
    expect(files.map((name) => existsSync(join(folder, "out", name)))).toEqual([true, false, false]);
  });
});

test("the formatter lays out an event", async () => {
  const { text } = await format({ path: "api.idl", content: 'event  Placed ( Page< Order > ){type = "a.b"}' });
  expect(text).toMatch(/^event Placed\(Page<Order>\) \{\s+type="a.b"\s+\}\n$/);
});

test("the language server completes and renames in an event", async () => {
  const editor = new Editor();
  await editor.start();
  onTestFinished(() => editor.stop());
  const name = "untitled:api";
  const labelsAt = async (text) => {
    editor.type(name, text);
    return (await editor.ask("completion", name, `${text}^`)).map(({ label }) => label).sort();
  };
  const types = "type A {}\noneof B { A a }\nenum C { X = 0 }\n";
  expect(await labelsAt(`${types}event E(`)).toEqual(["A", "B"]);
  expect(await labelsAt(`${types}event E(A) { `)).toEqual(["deprecated", "desc", "type"]);

  const text = 'const string T = "a.b"\ntype A {}\nevent E(A) { type=T }';
  editor.type(name, text);
  for (const word of ["T", "A"]) {
    const edit = await editor.ask("rename", name, word === "T" ? "type=^T" : "E(^A", { newName: "Fresh" });
    expect(editor.applied(edit)[name]).toBe(text.replaceAll(word, "Fresh"));
  }
});
