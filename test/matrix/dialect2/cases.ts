import { echo, replyJson } from "../shorthand.js";

const point = { x: 1, y: 2 };
const shape = { FieldType: "Label", Label: { text: "a&b=雪" } };
const full = {
  id: "a",
  limit: 3,
  text: '"q"',
  flag: true,
  raw: "AP8=",
  point,
  points: [point, { y: 0 }],
  numbers: [1, 0],
  scores: { "a].b": 1 },
  color: "GREEN",
  colors: ["RED", "GREEN"],
  number: 2,
  shape,
};
const unset = { ...Object.fromEntries(Object.keys(full).map((key) => [key, undefined])), id: "a" };
const zero = { ...unset, limit: 0, text: "", flag: false, point: { y: 0 }, scores: {} };

/** Each field, and the pairs that it makes in a query or a form. */
const texts = [
  [{ point }, 'point={"x":1,"y":2}'],
  [{ points: [point, { y: 0 }] }, 'points={"x":1,"y":2}&points={"y":0}'],
  [{ numbers: [1, 2] }, "numbers=1&numbers=2"],
  [{ scores: { a: 1 } }, 'scores={"a":1}'],
  [{ color: "RED" }, 'color="RED"'],
  [{ number: 1 }, "number=1"],
  [{ shape: { FieldType: "Point", Point: { y: 1 } } }, 'shape={"FieldType":"Point","Point":{"y":1}}'],
];
const escaped = (text) => text.replace(/[^&=]+/g, encodeURIComponent);

export const cases = [
  ...["Find", "Submit", "Save", "Watch"].flatMap((rpc) => [
    echo(`every kind of field, ${rpc}`, rpc, full),
    echo(`a field without required stays unset, ${rpc}`, rpc, unset),
    echo(`zero is not unset, ${rpc}`, rpc, zero),
  ]),
  ...texts.flatMap(([fields, text]) => [
    echo(
      `in a query, ${text}`,
      "Find",
      { id: "a", ...fields },
      { sent: [{ line: `GET /base/find/a?${escaped(text)}` }] },
    ),
    echo(`in a form, ${text}`, "Submit", { id: "a", ...fields }, { sent: [{ body: `id=a&${escaped(text)}` }] }),
  ]),
  echo(
    "a contentType other than form means JSON",
    "Save",
    { id: "a", shape },
    {
      sent: [{ headers: { "content-type": "application/json" }, body: JSON.stringify({ id: "a", shape }) }],
    },
  ),
];

const answered = (name, body, expected) => ({
  name,
  rpc: "Find",
  request: { id: "a" },
  answer: replyJson(body),
  ...expected,
});

export const scriptedCases = [
  answered("null leaves a field unset", { id: "a", limit: null, point: null, shape: null }, { values: [unset] }),
  answered("a required field is missing", { point: {} }, { error: { code: "internal" } }),
  answered(
    "the tag FieldType picks the member",
    { id: "a", shape: { ...shape, Point: point } },
    { values: [{ shape }] },
  ),
];
