export interface Unescaped {
  value: string;
  /** For each UTF-16 unit of the value, and for its end, the offset in the escaped text. Absent if they are equal. */
  offsets?: number[];
  /** The first escape that Go does not have, or that does not give UTF-8. */
  fault?: { start: number; end: number };
}

const simple: Record<string, string> = {
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
  "\\": "\\",
  '"': '"',
};
const byteEscape = /\\x[0-9a-fA-F]{2}|\\[0-3][0-7]{2}/g;
const piece = new RegExp(`(?:${byteEscape.source})+|\\\\u[0-9a-fA-F]{4}|\\\\U[0-9a-fA-F]{8}|\\\\?[^]`, "gu");

/** Resolves Go's escapes in the text between a string's quotes. */
export function unescapeString(text: string): Unescaped {
  if (!text.includes("\\")) return { value: text };
  const result: Unescaped & { offsets: number[] } = { value: "", offsets: [] };
  for (const { 0: written, index } of text.matchAll(piece)) {
    const meant = written.startsWith("\\") ? meaningOf(written) : written;
    if (meant === undefined) result.fault ??= { start: index, end: index + written.length };
    result.value += meant ?? written;
    while (result.offsets.length < result.value.length) result.offsets.push(index);
  }
  result.offsets.push(text.length);
  return result;
}

function meaningOf(escape: string): string | undefined {
  if (escape.length <= 3) return simple[escape.slice(1)];
  if (escape[1] === "u" || escape[1] === "U") {
    const code = parseInt(escape.slice(2), 16);
    return code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) ? undefined : String.fromCodePoint(code);
  }
  const bytes = Array.from(escape.matchAll(byteEscape), ([byte]) =>
    byte[1] === "x" ? parseInt(byte.slice(2), 16) : parseInt(byte.slice(1), 8),
  );
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(new Uint8Array(bytes));
  } catch {
    return undefined;
  }
}

/** Whether a text stands for itself between double quotes, in any target. Nearly every name does. */
export function needsNoEscape(text: string): boolean {
  return /^[ !#-[\]-~]*$/.test(text);
}
