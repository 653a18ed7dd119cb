// "kept" is what the original does and users rely on; "mended" is where it is wrong.
import { form, multipart } from "../lib/bodies.mjs";

const book = { title: "T", pages: 10, isbn_code: "i", genre: 1, shelf: "ESSAY", tags: ["a"], cover: "AQ==" };

export default [
  { name: "kept: a JSON round trip", send: "POST /books", body: book, is: book },
  {
    name: "kept: unset fields are left out",
    send: "POST /books",
    body: {},
    has: { title: "", pages: undefined, shelf: undefined, genre: 0 },
  },
  {
    name: "kept: rules do not run unasked",
    send: "POST /books",
    body: { title: "", pages: 5000 },
    has: { pages: 5000 },
  },
  { name: "kept: Validate passes", send: "POST /check", body: book, is: { errno: 0, errmsg: "" } },
  {
    name: "kept: Validate fails",
    send: "POST /check",
    body: { ...book, pages: 5000 },
    is: { errno: 1003, errmsg: "ESSAY" },
  },
  { name: "kept: a custom function", send: "POST /check", body: { ...book, isbn_code: "bad" }, has: { errno: 1003 } },
  {
    name: "kept: keys in any case",
    send: "POST /books",
    body: { TITLE: "T", Isbn_Code: "i" },
    has: { title: "T", isbn_code: "i" },
  },
  {
    name: "kept: JSON under another content type",
    send: "POST /books",
    body: book,
    headers: { "content-type": "text/plain" },
    is: book,
  },
  {
    name: "kept: a form with Go names",
    send: "POST /books",
    ...form("Title=T&IsbnCode=i&Tags=a&Tags=b&Pages=3"),
    has: { title: "T", isbn_code: "i", tags: ["a", "b"], pages: 3 },
  },
  { name: "kept: multipart with Go names", send: "POST /books", ...multipart(["Title", "T"]), has: { title: "T" } },
  { name: "kept: a JSON body on GET", send: "GET /search", body: { text: "x" }, is: { text: "x" } },
  {
    name: "kept: an absent oneof",
    send: "POST /notices",
    body: { n: 1 },
    has: { change: { field_type: "renamed", renamed: "" } },
  },
  {
    name: "kept: a tagged oneof among zero members",
    send: "POST /notices",
    body: { change: { field_type: "page_count", renamed: "", page_count: 5 } },
    text: /"field_type":"page_count".*"page_count":5/,
  },
  {
    name: "kept: context helpers",
    send: "GET /sample",
    headers: { "x-say": "hi" },
    status: 201,
    header: { "x-seen": /^hiGET$/, "set-cookie": /sid=1/ },
    is: {
      errno: 0,
      errmsg: "",
      data: { title: "T", isbn_code: "i", genre: 1, shelf: "ESSAY", tags: ["a"], cover: "AQ==" },
    },
  },
  { name: "kept: a nil response", send: "GET /absent", is: null },
  {
    name: "kept: a stream",
    send: "GET /notices",
    header: { "content-type": /^text\/event-stream/ },
    text: /data: ?\{"n":1,"change":\{"field_type":"renamed","renamed":"x"\}\}\n\ndata: ?\{"n":2,"change":\{"field_type":"page_count",.*"page_count":5\}\}\n\n/,
  },
  { name: "kept: a stream flushes", send: "GET /flood", leave: true, text: /data:/ },

  {
    name: "mended: a handler is not stuck when its caller leaves",
    send: "GET /open",
    after: "GET /flood",
    is: { streams: 0 },
  },
  {
    name: "mended: path, query and header values arrive",
    send: "POST /find/b1?limit=5&tag=a&tag=b",
    headers: { "x-token": "t" },
    is: { id: "b1", limit: 5, tag: ["a", "b"], token: "t" },
  },
  {
    name: "mended: a header's field is not read from the body",
    send: "POST /find/b1",
    body: { token: "t" },
    has: { token: undefined },
  },
  { name: "mended: plain fields on GET come from the query", send: "GET /search?text=x", is: { text: "x" } },
  {
    name: "mended: a form with wire names",
    send: "POST /books",
    ...form("title=T&isbn_code=i"),
    has: { title: "T", isbn_code: "i" },
  },
  {
    name: "mended: an uploaded file arrives",
    send: "POST /books",
    ...multipart(["cover", Buffer.from([1]), "c.bin", "application/octet-stream"]),
    has: { cover: "AQ==" },
  },
  { name: "mended: an empty list is not null", send: "POST /books", body: {}, has: { tags: [] } },
  {
    name: "mended: a oneof without its tag",
    send: "POST /notices",
    body: { change: { page_count: 5 } },
    has: { change: { field_type: "page_count", page_count: 5 } },
  },
  { name: "mended: a caller's mistake is 400", send: "POST /books", body: '{"pages":"x"}', fields: ["pages"] },
];
