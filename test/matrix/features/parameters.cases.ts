import { expect } from "vitest";
import { echo, replyJson, unsent, without } from "../shorthand.js";

const routed = (name, request, path) =>
  echo(`routes: ${name}`, "GetMessage", request, { sent: [{ line: `GET /base/v1${path}` }] });
const versioned = { etag: 'W/"雪"', total: 0, links: ["a b", "c"], at: "2030-01-02T03:04:05Z", color: "GREEN", n: 1 };

export const cases = [
  echo(
    "base_path: follows the path of the base URL",
    "SetNames",
    { names: [] },
    { sent: [{ line: "PUT /base/v1/names" }] },
  ),
  routed("the one with most path values", { user: "a/b", version: 2, id: "m" }, "/users/a%2Fb/messages/m/2"),
  routed("not one whose value is unset", { user: "me", version: undefined, id: "m" }, "/users/me/messages/m"),
  routed("not one whose value is empty", { user: "", id: "m" }, "/messages/m"),
  {
    ...routed("not one whose value is set to zero", { user: "me", version: 0, id: "m" }, "/users/me/messages/m"),
    values: [{ user: "me", version: undefined }],
  },
  unsent("routes: no route has its values", "GetMessage", { user: "me" }),
  echo(
    "routes: each has its own method",
    "SaveUser",
    { name: "Al", age: 3 },
    { sent: [{ line: "PUT /base/v1/people/Al", body: '{"age":3}' }] },
  ),
  echo(
    "routes: the one without path values",
    "SaveUser",
    { name: "", age: 3 },
    { sent: [{ line: "POST /base/v1/people" }] },
  ),

  echo("response headers: of every kind", "Version", versioned),
  echo("response headers: unset", "Version", { etag: "", total: undefined, links: [], color: undefined }),
  { name: "response headers: of HEAD", rpc: "Peek", values: [{ etag: "v1", n: 0 }] },
  {
    name: "response headers: a line break fails the call",
    rpc: "Version",
    request: { etag: "a\nb" },
    error: { status: 500, code: "internal" },
  },

  {
    name: "RemoteAddr: comes from the server",
    rpc: "WhoAmI",
    request: { address: "elsewhere", n: 1 },
    values: [{ address: expect.stringMatching(/^127\.0\.0\.1:\d+$/), n: 1 }],
    sent: [{ line: "GET /base/v1/whoami?n=1" }],
  },

  echo("codec: one parameter", "Decode", { words: ["a b", "雪&"], span: undefined }),
  echo(
    "codec: several parameters into one field",
    "Decode",
    { span: { from: 0, to: 9 } },
    { sent: [{ line: "GET /base/v1/coded?from=0", headers: { "x-to": "9" } }] },
  ),
  echo(
    "codec: an unset field sends nothing",
    "Decode",
    { words: [], span: undefined },
    { sent: [{ line: "GET /base/v1/coded", headers: without("x-to") }] },
  ),
  echo("codec: in a path", "DecodePath", { words: ["a/b", "c"] }),
  unsent("codec: it refuses the value", "Decode", { words: ["~"] }),
  unsent("codec: it gives no path value", "DecodePath", { words: [] }),
  {
    name: "codec: the server's refuses the text",
    rpc: "Decode",
    request: { words: ["unreadable"] },
    error: { status: 400, fields: ["words"] },
  },
];

export const scriptedCases = [
  {
    name: "response headers: never come from the body",
    rpc: "Version",
    answer: replyJson({ etag: "body", total: 1, n: 2 }, 200, { etag: "header" }),
    values: [{ etag: "header", total: undefined, n: 2 }],
  },
  {
    name: "response headers: a list over several lines",
    rpc: "Version",
    answer: replyJson({}, 200, { "x-links": ["a, b", "c"] }),
    values: [{ links: ["a", "b", "c"] }],
  },
  {
    name: "response headers: of the wrong type",
    rpc: "Version",
    answer: replyJson({}, 200, { "x-total": "many" }),
    error: { status: 200, code: "internal", fields: ["X-Total"] },
  },
  {
    name: "response headers: an unknown enum member",
    rpc: "Version",
    answer: replyJson({}, 200, { "x-color": "PINK" }),
    values: ["unwritable"],
  },
];
