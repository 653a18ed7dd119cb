import { encodeUtf8 } from "./bytes.js";
import { StatusError } from "./errors.js";
import { Chunks } from "./server-chunks.js";
import { encodeBody } from "./server-text.js";
import type { HeaderList, ParsedBody, StreamSink, Transport } from "./server-transport.js";
import type { Server } from "./server.js";

/** The parts of Node's IncomingMessage that are used. Naming them here keeps Node's types out of a browser's build. */
export interface NodeRequest {
  method?: string | undefined;
  url?: string | undefined;
  rawHeaders: string[];
  readableEnded: boolean;
  socket: { remoteAddress?: string | undefined; remotePort?: number | undefined };
  /** Where Express's parsers leave what they have read. */
  body?: unknown;
  on(event: string, listener: (chunk: Uint8Array) => void): unknown;
  destroy(): unknown;
}

/** The parts of Node's ServerResponse that are used. */
export interface NodeResponse {
  writableFinished: boolean;
  destroyed: boolean;
  writeHead(status: number, headers: Record<string, string | string[]>): unknown;
  write(chunk: string | Uint8Array): boolean;
  end(): unknown;
  end(body: Uint8Array | string | undefined, encoding: "latin1"): unknown;
  once(event: string, listener: () => void): unknown;
  destroy(): unknown;
  /** Added by compression middleware, which holds text back until it is called. */
  flush?: () => void;
}

export type NodeListener = (request: NodeRequest, response: NodeResponse) => void;

export function nodeListenerOf(server: Server): NodeListener {
  return (request, response) => void server.handle(new NodeTransport(request, response));
}

/** For how long the rest of a refused body is read, so that its sender still gets the answer. */
const lingerTime = 5000;

class NodeTransport implements Transport {
  readonly method: string;
  readonly target: string;
  readonly #request: NodeRequest;
  readonly #response: NodeResponse;

  constructor(request: NodeRequest, response: NodeResponse) {
    const { method = "GET", url = "/" } = request;
    this.method = method;
    this.target = url.startsWith("/") ? url : url.replace(/^\w+:\/\/[^/?]*/, "");
    this.#request = request;
    this.#response = response;
  }

  /** `request.headers` drops the repeats of some headers. */
  header(name: string): string | undefined {
    const raw = this.#request.rawHeaders;
    let joined: string | undefined;
    for (let at = 0; at < raw.length; at += 2) {
      if (raw[at]!.length !== name.length || raw[at]!.toLowerCase() !== name) continue;
      joined = joined === undefined ? raw[at + 1] : `${joined}${name === "cookie" ? ";" : ","} ${raw[at + 1]}`;
    }
    return joined;
  }

  headers(): Headers {
    const headers = new Headers();
    const raw = this.#request.rawHeaders;
    // HTTP/2's pseudo-headers are no valid names.
    for (let at = 0; at < raw.length; at += 2) if (!raw[at]!.startsWith(":")) headers.append(raw[at]!, raw[at + 1]!);
    return headers;
  }

  /** As Go spells it. */
  remoteAddress(): string | undefined {
    const { remoteAddress, remotePort } = this.#request.socket;
    const host = remoteAddress?.replace(/^::ffff:(?=\d+\.)/, "");
    return host && `${host.includes(":") ? `[${host}]` : host}:${remotePort}`;
  }

