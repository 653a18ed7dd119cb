// The compiler's decoder marks the bytes that it cannot read. A formatter has to write them again.

type Encoding = "utf-8" | "utf-16le" | "utf-16be";

/** Over bytes read as Latin-1: a well-formed UTF-8 sequence, or else one stray byte. */
const sequenceOrStray =
  /([\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2})|[\x80-\xff]/g;
/** A stray byte becomes half a surrogate pair, as with Python's `surrogateescape`. */
const strayBase = 0xdc00;

export function encodingOf(bytes: Uint8Array): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  return bytes[0] === 0xfe && bytes[1] === 0xff ? "utf-16be" : "utf-8";
}

/** Text, with its byte-order mark, from which `encode` gives the same bytes. UTF-16 that is cut short has none. */
export function decode(bytes: Uint8Array): string | undefined {
  const [encoding, copy] = [encodingOf(bytes), Buffer.from(bytes)];
  if (encoding !== "utf-8") {
    if (copy.length % 2) return undefined;
    return (encoding === "utf-16be" ? copy.swap16() : copy).toString("utf16le");
  }
  return copy
    .toString("latin1")
    .replace(sequenceOrStray, (stray, sequence?: string) =>
      sequence ? Buffer.from(sequence, "latin1").toString() : String.fromCharCode(strayBase + stray.charCodeAt(0)),
    );
}

export function encode(text: string, encoding: Encoding): Buffer {
  if (encoding === "utf-16le") return Buffer.from(text, "utf16le");
  if (encoding === "utf-16be") return Buffer.from(text, "utf16le").swap16();
  const parts = text.split(/(\p{Cs})/u);
  return Buffer.concat(
    parts.map((part, index) => (index % 2 ? Buffer.of(part.charCodeAt(0) - strayBase) : Buffer.from(part))),
  );
}
