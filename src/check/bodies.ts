import { code } from "../diagnostics/catalogue/entry.js";
import { suggest } from "../diagnostics/suggest.js";
import type { Field, Struct } from "../model/declarations.js";
import type { BodyFormat, Operation, Route, Rpc } from "../model/service.js";
import { isFile, withoutOptional } from "../model/types.js";
import { reportInvalid, type Setting } from "./annotations.js";
import { bindParameters, checkQueryKeys } from "./bindings.js";
import type { Context } from "./context.js";
import { checkResponseFiles } from "./files.js";
import type { Signature } from "./operations.js";
import { formatPath } from "./paths.js";

/** Decides where each field of the request travels, on each route. */
export function checkRequest(
  context: Context,
  signature: Signature,
  accepts: BodyFormat | undefined,
): Pick<Rpc, "routes" | "hasFiles"> {
  const { request, annotations, definition } = signature;
  const body = annotations.get("body");
  const ignoresBody = body?.text === "-";
  const bodyField =
    body && !ignoresBody && (request || !definition.request) ? fieldNamed(context, request, body) : undefined;
  const load = (request?.fields.length ?? 0) * signature.routes.length;
  if (!context.spend("routedFields", load, definition.name.span)) return { routes: [], hasFiles: false };
  const bound = request && signature.routes.length ? bindParameters(context, request, signature.routes) : [];
  const files = request?.fields.filter(({ type }) => isFile(type)) ?? [];

  const routes = signature.routes.map(({ method, segments: written, span }, index): Route => {
    const parameters = bound[index] ?? [];
    const boundFields = new Set(parameters.map(({ field }) => field));
    const isPlain = (field: Field): boolean => field !== bodyField && !field.implicit && !boundFields.has(field);
    const plainFields = request?.fields.filter(isPlain) ?? [];
    const plainFieldsIn = body || ["GET", "HEAD", "DELETE"].includes(method) ? "query" : "body";
    if (request && plainFieldsIn === "query") checkQueryKeys(context, parameters, request.transportFields, plainFields);

    const sends = bodyField
      ? formatOfField(context, bodyField, body!, accepts)
      : plainFieldsIn === "body" && plainFields.length
        ? (accepts ?? (files.length ? "multipart" : "json"))
        : undefined;
    const stranded = files.find((file) => (bodyField ? file !== bodyField : sends !== "multipart"));
    if (bodyField && (method === "GET" || method === "HEAD"))
      reportInvalid(context, body!, `cannot go with ${method}, which has no body`);
    else if (parameters.some(({ field }) => field === bodyField))
      reportInvalid(context, body!, "names a field that is bound to a parameter");
    else if (stranded) {
      const hint = 'a file needs a multipart body on POST, PUT or PATCH, or is the whole body with body="field"';
      context.reporter.report(
        "invalid-binding",
        span,
        `the file ${code(stranded.name)} cannot travel on this route`,
        hint,
      );
    }
    const segments = written.map(({ kind, text }) => ({ kind, text }));
    return {
      method,
      path: formatPath(segments),
      segments,
      parameters,
      plainFields,
      plainFieldsIn,
      bodyField,
      ignoresBody,
      sends,
    };
  });
  return { routes, hasFiles: files.length > 0 };
}

function formatOfField(context: Context, field: Field, body: Setting, accepts: BodyFormat | undefined): Route["sends"] {
  const { kind } = withoutOptional(field.type);
  if (isFile(field.type)) {
    return kind === "file" && !accepts
      ? "file"
      : reportInvalid(
          context,
          body,
          "makes one file the whole body, with its own content type",
          "remove `body` for a multipart upload",
        );
  }
  if (!accepts || accepts === "json") return "json";
  return kind === "struct" || kind === "error"
    ? accepts
    : reportInvalid(context, body, `must name a struct to be sent as ${accepts}`);
}

function fieldNamed(context: Context, struct: Struct | undefined, setting: Setting): Field | undefined {
  if (!struct) return reportInvalid(context, setting, "names a field, but there is no struct to have it");
  const { text, span } = setting;
  const field =
    struct.fields.find(({ name }) => name === text) ?? struct.fields.find(({ wireName }) => wireName === text);
  if (field || context.damaged.has(struct)) return field;
  return context.reporter.report(
    "unknown-name",
    span,
    `field of ${code(struct.name)}`,
    text,
    suggest(text, struct.fields),
  );
}

/** Decides where each field of the response travels. */
export function checkResponse(
  context: Context,
  signature: Signature,
  status: number | undefined,
): Pick<Operation, "responseHeaders" | "responseField" | "eventId"> {
  const { response, streaming, annotations, definition } = signature;
  const struct = response?.kind === "struct" ? response.declaration : undefined;
  const setting = annotations.get("response_body");
  if (setting && streaming) reportInvalid(context, setting, "cannot go with a stream");
  const responseField =
    setting && !streaming && response?.kind !== "error" ? fieldNamed(context, struct, setting) : undefined;
  if (response && (!setting || responseField))
    checkResponseFiles(context, response, responseField, streaming, definition.response!.span);

  const fields = struct?.fields ?? [];
  const inHeaders = streaming ? [] : fields.filter((field) => field.responseHeader);
  const lost =
    responseField &&
    fields.find(
      (field) =>
        field !== responseField &&
        !field.responseHeader &&
        !field.hidden &&
        (field.required || field.type.kind === "oneof"),
    );
  if (responseField?.responseHeader) reportInvalid(context, setting!, "names a field that travels as a header");
  else if (lost) reportInvalid(context, setting!, `leaves out ${code(lost.name)}, which a client cannot do without`);

  const hasBody = response && (!struct || streaming || fields.some((field) => !field.responseHeader));
  if (hasBody && (status === 204 || status === 205))
    reportInvalid(context, annotations.get("status")!, `cannot be ${status}, which has no body for the response`);

  const [eventId, second] = streaming ? fields.filter((field) => field.isEventId) : [];
  if (second) context.reporter.report("duplicate-name", second.span, "annotation", "sse_id", eventId!.span);
  return {
    responseHeaders: inHeaders.map((field) => ({ source: "header", name: field.responseHeader!, field })),
    responseField,
    eventId,
  };
}
