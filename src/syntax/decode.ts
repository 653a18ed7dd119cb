import type { Reporter } from "../diagnostics/reporter.js";
import { limits } from "../common/limits.js";
import { SourceFile } from "../common/source-file.js";

/** Stands for each byte that could not be decoded. Being half a surrogate pair, it is in no valid text. */
export const undecodable = "\udfff";
export const undecodablePattern = /\p{Cs}/u;
export const notUtf8 = "this text is not UTF-8: the file seems to be saved as Latin-1, GBK or another legacy encoding";

/** Decodes UTF-8, or UTF-16 with a byte-order mark. Gives nothing if the file as a whole is unreadable. */
export function decodeSource(path: string, content: string | Uint8Array, reporter: Reporter): SourceFile | undefined {
  const whole = { file: new SourceFile(path, ""), start: 0, end: 0 };
  if (content.length > limits.fileBytes) {
    return reporter.report("limit-exceeded", whole, "this file has too many bytes", limits.fileBytes);
  }
  const text = typeof content === "string" ? content : decodeBytes(content);
  if (text.slice(0, 200).split("\0").length > 2) {
    const cause = "this file has NUL bytes: it is UTF-16 without a byte-order mark, UTF-32, or not text";
    return reporter.report("invalid-encoding", whole, cause);
  }
  // CR CR LF is one line end that was converted twice.
  return new SourceFile(path, text.replace(/^\ufeff+/, "").replace(/\r\r?\n|\r/g, "\n"));
}

function decodeBytes(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return decodeAs("utf-16le", bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return decodeAs("utf-16be", bytes);
  return decodeAs("utf-8", bytes);
}

function decodeAs(encoding: string, bytes: Uint8Array): string {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder(encoding).decode(bytes).replaceAll("\ufffd", undecodable);
  }
}