  readBody(limit: number): Promise<Uint8Array | ParsedBody | undefined> {
    const request = this.#request;
    return new Promise((resolve, reject) => {
      const announced = Number(this.header("content-length") ?? 0);
      if (request.readableEnded) return resolve(announced > limit ? undefined : this.#bodyReadEarlier(announced));
      let chunks: Chunks | undefined = new Chunks();
      let linger: ReturnType<typeof setTimeout> | undefined;
      const refuse = (): void => {
        chunks = undefined;
        linger = setTimeout(() => request.destroy(), lingerTime);
        (linger as unknown as { unref(): void }).unref();
        resolve(undefined);
      };
      if (announced > limit) refuse();
      request.on("data", (chunk) => {
        chunks?.add(chunk);
        if (chunks && chunks.size > limit) refuse();
      });
      request.on("end", () => (chunks ? resolve(chunks.join()) : clearTimeout(linger)));
      request.on("error", (cause) =>
        reject(new StatusError("invalid_argument", "the body could not be read to its end", { cause })),
      );
    });
  }

  #bodyReadEarlier(announced: number): Uint8Array | ParsedBody {
    const { body } = this.#request;
    if (body instanceof Uint8Array) return body;
    if (body !== undefined) return typeof body === "string" ? encodeUtf8(body) : { parsed: body };
    if (announced || this.header("transfer-encoding"))
      throw new TypeError("the request's body has already been read, and is not in req.body");
    return new Uint8Array();
  }

  onLeave(listener: () => void): void {
    const response = this.#response;
    const check = (): void => void (response.writableFinished || listener());
    if (response.destroyed) check();
    else response.once("close", check);
  }

  send(status: number, headers: HeaderList, body?: string): void {
    const { Buffer } = node();
    let content = body === undefined ? undefined : encodeBody(body);
    // Node sends the headers in the encoding of a string that follows them, and only Latin-1 keeps their bytes.
    if (typeof content === "string" && Buffer.byteLength(content) > content.length) content = Buffer.from(content);
    const byName = headersByName(headers);
    if (content !== undefined) byName["content-length"] = `${content.length}`;
    this.#response.writeHead(status, byName);
    this.#response.end(content, "latin1");
  }

  async sendFile(status: number, headers: HeaderList, file: File): Promise<void> {
    const response = this.#response;
    const reader = (file.stream() as ReadableStream<Uint8Array>).getReader();
    let wake = (): void => {};
    response.once("close", () => wake());
    response.writeHead(status, headersByName(headers));
    try {
      for (let chunk; this.method !== "HEAD" && !response.destroyed && (chunk = (await reader.read()).value);) {
        if (!response.write(chunk) && !response.destroyed)
          await new Promise<void>((resolve) => response.once("drain", (wake = resolve)));
      }
      response.end();
    } catch (error) {
      // Only a cut connection tells the caller that the file is not whole.
      response.destroy();
      throw error;
    } finally {
      reader.cancel().catch(() => {});
    }
  }

  open(status: number, headers: HeaderList): StreamSink {
    this.#response.writeHead(status, headersByName(headers));
    return sinkOf(this.#response);
  }
}

const maxPendingSize = 16_384;

/** Node holds writes back until its next tick in any case. Joining them until then saves a chunk for each. */
function sinkOf(response: NodeResponse): StreamSink {
  let pending = "";
  let drained: Promise<void> | undefined;
  const flush = (): void => {
    if (!pending) return;
    if (!response.write(pending))
      drained ??= new Promise((resolve) => response.once("drain", () => resolve((drained = undefined))));
    pending = "";
    response.flush?.();
  };
  return {
    write(text) {
      if (!pending) node().process.nextTick(flush);
      if ((pending += text).length >= maxPendingSize) flush();
      return !drained;
    },
    drained: () => drained ?? Promise.resolve(),
    end() {
      flush();
      response.end();
    },
    destroy: () => void response.destroy(),
  };
}

function headersByName(headers: HeaderList): Record<string, string | string[]> {
  const byName: Record<string, string | string[]> = {};
  for (const [name, value] of headers)
    byName[name] = Object.hasOwn(byName, name) ? [byName[name]!, value].flat() : value;
  return byName;
}

interface NodeGlobals {
  Buffer: { byteLength(text: string): number; from(text: string): Uint8Array };
  process: { nextTick(then: () => void): void };
}

/** Where Node's types are absent, `globalThis` has none of these. */
function node(): NodeGlobals {
  const scope: unknown = globalThis;
  return scope as NodeGlobals;
}
