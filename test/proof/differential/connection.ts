import { connect } from "node:net";

export const bytesOf = (text) => Buffer.from(text).toString("latin1");

/**
 * Sends requests to a port on loopback, one at a time. `fetch` would mend or refuse much of what is to be sent, so a
 * request's parts are strings with one character for each byte, and go out as they are.
 */
export class Connection {
  #port;
  #socket;

  constructor(port) {
    this.#port = port;
  }

  async send(request) {
    const wasOpen = !!this.#socket;
    // A server may close an idle connection just as it is used again.
    const answer = (await this.#exchange(request)) ?? (wasOpen ? await this.#exchange(request) : undefined);
    return answer ?? { status: 0, head: "", body: "no answer" };
  }

  close() {
    this.#socket?.destroy();
    this.#socket = undefined;
  }

  #exchange({ method, target, headers, body }) {
    const socket = (this.#socket ??= connect({ host: "127.0.0.1", port: this.#port, noDelay: true })
      .setEncoding("latin1")
      .setTimeout(120_000, () => socket.destroy())
      .on("error", () => {}));
    return new Promise((resolve) => {
      let received = "";
      const finish = (answer) => {
        socket.off("data", onData).off("close", onClose);
        if (!answer || /^connection: close/im.test(answer.head)) this.close();
        resolve(answer);
      };
      const onClose = () => finish(parseAnswer(received, method, true));
      const onData = (chunk) => {
        const answer = parseAnswer((received += chunk), method, false);
        if (answer) finish(answer);
      };
      if (socket.destroyed) return finish(undefined);
      const lines = [["Host", "localhost"], ["Content-Length", body.length], ...headers].map(
        ([name, value]) => `${name}: ${value}\r\n`,
      );
      socket.on("data", onData).on("close", onClose);
      socket.write(`${method} ${target} HTTP/1.1\r\n${lines.join("")}\r\n${body}`, "latin1");
    });
  }
}

/** Gives nothing until the answer is whole. */
function parseAnswer(received, method, hasEnded) {
  const headEnd = received.indexOf("\r\n\r\n");
  if (headEnd < 0) return undefined;
  const [head, rest] = [received.slice(0, headEnd), received.slice(headEnd + 4)];
  const status = Number(head.slice(9, 12));
  const answer = (body) => ({ status, head, body: Buffer.from(body, "latin1").toString() });
  if (method === "HEAD" || status === 204) return answer("");
  const length = /^content-length: (\d+)/im.exec(head)?.[1];
  if (length) return rest.length < Number(length) ? undefined : answer(rest);
  if (!/^transfer-encoding: chunked/im.test(head)) return hasEnded ? answer(rest) : undefined;
  if (!rest.endsWith("0\r\n\r\n")) return undefined;
  let body = "";
  for (let at = 0, size; (size = parseInt(rest.slice(at, at + 8), 16)); at += size + 2) {
    at = rest.indexOf("\r\n", at) + 2;
    body += rest.slice(at, at + size);
  }
  return answer(body);
}
