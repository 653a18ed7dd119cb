import { createClient } from "./gen/client.js";
import { StatusError } from "./gen/index.js";
import * as codecs from "./gen/models/api.codecs.js";
import { Decoder } from "./gen/runtime/decoder.js";
import { parseExactJson } from "./gen/runtime/json-exact.js";

export { createListener } from "./gen/node.js";
export { createHandler } from "./gen/server.js";
export { service } from "./server.js";

/** Makes a case's call, as client.go does. `types` names its request and its result. */
export async function call({ url, rpc, request, leaveAfter, cancelAfter, timeout, maxSize, types }, fetch) {
  const client = createClient({ baseUrl: url, fetch, timeout, maxResponseSize: maxSize, maxEventSize: maxSize });
  const decoder = new Decoder({ maxDepth: 128, maxFaults: 100, mode: "server" });
  const controller = new AbortController();
  const args = [
    ...(types.request ? [decoder.run(codecs[`decode${types.request}`], parseExactJson(request, 128))] : []),
    { signal: controller.signal },
  ];
  if (decoder.faults.length) throw decoder.error();

  const values = [];
  const add = (value) => {
    try {
      values.push((codecs[`encode${types.result}`] ?? JSON.stringify)(value));
    } catch {
      values.push('"unwritable"');
    }
  };
  try {
    const result = await client[rpc[0].toLowerCase() + rpc.slice(1)](...args);
    if (!result?.[Symbol.asyncIterator]) {
      if (result !== undefined) add(result);
      return { values };
    }
    for await (const event of result) {
      add(event);
      if (values.length === leaveAfter) break;
      if (values.length === cancelAfter) controller.abort();
    }
    return { values };
  } catch (error) {
    if (!(error instanceof StatusError)) throw error;
    const { status, code, detail, fields, body, headers } = error;
    return {
      values,
      error: {
        status,
        code,
        detail,
        fields: fields.map(({ field }) => field),
        body,
        type: headers.get("content-type") ?? "",
      },
    };
  }
}
