import { code } from "../diagnostics/catalogue/entry.js";
import { httpMethods } from "../model/service.js";
import type { Excerpt } from "../rules/source.js";
import type * as ast from "../syntax/ast.js";
import { reportInvalid, type Annotations, type Setting } from "./annotations.js";
import type { WrittenRoute } from "./bindings.js";
import type { Context } from "./context.js";
import { parsePath, type WrittenSegment } from "./paths.js";

/** An rpc's routes, below the service's base path. There are none if one has a fault. */
export function routesOf(
  context: Context,
  rpc: ast.Rpc,
  annotations: Annotations,
  base: WrittenSegment[],
): WrittenRoute[] {
  const { reporter } = context;
  const [method, path, grpc] = [annotations.get("method"), annotations.get("path"), annotations.get("grpc")];
  const written = annotations.all.filter(({ name }) => name === "route");
  if (written[0] && (method ?? path))
    return (
      reportInvalid(context, written[0], "cannot stand beside `method` or `path`", "use one form or the other") ?? []
    );
  if (!written.length && !(method && path)) {
    const isExplained = rpc.damaged || annotations.damaged || (grpc && !method && !path);
    if (!isExplained)
      reporter.report("missing-route", rpc.name.span, rpc.name.text, method ? "path" : path ? "method" : "route");
    return [];
  }

  const routes = (method && path ? [{ method, path }] : written.map((route) => split(context, route))).map((parts) => {
    if (!parts) return undefined;
    const verb = httpMethods.find((each) => each === parts.method.text.toUpperCase());
    if (!verb)
      reportInvalid(
        context,
        parts.method,
        `has the unknown method ${code(parts.method.text)}`,
        `the methods are ${httpMethods.join(", ")}`,
      );
    const segments = parsePath(parts.path, reporter);
    return (
      verb &&
      segments && {
        rpc: rpc.name.text,
        method: verb,
        segments: [...base, ...segments],
        span: parts.path.spanAt(0, parts.path.text.length),
      }
    );
  });
  return routes.every((route) => route !== undefined) ? routes : [];
}

function split(context: Context, route: Setting): { method: Setting; path: Excerpt } | undefined {
  const [, verb, gap] = /^([^\s/]+)(\s+)\S/.exec(route.text) ?? [];
  if (!verb || !gap)
    return reportInvalid(context, route, "takes a method and a path", 'write route="GET /things/{id}"');
  const start = verb.length + gap.length;
  return {
    method: { ...route, text: verb, span: route.spanAt(0, verb.length) },
    path: { text: route.text.slice(start), spanAt: (from, to) => route.spanAt(start + from, start + to) },
  };
}
