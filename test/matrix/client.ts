import { createClient } from "./gen/client.js";
import * as api from "./gen/index.js";
import * as json from "./gen/models/api.codecs.js";
import { Decoder } from "./gen/runtime/decoder.js";
import { parseExactJson } from "./gen/runtime/json-exact.js";

export { createListener } from "./gen/node.js";
export { createHandler } from "./gen/server.js";
export * from "./server.js";

/** Makes a case's call, as client.go does. `types` names its request and its result. */
export async function call(
  { url, rpc, request, files, leaveAfter, cancelAfter, maxSize, types, ...step },
  fetch,
  codecs,
) {
  const { timeout, params, retries, reconnects, backoff } = step;
  let status;
  const noteStatus = (call, next) => next().finally(() => (status = call.status));
  const client = createClient({
    baseUrl: url,
    fetch,
    timeout,
    params,
    codecs,
    retries,
    reconnects,
    backoff,
    maxResponseSize: maxSize,
    maxEventSize: maxSize,
    interceptors: [noteStatus],
  });
  const decoder = new Decoder({ maxDepth: 128, maxFaults: 100, mode: "server" });
  const controller = new AbortController();
  const args = [
    ...(types.request
      ? [{ ...decoder.run(json[`decode${types.request}`], parseExactJson(request, 128)), ...uploads(files) }]
      : []),
    { signal: controller.signal },
  ];
  // JSON lacks the required files.
  if (decoder.faults.length && !files) throw decoder.error();

  const values = [];
  const add = (value) => {
    try {
      values.push((json[`encode${types.result}`] ?? JSON.stringify)(value));
    } catch {
      values.push('"unwritable"');
    }
  };
  try {
    const result = await client[rpc[0].toLowerCase() + rpc.slice(1)](...args);
    if (!result?.[Symbol.asyncIterator]) {
      if (result !== undefined && !(result instanceof File)) add(result);
      return { values: [...values, ...(await downloads(result))], status };
    }
    for await (const event of result) {
      add(event);
      if (values.length === leaveAfter) break;
      if (values.length === cancelAfter) controller.abort();
    }
    return { values, status };
  } catch (error) {
    if (!(error instanceof api.StatusError)) throw error;
    const { status, code, detail, fields, body, headers, data } = error;
    const isDeclared = error.constructor === api[`${code}Error`];
    return {
      values,
      error: {
        status,
        code,
        detail,
        fields: fields.map(({ field }) => field),
        body,
        type: headers.get("content-type") ?? "",
        declared: isDeclared ? code : null,
        data,
      },
    };
  }
}

function uploads(files = {}) {
  const fileOf = ({ name, type, content }) => new File([Buffer.from(content, "base64")], name, { type });
  return Object.fromEntries(
    Object.entries(files).map(([field, given]) => [field, given.map?.(fileOf) ?? fileOf(given)]),
  );
}

/** The JSON of the file that a result is or holds. */
function downloads(result) {
  const files = [result, ...Object.values(result ?? {})].filter((each) => each instanceof File);
  return Promise.all(
    files.map(async (file) =>
      JSON.stringify({
        name: file.name,
        type: file.type,
        content: Buffer.from(await file.arrayBuffer()).toString("base64"),
      }),
    ),
  );
}
