import { dispositionOf, unknownType } from "./files.js";
import { addHeaders, headerValue, type Params } from "./params.js";
import type { Exchange } from "./server-exchange.js";
import type { Maybe } from "./writers.js";

/** How an rpc's response leaves. */
export interface ResponseForm {
  status?: number;
  /** Gives JSON or a file. Absent for an rpc without a response. */
  encode?: (response: never) => Maybe<string | File>;
  /** Adds the fields that travel as headers, or an event's id. */
  head?: (response: never, header: Params) => void;
  /** The body may be null. */
  nullable?: boolean;
}

export function usualStatus({ status, encode }: ResponseForm): number {
  return status ?? (encode ? 200 : 204);
}

function encode(rpc: ResponseForm, response: unknown): string | File {
  const body = rpc.encode!(response as never) ?? "null";
  if (body === "null" && !rpc.nullable) throw new TypeError("the handler gave no response");
  return body;
}

export function formatEvent(rpc: ResponseForm, event: unknown): string {
  const data = `data: ${encode(rpc, event) as string}\n\n`;
  if (!rpc.head) return data;
  const header: Params = [];
  rpc.head(event as never, header);
  const id = header[0]?.[1];
  // The id comes back in a header.
  return id && headerValue("the id of an event", id) ? `id: ${id}\n${data}` : data;
}

/** Gives a promise only for a file. */
export function respond(rpc: ResponseForm, exchange: Exchange): Promise<void> | void {
  const { transport, response } = exchange;
  const status = exchange.statusOr(usualStatus(rpc));
  const body = rpc.encode && status !== 204 && status !== 205 && status !== 304 ? encode(rpc, response) : undefined;
  if (rpc.head && response) {
    const header: Params = [];
    rpc.head(response as never, header);
    addHeaders(exchange.responseHeaders, header);
  }
  if (typeof body !== "object")
    return transport.send(status, exchange.headersWith(body ? [["content-type", "application/json"]] : []), body);
  const headers = exchange.headersWith(
    [["content-disposition", dispositionOf(body)]],
    [
      ["content-type", body.type || unknownType],
      ["content-length", `${body.size}`],
      ["x-content-type-options", "nosniff"],
    ],
  );
  return transport.sendFile(status, headers, body).catch((error: unknown) => {
    exchange.isAnswered = true;
    throw error;
  });
}
