import type { Codec, Span } from "./gen/index.js";

const Words: Codec<string[]> = {
  decode(params) {
    if (params.get("words") === "unreadable") throw new Error("cannot be read");
    return params.get("words")!.split("~");
  },
  encode(words): Record<string, string> {
    if (words.some((word) => word.includes("~"))) throw new Error("a word has a tilde");
    return words.length ? { words: words.join("~") } : {};
  },
};

const Range: Codec<Span> = {
  decode: (params) => ({ from: Number(params.get("from")), to: Number(params.get("X-To")) }),
  encode: ({ from, to }) => ({ from: `${from}`, "X-To": `${to}` }),
};

export const codecs = { Words, Range };
