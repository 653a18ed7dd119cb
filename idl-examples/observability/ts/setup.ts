import type { RequestListener } from "node:http";
import type { Tracer } from "@opentelemetry/api";
import { Registry } from "prom-client";
import { createClient, type BookshelfClient } from "../../../generated-samples/bookshelf/ts/client.js";
import type { Interceptor } from "../../../generated-samples/bookshelf/ts/index.js";
import { createListener } from "../../../generated-samples/bookshelf/ts/node.js";
import type { BookshelfService } from "../../../generated-samples/bookshelf/ts/server.js";
import { metrics } from "./metrics.js";
import { clientSpans, serverSpans } from "./traces.js";

/** Serves the API, and its metrics at /metrics. The other interceptors are measured with the handler. */
export function observedListener(service: BookshelfService, tracer: Tracer, ...others: Interceptor[]): RequestListener {
  const registry = new Registry();
  const api = createListener(service, { interceptors: [metrics(registry), serverSpans(tracer), ...others] });
  return async (request, response) => {
    if (request.url !== "/metrics") api(request, response);
    else response.setHeader("content-type", registry.contentType).end(await registry.metrics());
  };
}

/** Makes a client whose calls are traced. */
export function tracedClient(baseUrl: string, tracer: Tracer): BookshelfClient {
  return createClient({ baseUrl, interceptors: [clientSpans(tracer)] });
}
