import { decodeUtf8, encodeUtf8 } from "./bytes.js";
import { StatusError } from "./errors.js";
import type { TextPair } from "./server-text.js";

const maxHeadSize = 65_536;

/** A header such as Content-Type: its value in lower case, and its parameters. */
export function parseMediaType(header: string): { type: string; parameters: Map<string, string> } {
  const [type = ""] = header.split(";", 1);
  const parameters = new Map<string, string>();
  for (const [, name, quoted, token] of header.matchAll(/;\s*([^\s;=]+)\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^\s;]*))/g)) {
    // Browsers do not escape the backslashes of a Windows path.
    parameters.set(name!.toLowerCase(), quoted?.replace(/\\(["\\])/g, "$1") ?? token!);
  }
  return { type: type.trim().toLowerCase(), parameters };
}

function find(bytes: Uint8Array, needle: Uint8Array, from: number): number {
  for (let at = from; (at = bytes.indexOf(needle[0]!, at)) >= 0; at++) {
    let same = 1;
    while (same < needle.length && bytes[at + same] === needle[same]) same++;
    if (same === needle.length) return at;
  }
  return -1;
}

/** `Request.formData` would read a part without a file name as text, and so spoil bytes. */
export function parseMultipart(body: Uint8Array, boundary: string | undefined): TextPair[] {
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
  const opensAtOnce = delimiter.subarray(2).every((byte, index) => body[index] === byte);
  for (let at = (opensAtOnce ? -2 : nextDelimiter(0)) + delimiter.length; body[at] !== 45;) {
    const end = nextDelimiter(at);
    // Without content, the line break before the delimiter may be the one that ends the head.
    const headEnd = find(body.subarray(0, Math.min(end + 2, at + maxHeadSize)), emptyLine, at);
    if (headEnd < 0) malformed("a part cannot be read");
    const head = decodeUtf8(body.subarray(at, headEnd)) ?? malformed("a part's name is not UTF-8");
    const { type, parameters } = parseMediaType(/^content-disposition:(.*)/im.exec(head)?.[1] ?? "");
    if (type === "form-data")
      pairs.push({ key: parameters.get("name") ?? "", value: body.subarray(headEnd + emptyLine.length, end) });
    at = end + delimiter.length;
  }
  return pairs;
}
