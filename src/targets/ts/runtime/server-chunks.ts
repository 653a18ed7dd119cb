import { joinBytes } from "./bytes.js";

const batchLength = 2048;

/** A body as it arrives. A chunk of one byte takes hundreds, so they are joined in batches. */
export class Chunks {
  size = 0;
  readonly #list: Uint8Array[] = [];
  #batches = 0;
  #batchedSize = 0;

  add(chunk: Uint8Array): void {
    this.size += chunk.length;
    if (this.#list.push(chunk) < this.#batches + batchLength) return;
    this.#list.push(joinBytes(this.#list.splice(this.#batches++), this.size - this.#batchedSize));
    this.#batchedSize = this.size;
  }

  join(): Uint8Array {
    return joinBytes(this.#list, this.size);
  }
}

/** Gives nothing for a body that is larger than `limit`. */
export async function readChunks(
  body: ReadableStream<Uint8Array> | null,
  limit: number,
): Promise<Uint8Array | undefined> {
  const chunks = new Chunks();
  const reader = body?.getReader();
  for (let chunk; chunks.size <= limit && (chunk = (await reader?.read())?.value);) chunks.add(chunk);
  if (chunks.size <= limit) return chunks.join();
  reader?.cancel().catch(() => {});
  return undefined;
}
