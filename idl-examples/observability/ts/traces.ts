import { context, propagation, SpanKind, SpanStatusCode, type Tracer } from "@opentelemetry/api";
import type { Interceptor } from "../../../generated-samples/bookshelf/ts/index.js";

/** Makes a span for each call, and sends its identity in the traceparent header. */
export function clientSpans(tracer: Tracer): Interceptor {
  return (call, next) =>
    tracer.startActiveSpan(call.name, { kind: SpanKind.CLIENT }, async (span) => {
      propagation.inject(context.active(), call.requestHeaders, { set: (to, key, value) => to.set(key, value) });
      try {
        await next();
      } catch (error) {
        span.setStatus({ code: SpanStatusCode.ERROR, message: String(error) });
        throw error;
      } finally {
        span.end();
      }
    });
}

/** Makes a span for each request, below the caller's. It is the active span while the handler runs. */
export function serverSpans(tracer: Tracer): Interceptor {
  return (call, next) => {
    const parent = propagation.extract(context.active(), Object.fromEntries(call.requestHeaders));
    return tracer.startActiveSpan(call.name || "HTTP", { kind: SpanKind.SERVER }, parent, async (span) => {
      try {
        await next();
      } catch (error) {
        if (call.status! >= 500) span.setStatus({ code: SpanStatusCode.ERROR, message: String(error) });
        throw error;
      } finally {
        span.setAttributes({ "http.route": call.route, "http.response.status_code": call.status }).end();
      }
    });
  };
}
