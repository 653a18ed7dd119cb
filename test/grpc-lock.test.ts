import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ParseCache } from "../src/check/parse-cache.js";
import { format, generate, generateOpenApi } from "../src/index.js";
import type { Output } from "../src/project/job.js";
import { checkJobs, planJobs } from "../src/project/run.js";
import { applyPlans } from "../src/project/writing.js";
import { diagnosticsOf, modelOf } from "./support/model.js";
import { cli, must, scratch, writeFiles } from "./support/tools.js";

const api = (fields: string, name = "M") => `type ${name} { ${fields} }\nrpc F(${name}) { grpc }`;
const withLock = (source: string, content?: string | Uint8Array) =>
  generate(modelOf(source), { grpc: true, grpcLock: content === undefined ? undefined : { path: "a.lock", content } });
const lockAfter = (...sources: string[]) =>
  sources.reduce<string | undefined>((lock, source) => withLock(source, lock).grpcLock, undefined)!;
const fieldsOf = (lock: string) => lock.match(/^\w+\..*/gm);

describe("a number", () => {
  test.each([
    ["stays when fields move", ["int a; int b", "int c; int b; int a"], ["a = 1 int", "b = 2 int", "c = 3 int"]],
    ["is not given back", ["int a", "", "int a"], ["a = 1 int removed", "a = 2 int"]],
    ["changes with the wire type", ["int a", "string a"], ["a = 1 int removed", "a = 2 string"]],
    [
      "changes with a wrapper",
      ["list<int> a", "list<int>? a"],
      ["a = 1 list<int> removed", "a = 2 wrapped<list<int>>"],
    ],
    ["stays with another width, name in JSON or `?`", ['int a (go.type="int8")', 'int? a (json="b")'], ["a = 1 int"]],
  ])("%s", (_, versions, expected) => {
    expect(fieldsOf(lockAfter(...versions.map((each) => api(each))))).toEqual(expected.map((line) => `M.${line}`));
  });

  test("follows a type that is renamed", () => {
    const [old, now] = [
      `${api("A x; list<A> y")}\ntype A { int p; int q }`,
      `${api("list<B> y; B x", "N")}\ntype B { int q; int p }`,
    ];
    expect(fieldsOf(lockAfter(old, now))).toEqual(
      expect.arrayContaining(["N.x = 1 B", "N.y = 2 list<B>", "B.p = 1 int", "B.q = 2 int"]),
    );
  });

  test("follows it also if the new name first turns up in a new place", () => {
    const rest = "type B { int q; int p }\nrpc G(N) { grpc }";
    const now = `${rest}\n${api("B y; B x", "N")}`;
    expect(fieldsOf(lockAfter(`${api("A x")}\ntype A { int p; int q }`, now))).toEqual(
      expect.arrayContaining(["N.x = 1 B", "N.y = 2 B", "B.p = 1 int", "B.q = 2 int"]),
    );
  });

  test("follows a type that gets its first name back", () => {
    const lock = lockAfter(api("int a; int b"), api("int a; int c", "N"), api("int a; int d; int c"));
    expect(lock).toContain("M.a = 1 int\nM.b = 2 int removed\nM.c = 3 int\nM.d = 4 int\n");
  });

  test("follows it also past a method that is gone", () => {
    const lock = lockAfter(
      `${api("int a")}\nrpc Old(M) { grpc }`,
      api("int a; int c", "N"),
      api("int a; int d; int c"),
    );
    expect(lock).toContain("M.a = 1 int\nM.c = 2 int\nM.d = 3 int\n");
  });

  test("follows types that take one another's names", () => {
    const nest = (outer: string, inner: string) => `${api(`int id; ${inner} item`, outer)}\ntype ${inner} { int n }`;
    expect(fieldsOf(lockAfter(nest("A", "B"), nest("B", "A")))).toEqual([
      "A.n = 1 int",
      "B.id = 1 int",
      "B.item = 2 A",
    ]);
  });

  test("is not given back after a type was split off and taken back", () => {
    const shared = (fields: string) => `${api(fields)}\nrpc G(M) { grpc }`;
    const split = `${api("int a; int secret", "N")}\ntype M { int a }\nrpc G(M) { grpc }`;
    expect(lockAfter(shared("int a"), split, shared("int a"), shared("int a; int note"))).toContain("M.note = 3 int");
  });

  test("follows a rename on one branch and new fields on another", () => {
    const merged = lockAfter(api("int a"), api("int a", "N")).replace("M.a = 1 int", "$&\nM.p = 2 int\nM.q = 3 int");
    const lock = withLock(api("int z; int q; int p; int a", "N"), merged).grpcLock!;
    expect(lock).toContain("N.a = 1 int\nN.p = 2 int\nN.q = 3 int\nN.z = 4 int\n");
  });

  test("is not given back after a method has had no request", () => {
    const lock = lockAfter(api("string card"), "rpc F() { grpc }", api("string coupon", "N"));
    expect(lock).toContain("N.card = 1 string removed\nN.coupon = 2 string\n");
  });

  test("skips those that protobuf keeps", () => {
    expect(withLock(api("int a; int b"), "version 1\nM.a = 18999 int\nend").grpcLock).toContain("M.b = 20000 int");
  });
});

