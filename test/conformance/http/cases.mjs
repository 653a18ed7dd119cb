import { form, multipart } from "../lib/bodies.mjs";

const user = { name: "Al", age: 3 };
const page = (name) => ["pages", "text", name, "text/plain"];

export default [
  { name: "routes: the first", send: "GET /v1/messages/m1", is: { userID: "", messageID: "m1" } },
  { name: "routes: the second", send: "GET /v1/users/me/messages/m1", is: { userID: "me", messageID: "m1" } },
  { name: "routes: only under the base path", send: "GET /messages/m1", status: 404, code: "not_found" },
  { name: "body: one field each way, and a status", send: "POST /v1/users", body: user, status: 201, is: user },
  { name: "body: paths start inside it", send: "POST /v1/users", body: {}, fields: ["name"] },
  { name: "body: a list", send: "PUT /v1/names", body: ["a", "b"], is: ["a", "b"] },
  { name: "body: none", send: "POST /v1/nobody?name=Al&age=3", is: user },
  {
    name: "contentType: only that one",
    send: "POST /v1/json",
    ...form("name=Al"),
    status: 415,
    code: "unsupported_media_type",
  },
  { name: "max_body", send: "POST /v1/json", body: { name: "x".repeat(2000) }, status: 413, code: "payload_too_large" },
  { name: "tristate: absent", send: "PATCH /v1/me", body: {}, is: {} },
  { name: "tristate: null", send: "PATCH /v1/me", body: { nick: null }, is: { nick: null } },
  { name: "tristate: a value", send: "PATCH /v1/me", body: { nick: "al" }, is: { nick: "al" } },
  { name: "tristate: is validated", send: "PATCH /v1/me", body: { nick: "" }, fields: ["nick"] },
  {
    name: "request: the caller's address",
    only: ["go", "ts-node"],
    send: "GET /v1/whoami?address=x",
    text: /"address":"127\.0\.0\.1/,
  },
  {
    name: "auth: absent",
    send: "GET /v1/private",
    status: 401,
    code: "unauthenticated",
    header: { "www-authenticate": /^Bearer/ },
  },
  {
    name: "auth: comes before other checks",
    send: "GET /v1/private?n=x",
    headers: { authorization: "Bearer bad" },
    status: 403,
    code: "permission_denied",
  },
  {
    name: "auth: passes, unseen by the handler",
    send: "GET /v1/private?n=1",
    headers: { authorization: "bearer good" },
    is: { n: 1 },
  },
  { name: "response header", send: "GET /v1/version", header: { etag: /^"v1"$/ }, is: { n: 1 } },
  {
    name: "files",
    send: "POST /v1/uploads",
    ...multipart(page("1.txt"), ["cover", Buffer.alloc(9 << 20), "封面.png", "image/png"], page("2.txt"), [
      "title",
      "T",
    ]),
    is: { title: "T", name: "封面.png", contentType: "image/png", size: 9 << 20, pages: 2 },
  },
  {
    name: "files: a name loses its folders",
    send: "POST /v1/uploads",
    ...multipart(["cover", "x", "../../a.png", "image/png"]),
    has: { name: "a.png" },
  },
  { name: "files: required", send: "POST /v1/uploads", ...multipart(["title", "T"]), fields: ["cover"] },
  {
    name: "files: an input left blank",
    send: "POST /v1/uploads",
    ...multipart(["cover", "", "", "application/octet-stream"]),
    fields: ["cover"],
  },
  {
    name: "declared error",
    send: "POST /v1/buy",
    body: { sku: "a1" },
    status: 409,
    code: "OutOfStock",
    has: { data: { sku: "a1" } },
  },
  { name: "timeout", send: "GET /v1/slow", status: 504, code: "deadline_exceeded" },
  {
    name: "resume: ids",
    send: "GET /v1/steps",
    events: [{ n: 1 }, { n: 2 }, { n: 3 }],
    ending: "end",
    text: /^id: 3$/m,
  },
  {
    name: "resume: after an id",
    send: "GET /v1/steps",
    headers: { "last-event-id": "2" },
    events: [{ n: 3 }],
    ending: "end",
  },
  { name: "the OpenAPI document", send: "GET /api", text: /"openapi": ?"3\.1\.\d"/ },
];
