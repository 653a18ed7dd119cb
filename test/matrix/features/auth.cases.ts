import { expect } from "vitest";
import { hangUp, reply, replyJson, unsent, without } from "../shorthand.js";

const passes = (name, rpc, params, values, sent, request) => ({
  name: `auth: ${name}`,
  rpc,
  request,
  params,
  values: [{ values }],
  sent: [sent],
});

export const cases = [
  passes("bearer", "WithBearer", { __token: "t.0" }, "<t.0>", {
    headers: { authorization: "Bearer t.0" },
    body: '{"n":0}',
  }),
  passes("basic", "WithBasic", { __login: "YTpi" }, "<YTpi>", { headers: { authorization: "Basic YTpi" } }),
  passes("a key in the query, and a plain parameter", "WithKey", { __key: "a&b", __tenant: "雪" }, "<a&b><雪>", {
    line: expect.stringMatching(/[?&]key=a%26b/),
  }),
  passes("a plain parameter may be absent", "WithKey", { __key: "k" }, "<k><>", { headers: without("x-tenant") }),
  passes("a key in a cookie, beside another", "WithSession", { __session: "s 1" }, "<s 1>", {}, { theme: "dark" }),
  {
    name: "auth: credentials go only to an rpc that asks for them",
    rpc: "Enqueue",
    params: { __token: "t", __key: "k" },
    sent: [{ line: "POST /base/v1/queue", headers: without("authorization") }],
  },
  ...Object.entries({
    WithBearer: "__token",
    WithBasic: "__login",
    WithKey: "__key",
    WithSession: "__session",
  }).flatMap(([rpc, param]) => [
    { name: `auth: absent, ${rpc}`, rpc, error: { status: 401, code: "unauthenticated" } },
    {
      name: `auth: refused, ${rpc}`,
      rpc,
      params: { [param]: "bad" },
      error: { status: 403, code: "permission_denied" },
    },
  ]),
  unsent("auth: a line break in a token", "WithBearer", {}, { params: { __token: "a\r\nb" } }),
];

export const scriptedCases = [
  {
    name: "auth: an error does not show a key in the query",
    rpc: "WithKey",
    params: { __key: "hunter2" },
    answer: hangUp,
    error: { code: "unavailable", detail: expect.not.stringContaining("hunter2") },
  },
  {
    name: "auth: a retry has the credentials too",
    rpc: "WithSession",
    params: { __session: "s" },
    retries: 1,
    answers: [reply(503), replyJson({ values: "v" })],
    values: [{ values: "v" }],
    sent: [{ headers: { cookie: "session=s" } }, { headers: { cookie: "session=s" } }],
  },
];
