// Requests for wire.idl on which the servers once differed. Each is due a `status`, failing `fields`, or the values in `has`.
const typed = (...types) => types.map((type) => ["Content-Type", type]);
const formType = typed("application/x-www-form-urlencoded");
const partsType = typed("multipart/form-data; boundary=XyZ");
const part = (parameters, content) => `--XyZ\r\nContent-Disposition: form-data; ${parameters}\r\n\r\n${content}\r\n`;
const parts = (...all) => ({ headers: partsType, body: `${all.join("")}--XyZ--` });
const note = part("name=text", "a");
const upload = (parameters, name) => ({
  send: "POST /uploads",
  ...parts(part(`name=cover; ${parameters}`, "a")),
  has: { files: [name, "application/octet-stream", "61"] },
});
const damaged = (body) => ({ send: "POST /scalars", headers: partsType, body, fields: [] });
const signedIn = (...headers) => ({
  send: "GET /headers",
  headers: [["Authorization", "Bearer a"], ["X-Token", "a"], ...headers],
});
const inDialect2 = (target, due) => ({ dialect: 2, send: `GET ${target}`, ...due });
const removal = (query, body, due) => ({ send: `DELETE /mixed/1?sure=1&${query}`, body, ...due });

export const found = {
  "a repeated content type": {
    send: "POST /scalars",
    headers: typed("application/json", "application/json"),
    body: "{}",
  },
  "a content type that is no token": { send: "POST /scalars", headers: typed("a/\xe9+json"), body: "{}" },
  "a charset beside a broken parameter": {
    send: "POST /scalars",
    headers: typed("application/json; a; charset=latin1"),
    body: "{}",
    status: 415,
  },
  "broken JSON as a form": { send: "POST /scalars", headers: formType, body: "{\xff", status: 415 },
  "a blank body that lacks fields": { send: "POST /json", body: " ", fields: ["count", "id"] },

  "parts with bare line feeds": {
    send: "POST /scalars",
    headers: partsType,
    body: `${note}--XyZ--\r\n`.replaceAll("\r", ""),
    has: { text: "a" },
  },
  "text after a boundary": damaged(`${note}--XyZ a\r\n\r\n\r\n--XyZ--`),
  "text after the last boundary": damaged(`${note}--XyZ--a`),
  "a part's header without a colon": damaged("--XyZ\r\nC\r\n\r\n--XyZ--"),
  "a last boundary inside a part's header": damaged("--XyZ\r\nA: b--XyZ--\r\n"),
  "a line separator in a part's name": {
    send: "POST /containers",
    ...parts(part('name="labels[\xe2\x80\xa8]"', "a")),
    has: { labels: { "\u2028": "a" } },
  },
  "a part's name without the quotes it needs": {
    send: "POST /containers",
    ...parts(part("name=tags[0]", "a")),
    has: { tags: ["a"] },
  },
  "a file name that is not UTF-8": upload('filename="a\xff\xfeb"', "a\ufffdb"),
  "a file name in pieces": upload("filename*0*=utf-8''%C3; filename*1*=%A9; filename*2=\".txt\"", "é.txt"),
  "a file name with escaped punctuation": upload('filename="c:\\dir\\a\\(1\\).txt"', "a(1).txt"),
  "a charset and an encoding, each repeated": {
    send: "POST /scalars",
    headers: [
      ...typed("application/json; charset=utf-8", "application/json"),
      ...Array(2).fill(["Content-Encoding", "identity"]),
    ],
    body: "{}",
  },
  "an empty extended file name": upload("filename=b; filename*=UTF-8''", "b"),
  "an empty file for a number": {
    send: "POST /scalars",
    ...parts(part("name=whole; filename=a", "")),
    has: { whole: 0 },
  },
  "raw bytes beside an empty part": {
    send: "POST /scalars",
    ...parts(part("name=raw", ""), part("name=raw", "abcd")),
    has: { raw: "YWJjZA==" },
  },

  "bytes in a header that is not UTF-8": { ...signedIn(["X-Raw", "\xdf"]), fields: ["X-Raw"] },
  "a list in a header that is not UTF-8": { ...signedIn(["X-Word", "a, \xff"]), fields: ["X-Word[1]"] },
  "a cookie's name after a no-break space": { ...signedIn(["Cookie", "\xa0visits=2"]), has: { visits: 1 } },
  "a scheme that is not UTF-8": {
    send: "GET /headers",
    headers: [["Authorization", "B\xff a"]],
    fields: ["Authorization"],
  },

  "an empty query beside a struct in the body": removal("point", '{"point":{"x":4}}', {
    has: { point: { x: 4, y: 1 } },
  }),
  "a query that wins over a wrong type": removal("reason=", '{"reason":1}', { has: { reason: "" } }),
  "a query that wins over a whole struct in a form": removal("point.y=2", "point.x=4", {
    headers: formType,
    has: { point: { x: 0, y: 2 } },
  }),
  "a member with only unknown keys": { send: "DELETE /mixed/1?sure=1&shape.strict.z=1", fields: ["shape.strict"] },

  "a repeated key in JSON text": inDialect2('/nested?point={"x":"a","x":2}', { has: { point: { x: 2, y: 1 } } }),
  "JSON text that is cut short": inDialect2('/nested?point={"x":', { fields: [] }),
  "JSON text as an element in a part": {
    dialect: 2,
    send: "POST /containers",
    ...parts(part("name=grid", "[1]")),
    has: { grid: [[1]] },
  },
  "an enum's number in quotes": inDialect2('/enums?level="2"', { fields: ["level"] }),
  "an enum's name with one quote": inDialect2('/enums?color="RED', { fields: ["color"] }),

  "a character of which half is escaped": { send: "POST /scalars", headers: formType, body: "a=%c5\xa5", fields: [] },
  "an unknown key at the limit of nesting, in a body that is a field": {
    send: "POST /whole/struct",
    body: `{"x":${"[".repeat(127)}${"]".repeat(127)}}`,
    fields: [],
  },

  "a float32 halfway between two decimals": { send: "GET /widths?f32=1703076.25", has: { f32: 1703076.2 } },
  "a float32 that is a power of two": { send: `GET /widths?f32=${2 ** -96}`, has: { f32: 1.2621775e-29 } },
  "the least float32 without an exponent": { send: "GET /widths?f32=0.000001" },
};
