import { expect } from "vitest";

/** A case whose result is its request. */
export const echo = (name, rpc, request, more) => ({ name, rpc, request, values: [request], ...more });

/** A case that the client refuses to send. */
export const unsent = (name, rpc, request, more) => ({
  name: `not sent: ${name}`,
  rpc,
  request,
  error: { status: 0, code: "invalid_argument" },
  ...more,
});

export const reply =
  (status, headers = {}, body = "") =>
  (res) =>
    res.writeHead(status, headers).end(body);
export const replyJson = (value, status = 200, headers = {}) =>
  reply(status, { "content-type": "application/json", ...headers }, JSON.stringify(value));
export const hangUp = (res) => res.destroy();

/** For `sent`: so many requests, whatever they hold. */
export const attempts = (count) => Array(count).fill({});
export const without = (header) => expect.not.objectContaining({ [header]: expect.anything() });
