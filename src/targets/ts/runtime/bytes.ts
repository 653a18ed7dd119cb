export function encodeUtf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

let strictDecoder: { decode(bytes: Uint8Array): string } | undefined;

/** Gives nothing if the bytes are not UTF-8. */
export function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return (strictDecoder ??= new TextDecoder("utf-8", { fatal: true, ignoreBOM: true })).decode(bytes);
  } catch {
    return undefined;
  }
}

/** A string with one character for each byte, as headers and base64 need. */
export function toByteString(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192) text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return text;
}

export function fromByteString(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

function joinBytes(chunks: Uint8Array[]): Uint8Array {
  if (chunks.length === 1) return chunks[0]!;
  const bytes = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}

/** A body as it arrives. A chunk of one byte takes hundreds, so they are joined in batches. */
export class Chunks {
  size = 0;
  readonly #list: Uint8Array[] = [];
  #batches = 0;

  add(chunk: Uint8Array): void {
    const list = this.#list;
    this.size += chunk.length;
    if (list.push(chunk) > this.#batches + 2048) list.push(joinBytes(list.splice(this.#batches++)));
  }

  join(): Uint8Array {
    return joinBytes(this.#list);
  }
}

/** Reads to the end, or stops at the first chunk past `limit`, so that the result is then longer than that. */
export async function readUpTo(body: ReadableStream<Uint8Array> | null, limit: number): Promise<Uint8Array> {
  const chunks = new Chunks();
  const reader = body?.getReader();
  for (let chunk; chunks.size <= limit && (chunk = (await reader?.read())?.value);) chunks.add(chunk);
  if (chunks.size > limit) reader?.cancel().catch(() => {});
  return chunks.join();
}

/** The text of a header, which stays bytes if it is not UTF-8. */
export function fromHeader(text: string): string | Uint8Array {
  if (!/[\x80-\xff]/.test(text)) return text;
  const bytes = fromByteString(text);
  return decodeUtf8(bytes) ?? bytes;
}
