import { decodeUtf8 } from "../../../ts/runtime/bytes.js";
import { Refusal } from "./config-faults.js";

const advice = "save it as UTF-8";

/** The text of a file in UTF-8, or in UTF-16 with a byte-order mark. */
export function decodeFile(bytes: Uint8Array, mayBeLatin1: boolean): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const start = buffer.toString("hex", 0, 4);
  if (start === "fffe0000" || start === "0000feff") throw new Refusal(`is UTF-32; ${advice}`);
  if (/^(fffe|feff)/.test(start)) {
    try {
      const littleEndian = start.startsWith("fffe") ? buffer : Buffer.from(buffer).swap16();
      return new TextDecoder("utf-16le", { fatal: true }).decode(littleEndian);
    } catch {
      throw new Refusal("is UTF-16 that is cut off or damaged");
    }
  }
  if (buffer.includes(0))
    throw new Refusal(`has NUL bytes, so it is binary, or UTF-16 without a byte-order mark; ${advice}`);
  const text = decodeUtf8(bytes);
  if (text !== undefined) return text.replace(/^\ufeff+/, "");

  const latin1 = buffer.toString("latin1");
  // ISO-8859-1 has no letters in this range, where Windows-1252 has its quotes and the euro.
  if (mayBeLatin1 && !start.startsWith("efbbbf") && !/[\x80-\x9f]/.test(latin1)) return latin1;
  const line = latin1.split("\n").findIndex((each) => decodeUtf8(Buffer.from(each, "latin1")) === undefined) + 1;
  throw new Refusal(`is not UTF-8${mayBeLatin1 ? " or ISO-8859-1" : ""}; ${advice}`, line);
}

/** Gives a function that turns an edited text of this file into bytes of the same encoding. */
export function encoderLike(bytes: Uint8Array): (text: string) => Uint8Array {
  const start = Buffer.from(bytes.subarray(0, 3)).toString("hex");
  if (start.startsWith("fffe")) return (text) => Buffer.from(`\ufeff${text}`, "utf16le");
  if (start.startsWith("feff")) return (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16();
  const encoding = decodeUtf8(bytes) === undefined ? "latin1" : "utf8";
  return (text) => Buffer.from(start === "efbbbf" ? `\ufeff${text}` : text, encoding);
}

/** Gives the line of each offset, if they are asked for in their order. */
export function lineFinder(text: string): (offset: number) => number {
  let [line, next] = [1, text.indexOf("\n")];
  return (offset) => {
    for (; next >= 0 && next < offset; next = text.indexOf("\n", next + 1)) line++;
    return line;
  };
}
