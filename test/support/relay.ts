import { once } from "node:events";
import { request } from "node:http";
import { buffer } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { listen } from "./tools.js";

/**
 * Serves one test, and records each request in `sent`. `answerOf(attempt)` may give a function that writes the response;
 * its second argument fetches the answer of the server at `target`. Without a function, that answer is passed on.
 */
export async function relay(target, answerOf) {
  const sent = [];
  const { url, close } = await listen(async (req, res) => {
    const { method, headers } = req;
    const body = await buffer(req);
    const answer = answerOf(sent.length) ?? passOn;
    sent.push({ line: `${method} ${req.url}`, headers, body: body.toString(), at: performance.now() });
    await answer(
      res,
      async () => (await once(request(target + req.url, { method, headers }).end(body), "response"))[0],
    );
  });
  onTestFinished(close);
  return { url, sent };
}

async function passOn(res, forward) {
  const answer = await forward();
  answer.pipe(res.writeHead(answer.statusCode, answer.headers));
}
