import { Counter, Histogram, type Registry } from "prom-client";
import type { Interceptor } from "../../../generated-samples/bookshelf/ts/index.js";

/** Counts and times a server's requests. Its labels come from the IDL, so callers cannot add to their values. */
export function metrics(registry: Registry): Interceptor {
  const requests = new Counter({
    name: "http_requests_total",
    help: "Requests that have ended.",
    labelNames: ["method", "route", "status"],
    registers: [registry],
  });
  const seconds = new Histogram({
    name: "http_request_duration_seconds",
    help: "How long requests took.",
    labelNames: ["method", "route"],
    registers: [registry],
  });
  return async (call, next) => {
    const labels = { method: call.method, route: call.route };
    const stop = seconds.startTimer(labels);
    try {
      await next();
    } finally {
      requests.inc({ ...labels, status: String(call.status) });
      stop();
    }
  };
}
