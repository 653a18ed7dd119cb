import { decodeUtf8 } from "./bytes.js";

interface NodeBuffer extends Uint8Array {
  write(text: string): number;
  toString(encoding?: string): string;
}

/** The parts of `node:buffer` that are used. */
interface BufferModule {
  Buffer: { allocUnsafeSlow(size: number): NodeBuffer; from(source: string | Uint8Array): NodeBuffer };
  isAscii(bytes: Uint8Array): boolean;
  isUtf8(bytes: Uint8Array): boolean;
  transcode(bytes: Uint8Array, from: string, to: string): NodeBuffer;
}

/** Asked for at run time, so that a bundle for another platform need not resolve it. */
function bufferModule(): BufferModule | undefined {
  const { process } = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  return process?.getBuiltinModule?.("node:buffer") as BufferModule | undefined;
}

/** Below this size, setting up a faster way costs more than it saves. */
const largeTextSize = 4096;

/** `decodeUtf8`, but three times as fast under Node for a large text that is not ASCII. */
export function decodeBody(bytes: Uint8Array): string | undefined {
  try {
    const node = bytes.length < largeTextSize ? undefined : bufferModule();
    if (node && !node.isAscii(bytes) && node.isUtf8(bytes))
      return node.transcode(bytes, "utf8", "utf16le").toString("utf16le");
  } catch {
    // A platform that imitates Node may lack these.
  }
  return decodeUtf8(bytes);
}

const scratchSize = 524_288;
let scratch: NodeBuffer | undefined;

/** Under Node, gives the bytes of a large text. Writing them and then copying is faster than counting them first. */
export function encodeBody(text: string): string | Uint8Array {
  const node = text.length < largeTextSize ? undefined : bufferModule();
  if (!node || text.length * 3 > scratchSize) return node?.Buffer.from(text) ?? text;
  scratch ??= node.Buffer.allocUnsafeSlow(scratchSize);
  return node.Buffer.from(scratch.subarray(0, scratch.write(text)));
}
