// Sends each case to a running server and compares the answer.
//
// A case: name; send ("METHOD /path"); body (a string or Buffer as it is, anything else as JSON); headers;
// leave (hang up after the first event, due in 1.5 s); after (a stream to open and leave first); only (the targets it applies to).
// Expected: status (200, or 400 with fields); is (the whole JSON); has (some keys; undefined means absent);
// fields (the failing ones); code; text and never (patterns for the raw body); header; events and ending.
import assert from "node:assert/strict";
import { request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { startServer } from "./servers.mjs";

export function send(port, { send: line, body, headers = {}, leave }) {
  const [method, path] = line.split(" ");
  const payload =
    body === undefined
      ? body
      : Buffer.from(typeof body === "string" || Buffer.isBuffer(body) ? body : JSON.stringify(body));
  const all = { ...(payload && { "content-type": "application/json" }), ...headers };
  if (payload && !all["transfer-encoding"]) all["content-length"] = payload.length;
  const sent = Object.fromEntries(Object.entries(all).filter(([, value]) => value !== null));
  const signal = AbortSignal.timeout(leave ? 1500 : 10_000);
  return new Promise((resolve, reject) => {
    let answered = false;
    const req = request({ host: "127.0.0.1", port, method, path, headers: sent, agent: false, signal }, (res) => {
      answered = true;
      let text = "";
      res.setEncoding("utf8");
      res.on("data", (chunk) => {
        text += chunk;
        if (leave && text.includes("data:")) req.destroy();
      });
      res.on("error", () => {}); // judged on close
      res.on("close", () => {
        req.destroy();
        if (res.complete || (leave && !signal.aborted)) resolve({ status: res.statusCode, headers: res.headers, text });
        else reject(new Error("the answer was cut or late"));
      });
    });
    req.on("error", (error) => answered || reject(error));
    writeInPieces(req, payload, () => answered).catch(reject);
  });
}

// A server may refuse a large body and close early: in pieces, its answer is read before a write fails.
async function writeInPieces(req, payload, isAnswered) {
  for (let at = 0; payload && at < payload.length && !isAnswered() && !req.destroyed; at += 1 << 16) {
    await new Promise((written) => req.write(payload.subarray(at, at + (1 << 16)), written));
    if (at) await sleep(2);
  }
  req.end();
}

export function frames(text) {
  const value = (block, name) =>
    block
      .split("\n")
      .find((l) => l.startsWith(`${name}:`))
      ?.slice(name.length + 1)
      .trim();
  return text.split("\n\n").map((block) => ({ event: value(block, "event"), data: value(block, "data") }));
}

function check(c, { status, headers, text }) {
  assert.equal(status, c.status ?? (c.fields ? 400 : 200), `status ${status}`);
  for (const [name, want] of Object.entries(c.header ?? {}))
    assert.match(String(headers[name] ?? ""), want, `header ${name} is ${headers[name]}`);
  if (c.text) assert.match(text, c.text, `no ${c.text}`);
  if (c.never) assert.doesNotMatch(text, c.never, `holds ${c.never}`);
  if (c.fields || c.code) {
    assert.match(headers["content-type"] ?? "", /^application\/problem\+json/, "not application/problem+json");
    const problem = JSON.parse(text);
    assert.deepEqual(
      [problem.status, problem.code],
      [status, c.code ?? "invalid_argument"],
      "wrong status or code in the problem",
    );
    if (c.fields)
      assert.deepEqual(
        problem.errors?.map((e) => e.field).sort(),
        [...c.fields].sort(),
        `fields should be ${c.fields}`,
      );
  }
  if (c.is !== undefined) assert.deepEqual(JSON.parse(text), c.is, `should be ${JSON.stringify(c.is)}`);
  for (const [key, want] of Object.entries(c.has ?? {}))
    assert.deepEqual(JSON.parse(text)[key], want, `${key} should be ${JSON.stringify(want)}`);
  if (c.events) {
    assert.match(headers["content-type"] ?? "", /^text\/event-stream/, "not text/event-stream");
    assert.ok(text.endsWith("\n\n"), "the last event is unfinished");
    const all = frames(text);
    assert.deepEqual(
      all.filter((f) => f.data && !f.event).map((f) => JSON.parse(f.data)),
      c.events,
      "other events",
    );
    if (c.ending)
      assert.deepEqual(
        all.filter((f) => f.event).map((f) => f.event),
        [c.ending],
        `should end with ${c.ending}`,
      );
  }
}

export async function runWire({ suite, target, cases, scratch, report }) {
  const server = await startServer(suite, target, scratch);
  try {
    for (const c of cases) {
      let answer;
      try {
        if (c.after) {
          check({ text: /data:/ }, await send(server.port, { send: c.after, leave: true }));
          await sleep(700);
        }
        answer = await send(server.port, c);
        check(c, answer);
        report(c.name);
      } catch (error) {
        report(c.name, `${error.message.split("\n")[0]}; ${c.send} gave ${answer?.text.slice(0, 240)}`);
      }
    }
  } finally {
    server.stop();
  }
}
