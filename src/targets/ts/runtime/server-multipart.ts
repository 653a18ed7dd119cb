import { decodeUtf8, fromByteString, toByteString } from "./bytes.js";
import { StatusError } from "./errors.js";
import { fileNameOf, parameterOf, parseMediaType, trimmed } from "./files.js";
import type { TextPair } from "./text.js";

const maxHeadSize = 65_536;

function malformed(cause: string): never {
  throw new StatusError("invalid_argument", `malformed multipart body: ${cause}`);
}

const endsEarly = "it ends before its last boundary";

/** Takes and refuses what Go's mime/multipart does. Its strings have one character for each byte. */
class PartReader {
  readonly #body: Uint8Array;
  readonly #boundary: string;
  #at = 0;
  /** That of the first boundary, which may be a bare line feed. */
  #lineEnd: string | undefined;

  constructor(body: Uint8Array, boundary: string) {
    this.#body = body;
    this.#boundary = `--${boundary}`;
  }

  /** Passes the next boundary, and tells whether a part follows. */
  hasPart(): boolean {
    for (;;) {
      const line = this.#line();
      const rest = line.startsWith(this.#boundary) ? line.slice(this.#boundary.length) : "?";
      const [, dashes, end] = /^(--)?[ \t]*(\r?\n|$)/.exec(rest) ?? [];
      if (dashes && (!end || end === (this.#lineEnd ?? "\r\n"))) return false;
      if (!dashes && end && end === (this.#lineEnd ??= end)) return true;
      // Only before the first boundary may there be other text.
      if (this.#lineEnd) malformed("a boundary cannot be read");
    }
  }

  /** By their names in lower case. Of a repeated header, the first counts. */
  headers(): Map<string, string> {
    const limit = this.#at + maxHeadSize;
    const lines: string[] = [];
    for (let line; (line = this.#line().replace(/\r?\n$/, ""));) {
      const isFolded = lines.length && /^[ \t]/.test(line);
      const isSound = (isFolded || /^(?! )[\w !#$%&'*+.^`|~-]+:/.test(line)) && !/[^\t -~\x80-\xff]/.test(line);
      if (!isSound || this.#at > limit) malformed("a part cannot be read");
      lines.push(isFolded ? `${lines.pop()} ${trimmed(line)}` : trimmed(line));
    }
    return new Map(
      lines.reverse().map((line) => {
        const colon = line.indexOf(":");
        return [line.slice(0, colon).toLowerCase(), line.slice(colon + 1).replace(/^[ \t]+/, "")];
      }),
    );
  }

  content(): Uint8Array {
    const [body, start, lineEnd] = [this.#body, this.#at, this.#lineEnd!];
    const delimiter = lineEnd + this.#boundary;
    // Without content, the line break before the boundary may be the one that ends the head.
    if (this.#isDelimiterAt(start, this.#boundary)) return body.subarray(start, start);
    for (let end = start; (end = body.indexOf(lineEnd.charCodeAt(0), end)) >= 0; end++) {
      if (!this.#isDelimiterAt(end, delimiter)) continue;
      this.#at = end + lineEnd.length;
      return body.subarray(start, end);
    }
    return malformed(endsEarly);
  }

  /** Text that only begins like a delimiter is content. */
  #isDelimiterAt(at: number, delimiter: string): boolean {
    for (let index = 0; index < delimiter.length; index++)
      if (this.#body[at++] !== delimiter.charCodeAt(index)) return false;
    const next = this.#body[at];
    return next === 13 || next === 10 || next === 32 || next === 9 || (next === 45 && this.#body[at + 1] === 45);
  }

  /** With its line break, unless the body ends first. */
  #line(): string {
    const start = this.#at;
    this.#at = this.#body.indexOf(10, start) + 1 || this.#body.length;
    if (this.#at === start) malformed(endsEarly);
    if (this.#at - start > maxHeadSize) malformed("a part cannot be read");
    return toByteString(this.#body.subarray(start, this.#at));
  }
}

export function tooManyKeys(limit: number): StatusError {
  return new StatusError("payload_too_large", `the form has more than ${limit} keys, which is the limit`);
}

/** `Request.formData` would read a part without a file name as text, and so spoil bytes. */
export function parseMultipart(body: Uint8Array, boundary: string | undefined, maxParts: number): TextPair[] {
  const reader = new PartReader(body, boundary || malformed("Content-Type has no boundary"));
  const pairs: TextPair[] = [];
  for (let count = 1; reader.hasPart(); count++) {
    if (count > maxParts) throw tooManyKeys(maxParts);
    const [headers, value] = [reader.headers(), reader.content()];
    const { type, parameters } = parseMediaType(headers.get("content-disposition") ?? "");
    if (type !== "form-data") continue;
    const name = decodeUtf8(fromByteString(parameterOf(parameters, "name"))) ?? malformed("a part's name is not UTF-8");
    // Browsers escape these in the names of parts and files.
    const key = name.replace(/%(?:22|0D|0A)/g, decodeURIComponent);
    const file = { name: fileNameOf(parameters).replaceAll("%22", '"'), type: headers.get("content-type") ?? "" };
    pairs.push({ key, value, file });
  }
  return pairs;
}
