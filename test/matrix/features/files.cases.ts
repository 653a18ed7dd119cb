import { reply } from "../shorthand.js";

const unknown = "application/octet-stream";
const file = (name, content = "text", type = "text/plain") => ({
  name,
  type,
  content: Buffer.from(content).toString("base64"),
});
const lineOf = ({ name, type, content }) =>
  [name, type || unknown, Buffer.from(content, "base64").length, content].join("|");
const everyByte = file(
  "all.bin",
  Array.from({ length: 256 }, (_, byte) => byte),
  "image/png",
);
const large = file("large.bin", Buffer.alloc(2 ** 21 + 1, "\r\n--x"), unknown);
const names = ["封面 😀.png", 'say "hi".txt', "\"é\"; x='1' (*).txt", "100% a+b%20.txt", "a;b, c=d.txt", " a .txt "];
const tooLarge = { status: 413, code: "payload_too_large" };

const upload = (name, files, received = Object.values(files).flat()) => ({
  name: `upload: ${name}`,
  rpc: "Send",
  request: { title: "T" },
  files,
  values: [[files.back ? "T with a back" : "T", ...received.map(lineOf)]],
});
const raw = (name, content) => ({ ...upload(`as the whole body, ${name}`, { content }), rpc: "SendRaw" });
const download = (name, wanted) => ({
  name: `download: ${name}`,
  rpc: "Download",
  request: { ...wanted, contentType: wanted.type },
  values: [{ ...wanted, type: wanted.type || unknown }],
});
const named = (disposition, name) => ({
  name: `download: the name in ${disposition}`,
  rpc: "Download",
  answer: reply(200, { "content-disposition": Buffer.from(disposition).toString("latin1") }, Buffer.from("x")),
  values: [{ name }],
});

export const cases = [
  upload("one", { cover: everyByte }),
  upload("an optional one and a list", { cover: file("a"), back: file("b"), pages: [file("2"), everyByte, file("2")] }),
  upload("empty, and without a type", { cover: file("a", "", ""), back: file("b", "") }),
  upload("larger than is kept in memory", { cover: large, pages: [file("after")] }),
  upload("a name loses its folders", { cover: file("../a/b.txt"), pages: [file("C:\\a\\c.txt")] }, [
    file("b.txt"),
    file("c.txt"),
  ]),
  upload("a line break in a name stays escaped", { cover: file("a\r\nb") }, [file("a%0D%0Ab")]),
  upload("without a name", { cover: file("") }, [file("blob")]),
  { ...upload("over max_body", { cover: file("a", "x".repeat(2000)) }), rpc: "SendSmall", values: [], error: tooLarge },
  { ...upload("over the server's limit", { cover: large, back: large }), values: [], error: tooLarge },
  raw("every byte", everyByte),
  raw("empty", file("a", "", "")),
  raw("JSON", file("a.json", "{", "application/json")),
  raw("large", large),

  download("a line break in a name", file("a\r\nb")),
  download("every byte", everyByte),
  download("empty, without a name or a type", file("", "", "")),
  download("JSON", file("a.json", "{", "application/json")),
  {
    ...download("large", large),
    request: { name: "a", content: "YWJj", times: 2 ** 20 },
    values: [{ content: "YWJj".repeat(2 ** 20) }],
  },
  { ...download("as a field, beside a header", everyByte), rpc: "Fetch", values: [{ etag: "v1" }, everyByte] },

  ...names.flatMap((name) => {
    const shown = `named ${JSON.stringify(name)}`;
    return [upload(shown, { cover: file(name) }), raw(shown, file(name)), download(shown, file(name))];
  }),
];

export const scriptedCases = [
  named("attachment; filename=my notes.txt ; size=1", "my notes.txt"),
  named("inline", ""),
  named("attachment; filename=a.txt", "a.txt"),
  named('attachment; FILENAME="雪.txt"', "雪.txt"),
  named("attachment; filename=\"a.txt\"; filename*=UTF-8''%E9%9B%AA.txt", "雪.txt"),
  named("attachment; filename*=UTF-8''%E9%; filename=a.txt", "a.txt"),
  named('attachment; filename="../../a.txt"', "a.txt"),
  named("attachment; filename*=utf-8''..%5C..", ""),
  named("attachment; filename=雪.txt", "雪.txt"),
  named("attachment; filename=a[1].txt;", "a[1].txt"),
  {
    name: "download: without a type",
    rpc: "Download",
    answer: reply(200, {}, "x"),
    values: [{ name: "", type: unknown, content: "eA==" }],
  },
  {
    name: "download: a failure is no file",
    rpc: "Download",
    answer: reply(404, {}, "gone"),
    error: { status: 404, body: "gone" },
  },
];
