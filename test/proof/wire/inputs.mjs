// Messages for api.idl that are past a limit, or as costly as they can be below all of them.
const MiB = 2 ** 20;
const full = 8 * MiB - 2000;

const each = (count, item, separator = ",") => Array.from({ length: count }, (_, index) => item(index)).join(separator);
const copies = (count, item) => `${item},`.repeat(count - 1) + item;
const filling = (size, item) => copies(Math.floor(size / (item.length + 1)), item);
const nested = (depth, open, inner, close) => open.repeat(depth) + inner + close.repeat(depth);

export const list = (field, items) => ({ body: `{"${field}":[${items}]}` });
export const form = (body) => ({ type: "application/x-www-form-urlencoded", body });
export function parts(count, content = "x", path = "/store") {
  const name = path === "/store" ? 'name="files"; filename="a"' : 'name="texts"';
  const part = `--b\r\nContent-Disposition: form-data; ${name}\r\n\r\n${content}\r\n`;
  return { path, type: "multipart/form-data; boundary=b", body: `${part.repeat(count)}--b--\r\n` };
}

const tooLarge = (what, size) => ({
  status: 413,
  code: "payload_too_large",
  detail: `${what} is larger than ${size} MiB (${size * MiB} bytes), which is the limit`,
});
const tooDeep = { status: 400, detail: "values are nested more than 128 deep, which is the limit" };
const tooManyKeys = { status: 413, detail: "the form has more than 100000 keys, which is the limit" };
const expands = tooLarge("the decoded request", 128);
const hundredFields = { status: 400, detail: "100 fields are invalid" };
const oneField = { status: 400, detail: "1 field is invalid" };
const underLongKey = (field) => ({ body: `{"${field}":{"${"k".repeat(full)}":[${copies(200, "{}")}]}}` });
const twice = ({ body }) => ({ body: `{"ids":[],"ids":[],${body.slice(1)}` });

/** A name, the request and its refusal. The quick run of the tests leaves out those that are `slow`. */
export const refusedRequests = [
  ["Body", () => ({ body: " ".repeat(8 * MiB + 1) }), tooLarge("the body", 8)],
  ["Body, chunked", () => ({ body: " ".repeat(9 * MiB), isChunked: true }), tooLarge("the body", 8)],
  ["Upload, chunked", () => ({ ...parts(1, "x".repeat(64 * MiB)), isChunked: true }), tooLarge("the body", 64), "slow"],
  ["Nesting", () => ({ body: `{"free":${nested(full / 2, "[", "", "]")}}` }), tooDeep],
  ["Nesting, in a form", () => form(`chain${".a".repeat(full / 2)}.s=x`), tooDeep],
  ["Fields, missing", () => ({ body: `{"needs":{"k":[${filling(full, "{}")}]}}` }), hundredFields, "slow"],
  ["Fields, failing", () => list("items", filling(full, "{}")), hundredFields, "slow"],
  ["Long path, missing", () => underLongKey("needs"), oneField],
  ["Long path, failing", () => underLongKey("positives"), oneField],
  ["Decoded: `{}` for 50 fields", () => list("wide", filling(full, "{}")), expands, "slow"],
  ["Decoded: the same, a key twice", () => twice(list("wide", filling(full, "{}"))), expands, "slow"],
  ["Decoded: lists of one `{}`", () => list("groups", filling(full, "[{}]")), expands, "slow"],
  ["Decoded: empty containers", () => list("hollow", filling(full, "{}")), expands, "slow"],
  ["Decoded: large defaults", () => list("distinct", filling(MiB, "{}")), expands],
  ["Decoded: maps of one struct", () => twice(list("maps", filling(full, '{"":{}}'))), expands, "slow"],
  ["Decoded: objects in `any`", () => list("free", filling(full, nested(100, '{"":', "0", "}"))), expands, "slow"],
  ["Form keys", () => form("texts&".repeat(full / 6)), tooManyKeys],
  ["Parts", () => parts(900_000), tooManyKeys, "slow"],
];

const exhausted = (what, size) => `resource_exhausted: ${tooLarge(what, size).detail}`;

