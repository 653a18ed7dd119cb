import { attempts, echo, hangUp, reply, replyJson } from "../shorthand.js";

const names = { names: ["a"] };
const done = replyJson(names.names);
const busy = (retryAfter) => reply(429, { "retry-after": retryAfter });
const retried = (name, failures, more) =>
  echo(`retries: ${name}`, "SetNames", names, {
    retries: 2,
    answers: [...failures, done],
    sent: attempts(failures.length + 1),
    ...more,
  });
const notRetried = (name, failure, status, more) =>
  retried(name, [failure], { values: [], error: { status }, sent: attempts(1), ...more });

export const cases = [
  retried("the body is sent again", [], { answers: [reply(503), hangUp], sent: Array(3).fill({ body: '["a"]' }) }),
  {
    name: "retries: a stream's first connection",
    rpc: "Steps",
    request: { to: 1 },
    retries: 1,
    answers: [reply(503)],
    values: [{ n: 0 }],
    sent: attempts(2),
  },
  {
    name: "retries: each attempt has the rpc's whole timeout",
    rpc: "Slow",
    retries: 1,
    timeout: null,
    error: { status: 504 },
    sent: attempts(2),
  },
];

export const scriptedCases = [
  notRetried("off by default", reply(503), 503, { retries: undefined }),
  ...[408, 429, 502, 503, 504].map((status) => retried(`after ${status}`, [reply(status)])),
  ...[400, 401, 409, 500, 501].map((status) => notRetried(`not after ${status}`, reply(status), status)),
  retried("after no response", [hangUp]),
  retried("the last failure is the one reported", [reply(503), hangUp, reply(502)], {
    values: [],
    error: { status: 502 },
    sent: attempts(3),
  }),
  notRetried("never POST", reply(503), 503, { rpc: "Enqueue" }),
  notRetried("never POST, even without a response", hangUp, 0, { rpc: "Enqueue" }),
  notRetried("never PATCH", reply(503), 503, { rpc: "Change" }),
  notRetried("by the method of the route taken, POST", reply(503), 503, { rpc: "SaveUser" }),
  retried("by the method of the route taken, PUT", [reply(503)], {
    rpc: "SaveUser",
    request: { name: "Al" },
    answers: [reply(503), replyJson({ age: 1 })],
    values: [{ age: 1 }],
  }),
  // Chance takes up to half off a wait, and a timer may be a little early.
  retried("the wait doubles", [reply(503), reply(503)], { backoff: [100, 5000], waits: [45, 95] }),
  retried("the wait stops at the longest", [reply(503), reply(503)], { backoff: [3_600_000, 1] }),
  retried("Retry-After in seconds", [busy("1")], { waits: [950] }),
  retried("Retry-After as a date", [(res) => busy(new Date(Date.now() + 1500).toUTCString())(res)], { waits: [450] }),
  retried("Retry-After in the past", [busy("Sun, 06 Nov 1994 08:49:37 GMT")]),
  ...["soon", "-1"].map((text) => retried(`Retry-After that is "${text}"`, [busy(text)])),
  ...["6", "9".repeat(30), "Fri, 01 Jan 2100 00:00:00 GMT"].map((text) =>
    notRetried(`Retry-After beyond the longest wait, ${text}`, busy(text), 429),
  ),
];
