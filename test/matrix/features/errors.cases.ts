import { replyJson } from "../shorthand.js";

const outOfStock = {
  status: 409,
  code: "OutOfStock",
  declared: "OutOfStock",
  data: { sku: "雪", left: [1, 2], color: "GREEN" },
};
const problem = (name, body, error) => ({
  name: `declared error: ${name}`,
  rpc: "Buy",
  answer: replyJson(body, 409),
  error: { status: 409, ...error },
});

export const cases = [
  { name: "declared error: with its data", rpc: "Buy", request: { sku: "雪" }, error: outOfStock },
  { name: "declared error: without fields", rpc: "Buy", error: { status: 503, code: "Closed", declared: "Closed" } },
  { name: "declared error: before a stream starts", rpc: "Track", request: { sku: "雪" }, error: outOfStock },
  {
    name: "declared error: inside a stream",
    rpc: "Track",
    request: { sku: "雪", after: 2 },
    values: [{ n: 0 }, { n: 1 }],
    error: outOfStock,
  },
  { name: "timeout: the server's verdict", rpc: "Slow", error: { status: 504, code: "deadline_exceeded" } },
];

export const scriptedCases = [
  problem(
    "with a field that the client lacks",
    { code: "OutOfStock", data: { sku: "a", new: 1 } },
    { declared: "OutOfStock", data: { sku: "a", left: [] } },
  ),
  problem("without data", { code: "OutOfStock" }, { declared: "OutOfStock", data: { sku: "" } }),
  problem("with null as its data", { code: "OutOfStock", data: null }, { declared: "OutOfStock", data: { sku: "" } }),
  problem("whose data does not fit", { code: "OutOfStock", data: { sku: 1 } }, { code: "OutOfStock", declared: null }),
  problem("whose data is no object", { code: "OutOfStock", data: "a" }, { code: "OutOfStock", declared: null }),
  problem("that the client lacks", { code: "constructor", data: {} }, { code: "constructor", declared: null }),
  problem(
    "under another status than its own",
    { code: "Closed", detail: "why" },
    { declared: "Closed", detail: "why", body: '{"code":"Closed","detail":"why"}' },
  ),
  {
    name: "timeout: the client gives up on a silent server",
    rpc: "Slow",
    timeout: null,
    answer() {},
    error: { status: 0, code: "deadline_exceeded" },
  },
];
