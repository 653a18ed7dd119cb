import { code } from "../diagnostics/catalogue/entry.js";
import type { Struct } from "../model/declarations.js";
import { httpMethods, type Operation, type Route } from "../model/service.js";
import { describeType, type Type } from "../model/types.js";
import type { Excerpt } from "../rules/source.js";
import * as ast from "../syntax/ast.js";
import { listOf, namedBy, readAnnotations, type Annotations } from "./annotations.js";
import { RequestBinder, type WrittenRoute } from "./bindings.js";
import { noArguments, type Context } from "./context.js";
import { checkOverlaps } from "./overlaps.js";
import { formatPath, parsePath } from "./paths.js";
import { declareStruct, resolveType } from "./type-refs.js";

/** An rpc whose types are resolved, though they may have no fields yet. */
export interface Signature {
  operation: Omit<Operation, "routes">;
  route?: WrittenRoute;
}

export function checkSignatures(context: Context, definitions: ast.Rpc[]): Signature[] {
  const seen = new Map<string, ast.Name>();
  return definitions.map((definition) => {
    const { name } = definition;
    const first = seen.get(name.text);
    if (first) context.reporter.report("duplicate-name", name.span, "rpc name", name.text, first.span);
    else seen.set(name.text, name);

    const annotations = readAnnotations(context, definition.annotations, "rpc");
    const route = routeOf(context, definition, annotations);
    const operation = {
      ...namedBy(name, definition, annotations),
      summary: annotations.get("summary")?.text ?? "",
      tags: listOf(annotations.get("tags")),
      request: requestOf(context, definition, route),
      ...responseOf(context, definition),
    };
    return { operation, route: first ? undefined : route };
  });
}

export function checkOperations(context: Context, signatures: Signature[]): Operation[] {
  checkOverlaps(
    signatures.flatMap(({ route }) => route ?? []),
    context.reporter,
  );
  const binder = new RequestBinder(context);
  return signatures.flatMap(({ operation, route: written }) => {
    if (!written) return [];
    const segments = written.segments.map(({ kind, text }) => ({ kind, text }));
    const route: Route = {
      method: written.method,
      path: formatPath(segments),
      segments,
      ...binder.bind(operation.request, written),
    };
    return [{ ...operation, routes: [route] }];
  });
}

function requestOf(context: Context, rpc: ast.Rpc, route: WrittenRoute | undefined): Struct | undefined {
  if (!rpc.request)
    return route?.segments.some(({ kind }) => kind !== "literal") ? emptyRequest(context, rpc) : undefined;
  const type = resolveType(context, rpc.request);
  if (type.kind === "struct") return type.declaration;
  if (type.kind === "error") return undefined;
  const is = type.kind === "optional" ? "nullable" : type.alias ? code(describeType(type)) : "not a struct";
  const hint = type.kind === "optional" ? "remove the `?`" : "a request is a struct; make this a field of one";
  return context.reporter.report("wrong-kind", rpc.request.span, ast.sourceOf(rpc.request.span), is, "a struct", hint);
}

/** Path parameters need a request to arrive in. */
function emptyRequest(context: Context, { name, span }: ast.Rpc): Struct {
  const definition: ast.Struct = {
    kind: "struct",
    name,
    span,
    parameters: [],
    fields: [],
    annotations: [],
    comments: [],
    damaged: false,
  };
  return Object.assign(declareStruct(context, `${name.text}Request`, { definition, arguments: noArguments }), {
    implicit: true,
  });
}

function responseOf(
  context: Context,
  { response: ref, keyword, name }: ast.Rpc,
): { response?: Type; streaming: boolean } {
  const { reporter } = context;
  if (!ref) {
    if (keyword === "sse") reporter.report("syntax", name.span, "the type of the stream's events", "none");
    return { streaming: false };
  }
  if (ref.name.text !== "stream") return { response: resolveType(context, ref), streaming: keyword === "sse" };
  const [event, extra] = ref.arguments;
  if (!event || extra) reporter.report("type-arguments", ref.span, "stream", ["T"], ref.arguments.length);
  else if (ref.optional)
    reporter.report("wrong-kind", ref.span, ast.sourceOf(ref.span), "nullable", "a stream", "remove the `?`");
  return { response: event && resolveType(context, event), streaming: true };
}

function routeOf({ reporter }: Context, rpc: ast.Rpc, annotations: Annotations): WrittenRoute | undefined {
  const route = annotations.get("route");
  let method: Excerpt | undefined = annotations.get("method");
  let path: Excerpt | undefined = annotations.get("path");
  if (route) {
    const invalid = (cause: string, hint: string): undefined =>
      reporter.report("invalid-annotation", route.span, "route", cause, hint);
    if (method ?? path) return invalid("cannot stand beside `method` or `path`", "use one form or the other");
    const [, verb, gap] = /^([^\s/]+)(\s+)\S/.exec(route.text) ?? [];
    if (!verb || !gap) return invalid("takes a method and a path", 'write route="GET /things/{id}"');
    [method, path] = [part(route, 0, verb.length), part(route, verb.length + gap.length, route.text.length)];
  }
  if (!method || !path) {
    const needsNoRoute = rpc.annotations.some(({ name }) => name.text === "grpc");
    if (rpc.damaged || annotations.damaged || needsNoRoute) return undefined;
    return reporter.report("missing-route", rpc.name.span, rpc.name.text, method ? "path" : path ? "method" : "route");
  }

  const verb = method.text.toUpperCase();
  const known = httpMethods.find((each) => each === verb);
  if (!known) {
    const hint = `the methods are ${httpMethods.join(", ")}`;
    reporter.report(
      "invalid-annotation",
      method.spanAt(0, verb.length),
      route ? "route" : "method",
      `has the unknown method ${code(verb)}`,
      hint,
    );
  }
  const segments = parsePath(path, reporter);
  return known && segments && { rpc: rpc.name.text, method: known, segments, span: path.spanAt(0, path.text.length) };
}

function part({ text, spanAt }: Excerpt, start: number, end: number): Excerpt {
  return { text: text.slice(start, end), spanAt: (from, to) => spanAt(start + from, start + to) };
}
