import { decodeUtf8, encodeUtf8 } from "./bytes.js";
import { StatusError } from "./errors.js";
import { fileNameOf, parseMediaType } from "./files.js";
import type { TextPair } from "./text.js";

const maxHeadSize = 65_536;

function find(bytes: Uint8Array, needle: Uint8Array, from: number): number {
  for (let at = from; (at = bytes.indexOf(needle[0]!, at)) >= 0; at++) {
    let same = 1;
    while (same < needle.length && bytes[at + same] === needle[same]) same++;
    if (same === needle.length) return at;
  }
  return -1;
}

export function tooManyKeys(limit: number): StatusError {
  return new StatusError("payload_too_large", `the form has more than ${limit} keys, which is the limit`);
}

/** `Request.formData` would read a part without a file name as text, and so spoil bytes. */
export function parseMultipart(body: Uint8Array, boundary: string | undefined, maxParts: number): TextPair[] {
  const malformed = (cause: string): never => {
    throw new StatusError("invalid_argument", `malformed multipart body: ${cause}`);
  };
  const delimiter = encodeUtf8(`\r\n--${boundary || malformed("Content-Type has no boundary")}`);
  const emptyLine = encodeUtf8("\r\n\r\n");
  /** The start of the next delimiter. Text that only begins like one is content. */
  const nextDelimiter = (from: number): number => {
    for (let at = from; (at = find(body, delimiter, at)) >= 0; at++) {
      const [a, b] = body.subarray(at + delimiter.length);
      if (a === 13 || a === 32 || a === 9 || (a === 45 && b === 45)) return at;
    }
    return malformed("it ends before its last boundary");
  };

  const pairs: TextPair[] = [];
  let count = 0;
  const opensAtOnce = delimiter.subarray(2).every((byte, index) => body[index] === byte);
  for (let at = (opensAtOnce ? -2 : nextDelimiter(0)) + delimiter.length; body[at] !== 45;) {
    if (++count > maxParts) throw tooManyKeys(maxParts);
    const end = nextDelimiter(at);
    // Without content, the line break before the delimiter may be the one that ends the head.
    const headEnd = find(body.subarray(0, Math.min(end + 2, at + maxHeadSize)), emptyLine, at);
    if (headEnd < 0) malformed("a part cannot be read");
    const head = decodeUtf8(body.subarray(at, headEnd)) ?? malformed("a part's name is not UTF-8");
    const header = (name: string): string =>
      new RegExp(`^${name}:[ \\t]*(.*)`, "im").exec(head.replace(/\r\n[ \t]+/g, " "))?.[1] ?? "";
    const disposition = header("content-disposition");
    const { type, parameters } = parseMediaType(disposition);
    // Browsers escape these in the names of parts and files.
    const key = (parameters.get("name") ?? "").replace(/%(?:22|0D|0A)/g, decodeURIComponent);
    const file = { name: fileNameOf(disposition).replaceAll("%22", '"'), type: header("content-type") };
    if (type === "form-data") pairs.push({ key, value: body.subarray(headEnd + emptyLine.length, end), file });
    at = end + delimiter.length;
  }
  return pairs;
}