/** The same for a client. */
export const refusedResponses = [
  ["Response", () => ({ rpc: "last", body: " ".repeat(65 * MiB) }), exhausted("the response", 64), "slow"],
  ["Event", () => ({ rpc: "ticks", body: `data: ${"x".repeat(17 * MiB)}` }), exhausted("an event", 16)],
  ["Event, in lines", () => ({ rpc: "ticks", body: "data:x\n".repeat(9 * MiB) }), exhausted("an event", 16), "slow"],
  [
    "Nesting, in a response",
    () => ({ rpc: "last", body: `{"other":${"[".repeat(63 * MiB)}` }),
    `internal: the response does not fit the IDL: ${tooDeep.detail}`,
    "slow",
  ],
];

const tagLast = (inner) => nested(124, '{"o":', inner, ',"field_type":"o"}');

/** A name, the request for a count, and about the highest count that is accepted. */
export const acceptedRequests = [
  ["`{}` for 50 fields", (count) => list("wide", copies(count, "{}")), 165_000],
  ["Lists of 17 such `{}`", (count) => list("groups", copies(count, `[${copies(17, "{}")}]`)), 9500],
  ["`{}` with a 1 KB default", (count) => list("stuffed", copies(count, "{}")), 125_000],
  [
    "`unique` over those",
    (count) =>
      list(
        "distinct",
        each(count, (n) => `{"n":${n}}`),
      ),
    125_000,
  ],
  ["`unique` over ints", (count) => list("ids", each(count, String)), 1_000_000],
  [
    "5,000-member enum, names",
    (count) =>
      list(
        "names",
        each(count, (n) => `"M${n % 5000}"`),
      ),
    1_000_000,
  ],
  [
    "5,000-member enum, `OneOf`",
    (count) =>
      list(
        "numbers",
        each(count, (n) => n % 5000),
      ),
    1_600_000,
  ],
  ["5,000-member enum, in a form", (count) => form(each(count, (n) => `names=${n % 5000}`, "&")), 100_000],
  ["Oneofs 124 deep, tag last", (count) => list("nests", copies(count, tagLast('{"n":1}'))), 2900],
  ["One of them, around a list", (count) => list("nests", tagLast(`{"ns":[${copies(count, "0")}]}`)), 4_000_000],
  ["Oneofs 124 deep, no tag", (count) => list("nests", copies(count, nested(124, '{"o":', '{"n":1}', "}"))), 11_000],
  ["A repeated key", (count) => ({ body: `{${copies(count, '"ids":[1]')}}` }), 800_000],
  [
    "Repeated keys, 120 deep",
    (count) => ({ body: `{"chain":${nested(120, '{"a":', `{"s":[${copies(count, '""')}]}`, ',"a":{}}')}}` }),
    2_700_000,
  ],
  ["Keys of a map", (count) => ({ body: `{"labels":{${each(count, (n) => `"k${n}":""`)}}}` }), 600_000],
  ["Empty `bytes`", (count) => list("blobs", copies(count, '""')), 2_700_000],
  ["`any`: `{}`", (count) => list("free", copies(count, "{}")), 2_700_000],
  ["`any`: arrays 100 deep", (count) => list("free", copies(count, nested(100, "[", "", "]"))), 41_000],
  ["`any`: numbers, one beyond 2^53", (count) => list("free", `${copies(count, "0")},9007199254740993`), 4_000_000],
  [
    "`any`: arrays, and such a number",
    (count) => list("free", `${copies(count, nested(100, "[", "", "]"))},9007199254740993`),
    41_000,
  ],
  ["Form: indexes", (count) => form(each(count, (n) => `items[${count - 1 - n}].n=1`, "&")), 100_000],
  ["Form: keys of a map", (count) => form(each(count, (n) => `labels[k${n}]=x`, "&")), 100_000],
  ["Form: keys 120 deep", (count) => form(each(count, () => `chain${".a".repeat(120)}.s=x`, "&")), 33_000],
  ["Parts: text", (count) => parts(count, "x", "/take"), 100_000],
  ["Parts: files", (count) => parts(count, "x".repeat(500)), 100_000],
];
