import { OutOfStockError, StatusError, type BuyReq, type ResumeReq, type Upload } from "./gen/index.js";

export const options = {
  params: {
    __auth(token: string) {
      if (token !== "good") throw new StatusError("permission_denied", "not you");
    },
  },
};

export const handlers = {
  version: async () => ({ etag: '"v1"', n: 1 }),
  send: async ({ title, cover, pages }: Upload) => ({
    title,
    name: cover.name,
    contentType: cover.type,
    size: cover.size,
    pages: pages.length,
  }),
  async buy({ sku }: BuyReq) {
    throw new OutOfStockError({ sku });
  },
  slow: ({ signal }: { signal: AbortSignal }) =>
    new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason))),
  async *steps({ last = 0 }: ResumeReq) {
    for (let n = last + 1; n <= 3; n++) yield { n };
  },
};