describe("a lock of version 1", () => {
  const lock = "version 1\n\nrpc F(M)\nM was Earlier\nM.old = 1 string removed\nM.a = 7 int # ours\n\nend\n";
  const utf16 = Buffer.from(`\ufeff${lock}`, "utf16le");

  test.each([lock, `\ufeff${lock}`, lock.replaceAll("\n", "\r\n"), utf16, Buffer.from(utf16).swap16()])(
    "is read in any encoding, and keeps its text (%#)",
    (content) => {
      const { files, grpcLock } = withLock(api("int a"), content);
      expect(files.find(({ path }) => path === "api/api.proto")!.content).toMatch(/reserved 1;[^]*int64 a = 7;/);
      expect(grpcLock).toBe(lock);
    },
  );

  test.each([
    ["", 1, /version/],
    [lock.replace("version 1", "version 2\nanything"), 1, /version `2`/],
    [lock.replace("M.a", "<<<<<<< HEAD\nM.a"), 6, /merge conflict/],
    [lock.replace("= 7", "= 1"), 6, /number 1 of `M`.*twice/],
    [lock.replace("end", "M.a = 8 int\nend"), 8, /`M.a`.*twice/],
    [lock.replace("= 7", "= 19000"), 6, /no field number/],
    [lock.replace("7 int", "7"), 6, /damaged/],
    [lock.replace("end\n", ""), 6, /cut short/],
  ])("is refused with a fault (%#)", (content, line, says) => {
    const { files, diagnostics, grpcLock } = withLock(api("int a"), content);
    expect([files, grpcLock]).toEqual([[], undefined]);
    expect(diagnostics).toMatchObject([
      { code: "invalid-lock", path: "a.lock", line, message: expect.stringMatching(says) },
    ]);
  });
});

