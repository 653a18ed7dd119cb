// Annotations that do not show on the wire, in TypeScript. The Go tests are beside the API.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { beforeAll, describe, expect, test } from "vitest";
import { expectCleanTypeScript, load, mustGenerate, root, sharedScratch, writeFiles } from "./support/tools.js";

const folder = sharedScratch();
let api;

beforeAll(async () => {
  mustGenerate(
    [join(root, "test/go/annotations"), "--language", "ts", "--server", "--client", "--output", "gen"],
    folder,
  );
  writeFiles(folder, {
    "all.ts": ["index", "client", "server"].map((name) => `export * from "./gen/${name}.js";`).join("\n"),
  });
  api = await load(join(folder, "all.ts"));
});

test("the output passes the strictest tsc", () => expectCleanTypeScript(folder, ["gen"]));

test("an enum's messages are looked up by value", () => {
  expect(api.FaultMessages).toEqual({ [api.Fault.LOST]: 'it is "lost", 雪', [api.Fault.LATE]: "too late" });
});

test.each([
  ["models/api.ts", "use LOST", "LEGACY:"],
  ["models/api.ts", "", "nick:"],
  ["models/api.ts", "use Login", "export interface Old "],
  ["server.ts", "use Enter", "knock\\("],
  ["client.ts", "use Enter", "knock\\("],
  ["client.ts", "use Enter", "export function knock\\("],
])("a deprecation is marked in %s: %j, above %s", (path, reason, item) => {
  expect(readFileSync(join(folder, "gen", path), "utf8")).toMatch(
    new RegExp(`@deprecated ?${reason}\\s*\\*/\\s*${item}`),
  );
});

describe("a secret", () => {
  const secret = /hunter|987654/;
  const login = { user: "al", password: "hunter22", pin: 987654, tokens: ["hunter3"], nick: "" };
  const team = { members: [login], byName: { al: login }, lead: login, proof: { field_type: "code", code: "hunter4" } };
  const clientOf = (service) => api.createClient({ baseUrl: "", fetch: api.createHandler(service) });
  const shown = (value) => inspect(value, { depth: null });

  test("travels whole, and is masked in what a handler and a caller print", async () => {
    let request;
    const response = await clientOf({ enter: (req) => (request = req) }).enter(team);
    const masked = { ...login, password: "***", pin: "***", tokens: "***" };
    for (const value of [request, response]) {
      expect(JSON.parse(JSON.stringify(value))).toEqual(team);
      expect(shown(value)).not.toMatch(secret);
      expect(api.redact(value)).toEqual({
        members: [masked],
        byName: { al: masked },
        lead: masked,
        proof: { field_type: "code", code: "***" },
      });
    }
  });

  test("is masked in a declared error, as thrown and as caught", async () => {
    const thrown = new api.LockedError({ user: "al", hint: "hunter5" });
    const caught = await clientOf({ enter: () => Promise.reject(thrown) })
      .enter(team)
      .catch((error) => error);
    for (const error of [thrown, caught]) {
      expect(error.data).toEqual({ user: "al", hint: "hunter5" });
      expect(shown(error)).not.toMatch(secret);
    }
  });

  test("is not in the error for a response that does not fit", async () => {
    const fetch = async () => Response.json({ lead: { ...login, user: 1 } });
    const error = await api
      .createClient({ baseUrl: "", fetch })
      .enter(team)
      .catch((error) => error);
    expect(error).toMatchObject({ code: "internal", body: expect.stringContaining("hunter22") });
    expect(shown(error)).not.toMatch(secret);
  });

  test.each([
    ["breaks a rule", { password: "hunter2" }],
    ["has the wrong type", { pin: "hunter2" }],
    ["is no integer", { pin: 987654.5 }],
  ])("is not in the error when it %s", async (_, fields) => {
    const error = await clientOf({})
      .enter({ ...team, lead: { ...login, ...fields } })
      .catch((error) => error);
    expect(error.code).toBe("invalid_argument");
    expect(shown(error)).not.toMatch(secret);
  });
});
