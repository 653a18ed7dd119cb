import { code } from "../diagnostics/catalogue/entry.js";
import type { Struct } from "../model/declarations.js";
import type { Rpc } from "../model/service.js";
import { describeType, type Type } from "../model/types.js";
import * as ast from "../syntax/ast.js";
import { listOf, namedBy, readAnnotations, type Annotations } from "./annotations.js";
import type { WrittenRoute } from "./bindings.js";
import { checkRequest, checkResponse } from "./bodies.js";
import { noArguments, type Context } from "./context.js";
import type { WrittenSegment } from "./paths.js";
import { routesOf } from "./routes.js";
import { rpcSettings } from "./rpc-settings.js";
import { declareStruct, resolveType } from "./type-refs.js";

/** An rpc whose types are resolved, though they may have no fields yet. */
export interface Signature extends Pick<Rpc, "request" | "response" | "streaming"> {
  definition: ast.Rpc;
  annotations: Annotations;
  routes: WrittenRoute[];
}

export function checkSignatures(context: Context, definitions: ast.Rpc[], base: WrittenSegment[]): Signature[] {
  const seen = new Map<string, ast.Name>();
  return definitions.map((definition) => {
    const { name } = definition;
    const first = seen.get(name.text);
    if (first) context.reporter.report("duplicate-name", name.span, "rpc name", name.text, first.span);
    else seen.set(name.text, name);

    const annotations = readAnnotations(context, definition.annotations, "rpc");
    const routes = routesOf(context, definition, annotations, base);
    const request = requestOf(context, definition, routes);
    const { response, streaming } = responseOf(context, definition);
    return { definition, annotations, routes: first ? [] : routes, request, response, streaming };
  });
}

export function checkOperation(context: Context, signature: Signature): Rpc | undefined {
  const { definition, annotations, request, response, streaming } = signature;
  const grpc = annotations.has("grpc");
  if (!signature.routes.length && !grpc) return undefined;
  const { status, errors, accepts, maxBody, timeout } = rpcSettings(context, annotations);
  const { name, span, doc, deprecated } = namedBy(definition.name, definition, annotations);
  const { routes, hasFiles } = checkRequest(context, signature, accepts);
  const { responseHeaders, responseField, eventId } = checkResponse(context, signature, status);
  const [summary, tags] = [annotations.get("summary")?.text ?? "", listOf(annotations.get("tags"))];
  // Spreads took several times as long.
  return {
    name,
    span,
    doc,
    deprecated,
    summary,
    tags,
    request,
    response,
    streaming,
    grpc: grpc || undefined,
    status,
    errors,
    accepts,
    maxBody,
    timeout,
    routes,
    hasFiles,
    responseHeaders,
    responseField,
    eventId,
  };
}

function requestOf(context: Context, rpc: ast.Rpc, routes: WrittenRoute[]): Struct | undefined {
  if (!rpc.request)
    return routes.some(({ segments }) => segments.some(({ kind }) => kind !== "literal"))
      ? emptyRequest(context, rpc)
      : undefined;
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
