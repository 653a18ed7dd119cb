// Whether answers agree. The only differences that pass are those that docs/limits.md names.
import { isDeepStrictEqual } from "node:util";
import { cutBelow, hasReplacedNesting } from "./nesting.js";

/** JSON in which each string and number is marked as such, so that parsing it rounds nothing. */
function parseMarked(json) {
  const marked = json.replace(/"(?:[^"\\]|\\.)*"|[-\d][\d.eE+-]*/g, (token) =>
    token[0] === '"' ? `"s${token.slice(1)}` : `"n${token}"`,
  );
  return JSON.parse(marked);
}

function outcomeOf({ status, head, body }) {
  const header = (name) => new RegExp(`^${name}: (.*)`, "im").exec(head)?.[1];
  const isProblem = header("content-type") === "application/problem+json";
  const { code, detail, errors = [] } = isProblem && body ? JSON.parse(body) : {};
  const fields = errors.map(({ field }) => field).sort();
  const summary = JSON.stringify([status, code, fields, header("allow"), header("www-authenticate")]);
  return { status, isProblem, detail, errors, summary, value: status < 300 ? body : "" };
}

/** A wrong type or malformed text, at which decoding stops. */
const hasStopped = ({ status, errors }) =>
  status === 400 && errors.length <= 1 && !/^(is required|must satisfy)/.test(errors[0]?.message);

function excuseOf(go, ts, request, changes) {
  if (ts.errors[0]?.message.startsWith("is beyond 2^53")) return "an int beyond 2^53";
  if (go.status === 400 && !go.isProblem && /^[^?]*%(?![\da-f]{2})/i.test(request.target) && ts.status >= 400)
    return "a bad escape in the path";
  if (go.errors.length === 100 && ts.errors.length === 100) return "more than 100 faults";
  if (go.detail?.startsWith("values are nested") && hasReplacedNesting(request)) return "nesting under a replaced key";
  if (changes > 1 && hasStopped(go) && hasStopped(ts)) return "several faults";
  return undefined;
}

/** Gives `{}` for agreement, and otherwise an `excuse` or the kind of `difference`. */
export function judge(answers, request, changes) {
  const [go, ts, mock] = answers.map(outcomeOf);
  const gist = ({ status, errors, detail }) =>
    `${status} ${errors[0]?.message ?? detail ?? ""}`.replace(/ \d+/g, "").slice(0, 32);
  if ([go, ts, mock].some(({ status }) => !status || status >= 500))
    return { difference: `failure: ${gist(go)} | ${gist(ts)}` };
  // The mock's root leads to its reference page.
  const isRoot = mock.status === 302 && /^\/(\?|$)/.test(request.target);
  if (mock.summary !== ts.summary && !isRoot) return { difference: `mock: ${gist(mock)} | ts: ${gist(ts)}` };
  if (go.summary === ts.summary)
    return go.value === ts.value || isDeepStrictEqual(parseMarked(go.value), parseMarked(ts.value))
      ? {}
      : { difference: "values" };
  const excuse = excuseOf(go, ts, request, changes);
  return excuse ? { excuse } : { difference: `go: ${gist(go)} | ts: ${gist(ts)}` };
}

/** An excuse for a difference that only further requests can show. */
export async function excuseByAsking(send, request, answers, changes) {
  if (request.method !== "HEAD")
    return (await hasSeveralFaults(send, request, answers)) ? "several faults from one change" : undefined;
  // Answers to HEAD have no bodies that name the fault.
  const get = { ...request, method: "GET" };
  const toGet = await send(get);
  if (toGet.some(({ status }, at) => status !== answers[at].status)) return undefined;
  return judge(toGet, get, changes).excuse;
}

/**
 * One change can also cause two faults, of which each server names another. That is so if all name the same one of them once
 * the rest has been cut away. A fault in the path cannot be cut away, so each is tried.
 */
async function hasSeveralFaults(send, request, answers) {
  const both = answers.slice(0, 2).map(outcomeOf);
  if (!both.every(hasStopped)) return false;
  let isConfirmed = false;
  for (const [server, fault] of both.entries()) {
    await shrink(request, async (smaller) => {
      if (isConfirmed) return false;
      const outcomes = (await send(smaller)).map(outcomeOf);
      const keepsFault = outcomes[server].summary === fault.summary && outcomes[server].detail === fault.detail;
      isConfirmed = keepsFault && outcomes.every(({ summary }) => summary === fault.summary);
      return keepsFault;
    });
  }
  return isConfirmed;
}

/** Cuts out of a request all that it can do without, for as long as `stillFails`. */
export async function shrink(request, stillFails) {
  let budget = 250;
  const attempt = async (change) => {
    const smaller = { ...request, ...change };
    const fails = budget-- > 0 && (await stillFails(smaller));
    if (fails) request = smaller;
    return fails;
  };
  for (const header of request.headers) await attempt({ headers: request.headers.filter((other) => other !== header) });
  for (const header of request.headers) {
    // Each cookie is a value of its own.
    for (const cookie of header[0] === "Cookie" ? header[1].split(";") : []) {
      const without = ([name, value]) => [name, name === "Cookie" ? value.replace(cookie, "") : value];
      await attempt({ headers: request.headers.map(without) });
    }
  }
  // No cut below can take both ends of a level of nesting.
  await attempt({ target: cutBelow(request.target, 64), body: cutBelow(request.body, 64) });
  const cuts = [/(?=--XyZ)/, /(?=[&?])/, /(?=,\s*")/, /(?=[,\]}])|(?<=[[{,])/, /(?=%)|(?<!%.?)/];
  for (const cut of cuts) {
    for (const part of ["body", "target"]) {
      const pieces = request[part].split(cut);
      for (let size = Math.ceil(pieces.length / 2); size; size = size > 4 ? size >> 1 : size - 1) {
        for (let at = pieces.length - size; at >= (part === "target" ? 1 : 0); at -= size > 4 ? size : 1) {
          if (at + size > pieces.length) continue;
          if (await attempt({ [part]: pieces.toSpliced(at, size).join("") })) pieces.splice(at, size);
        }
      }
    }
  }
  return request;
}
