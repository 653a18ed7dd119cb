import { expect } from "vitest";
import { echo, reply, replyJson, unsent } from "../shorthand.js";

const user = { name: "Al", age: 3 };
const profile = {
  text: 'a+b &="雪"\n\r\n--',
  raw: "AP8NCg==",
  user,
  friends: [user, { name: "", age: 0 }],
  scores: { 'a.b "c"\\': 1, 雪: 0 },
  color: "GREEN",
  size: 0,
  renamed: "r",
};
const encodings = {
  AsJson: /^application\/json$/,
  AsForm: /^application\/x-www-form-urlencoded$/,
  AsParts: /^multipart\/form-data; boundary=/,
};
const tooLarge = { status: 413, code: "payload_too_large" };
const patch = (name, request) =>
  echo(`tristate: ${name}`, "Change", request, {
    values: [{ nick: undefined, user: undefined, numbers: undefined, level: undefined, ...request }],
    sent: [{ body: JSON.stringify(request) }],
  });

export const cases = [
  echo("status: with a response", "CreateUser", { user }, { status: 201 }),
  { name: "status: without a response", rpc: "Enqueue", request: user, status: 202 },

  {
    name: "body: one field each way, beside a header",
    rpc: "CreateUser",
    request: { trace: "t", user },
    values: [{ trace: "", user }],
    sent: [{ headers: { "x-trace": "t" }, body: JSON.stringify(user) }],
  },
  {
    name: "body: paths start inside it",
    rpc: "CreateUser",
    request: { user: { name: "x".repeat(2000) } },
    error: { status: 400, fields: ["name"] },
  },
  echo("body: a list", "SetNames", { names: ["a", ""] }, { sent: [{ body: '["a",""]' }] }),
  echo("body: an empty list", "SetNames", { names: [] }, { sent: [{ body: "[]" }] }),
  echo("body: an optional field that is set", "SetOwner", { user }),
  echo("body: an optional field that is unset", "SetOwner", { user: undefined }),
  echo("body: null unsets a field despite its default", "SetLevel", { level: null }),
  echo("body: none", "NoBody", user, { sent: [{ line: "POST /base/v1/nobody?name=Al&age=3", body: "" }] }),
  echo("body: one field as a form", "FieldAsForm", { trace: "t", user }, { sent: [{ body: "name=Al&age=3" }] }),

  ...Object.entries(encodings).flatMap(([rpc, type]) => [
    echo(`contentType: every kind of field, ${rpc}`, rpc, profile, {
      sent: [{ headers: { "content-type": expect.stringMatching(type) } }],
    }),
    {
      name: `contentType: zero values and defaults, ${rpc}`,
      rpc,
      values: [{ text: "", raw: "", user: { name: "", age: 0 }, friends: [], scores: {}, color: undefined, size: 5 }],
    },
  ]),
  echo(
    "contentType: a field's key in a form",
    "AsForm",
    { renamed: "r" },
    { sent: [{ body: expect.stringMatching(/&other=r$/) }] },
  ),

  echo("max_body: at the limit", "Small", { name: "x".repeat(1005), age: 0 }),
  { name: "max_body: a byte over", rpc: "Small", request: { name: "x".repeat(1006) }, error: tooLarge },
  { name: "max_body: far over", rpc: "Small", request: { name: "x".repeat(200_000) }, error: tooLarge },

  patch("absent", {}),
  patch("null", { nick: null, user: null, numbers: null, level: null }),
  patch("zero", { nick: "", user: { name: "", age: 0 }, numbers: [], level: 0 }),
  patch("one of each", { nick: null, numbers: [1] }),
  ...[undefined, null, ""].map((nick) =>
    echo(`tristate: ${JSON.stringify(nick)} as the whole body`, "ChangeNick", { nick }),
  ),
  echo("tristate: a value in a form", "ChangeByForm", { nick: "", level: undefined }),
  unsent("tristate: null in a form", "ChangeByForm", { nick: null }),
  unsent("tristate: null in a query", "ChangeByQuery", { numbers: null }),
  unsent("tristate: null below a field of a multipart body", "AsParts", { nested: { nick: null } }),
];

export const scriptedCases = [
  {
    name: "status: another success than the declared one",
    rpc: "CreateUser",
    answer: replyJson(user),
    values: [{ user }],
    status: 200,
  },
  {
    name: "response_body: of the wrong type",
    rpc: "SetNames",
    answer: replyJson(["a", 1]),
    error: { code: "internal", fields: ["[1]"] },
  },
  { name: "response_body: empty", rpc: "SetNames", answer: reply(204), values: [{ names: [] }] },
];
