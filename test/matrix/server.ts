import { StatusError } from "./gen/index.js";
import type { MatrixService } from "./gen/server.js";

let running = 0;

const failure = (code: string) => (code === "private" ? new Error("private text") : new StatusError(code, "as asked"));
const leaving = (signal: AbortSignal) =>
  new Promise((resolve) => (signal.aborted ? resolve(0) : signal.addEventListener("abort", resolve)));

export const service: MatrixService = {
  echo: (req) => req,
  locate: (req) => req,
  find: (req) => req,
  last: () => ({ n: 7, text: "" }),
  numbers: ({ to }) => [...Array(to).keys()],
  fail({ code }) {
    if (code) throw failure(code);
  },
  async *ticks({ to, text, fail, endless }, { signal }) {
    running++;
    try {
      for (let n = 0; n < to; n++) yield { n, text };
      if (fail) throw failure(fail);
      if (endless) await leaving(signal);
    } finally {
      running--;
    }
  },
  async hang({ signal }) {
    running++;
    await leaving(signal);
    running--;
  },
  async settle({ signal }) {
    while (running > 0 && !signal.aborted) await new Promise((resolve) => setTimeout(resolve, 5));
  },
};