describe("a run", () => {
  const session = { cache: new ParseCache() };
  async function runJobs(folder: string, jobs: Record<string, Partial<Output>>): Promise<string[]> {
    const codes: string[] = [];
    const all = Object.entries(jobs).map(([name, output]) => ({
      inputs: [join(folder, `${name}.idl`)],
      outputs: [{ folder: join(folder, name), grpc: true, ...output }],
    }));
    applyPlans((await planJobs(all, session, (found) => codes.push(...found.map(({ code }) => code)))) ?? []);
    return codes;
  }

  test("leaves a damaged lock alone, and does not renumber without one", async () => {
    const folder = scratch({ "a.idl": api("int a; int b") });
    const lock = join(folder, "api.APIService.grpc.lock");
    await runJobs(folder, { a: {} });
    writeFiles(folder, { "api.APIService.grpc.lock": "nonsense" });
    expect(await runJobs(folder, { a: {} })).toEqual(["invalid-lock"]);
    expect(checkJobs([{ inputs: [folder], outputs: [] }], session)).toMatchObject([{ code: "invalid-lock" }]);
    expect(readFileSync(lock, "utf8")).toBe("nonsense");
    rmSync(lock);
    expect(await runJobs(folder, { a: {} })).toEqual([]);
    rmSync(lock);
    writeFiles(folder, { "a.idl": api("int b; int a") });
    expect([await runJobs(folder, { a: {} }), existsSync(lock)]).toEqual([["missing-lock"], false]);
  });

  test("lets jobs share a folder and types, unless one message would have two forms", async () => {
    const user = (name: string) => `import "types.idl"\nrpc ${name}(M) { grpc }`;
    const folder = scratch({
      "types.idl": "type M { int a }",
      "a.idl": user("F"),
      "b.idl": user("G"),
      "c.idl": api("int c"),
    });
    const read = () => readFileSync(join(folder, "api.APIService.grpc.lock"), "utf8");
    expect(await runJobs(folder, { a: {}, b: {} })).toEqual([]);
    const first = read();
    expect([await runJobs(folder, { b: {} }), await runJobs(folder, { a: {} }), read()]).toEqual([[], [], first]);
    expect([await runJobs(folder, { a: {}, c: {} }), read()]).toEqual([["shared-lock"], first]);
  });

  test("gives each service of a package its own lock", async () => {
    const service = (name: string, fields: string) => `service ${name} { grpc_package="acme" }\n${api(fields)}`;
    const folder = scratch({ "a.idl": service("Users", "int a"), "b.idl": service("Orders", "int b") });
    expect([await runJobs(folder, { a: {} }), await runJobs(folder, { b: {}, a: {} })]).toEqual([[], []]);
    const locks = ["Users", "Orders"].map((name) =>
      readFileSync(join(folder, `acme.${name}Service.grpc.lock`), "utf8"),
    );
    expect(locks.map(fieldsOf)).toEqual([["M.a = 1 int"], ["M.b = 1 int"]]);
  });

  test("removes the files of a service that is gone", async () => {
    const folder = scratch({ "a.idl": api("int a") });
    await runJobs(folder, { a: {} });
    writeFiles(folder, { "a.idl": "type M {}" });
    await runJobs(folder, { a: {} });
    const names = ["a/api/api.proto", "a/grpc_client.gen.go", "a/runtime_grpc.gen.go", "api.APIService.grpc.lock"];
    expect(names.filter((name) => existsSync(join(folder, name)))).toEqual(["api.APIService.grpc.lock"]);
  });

  test("--check and breaking know the lock", () => {
    const folder = scratch({ "a.idl": api("int a; int b") });
    expect(cli(["--grpc", "--output", "gen", "--check"], folder).text).toContain(
      "out of date: api.APIService.grpc.lock",
    );
    expect(existsSync(join(folder, "api.APIService.grpc.lock"))).toBe(false);
    expect(cli(["--grpc", "--output", "gen"], folder).text).toContain("commit api.APIService.grpc.lock");
    expect(cli(["--grpc", "--output", "gen", "--check"], folder).status).toBe(0);
    const author = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
    for (const args of [["init"], ["add", "."], [...author, "commit", "-m", "First"]]) must("git", args, folder);
    writeFiles(folder, { "a.idl": api("int c; int b; int a") });
    expect(cli(["breaking", "--against", "HEAD"], folder).status).toBe(0);
    rmSync(join(folder, "api.APIService.grpc.lock"));
    expect(cli(["breaking", "--against", "HEAD"], folder).text).toContain("`a` had the field number 1 and now has 3");
  });
});

describe("an rpc without a route", () => {
  const model = modelOf('rpc Inner() { grpc }\nrpc Outer() { route="GET /" }');

  test("is not in OpenAPI or TypeScript", () => {
    const files = [
      ...generateOpenApi(model).files,
      ...generate(model, { language: "ts", server: true, client: true }).files,
    ];
    expect(
      files
        .map(({ content }) => content)
        .join()
        .match(/\b(Inner|Outer)\b/g),
    ).not.toContain("Inner");
    expect(model.operations.map(({ name }) => name)).toEqual(["Outer"]);
  });

  test("needs no module until the part is asked for, which then changes no other file", () => {
    const plain = generate(model).files;
    expect(plain.filter(({ content }) => content.includes("google.golang.org"))).toEqual([]);
    expect(generate(model, { grpc: true }).files).toEqual(expect.arrayContaining(plain));
  });

  test("is formatted", async () => {
    expect(JSON.stringify(await format({ path: "a.idl", content: "rpc   F( )   {grpc}" }))).toContain(
      "rpc F() { grpc }",
    );
  });
});

test("grpc_package is judged only beside a gRPC method", () => {
  const service = 'service S { grpc_package="Not valid" }\n';
  expect(diagnosticsOf(service)).toEqual([]);
  expect(diagnosticsOf(`${service}rpc F() { grpc }`)).toMatchObject([{ code: "invalid-annotation" }]);
});
