import { isIdentifier } from "../common/casing.js";
import { code } from "../diagnostics/catalogue/entry.js";
import type { Binding, Codec, Field, ParameterSource } from "../model/declarations.js";
import { describeType, isFile, isScalar, withoutOptional, type Type } from "../model/types.js";
import { authField, reportInvalid, type Annotations, type Setting } from "./annotations.js";
import type { Context } from "./context.js";

const sources: string[] = ["path", "query", "header", "cookie", "request"] satisfies ParameterSource[];
const httpToken = /^[\w!#$%&'*+.^`|~-]+$/;
/** The server's own business. */
const framingHeaders = /^(content-length|transfer-encoding|connection|upgrade|trailer|keep-alive)$/i;

export function isTransportField({ name, bindings }: Field): boolean {
  return name.startsWith("__") && bindings.length > 0;
}

/** Applies the annotations that say where and how a field travels. */
export function placeField(context: Context, field: Field, annotations: Annotations): void {
  if (annotations.size === 1 && annotations.has("validate")) return;
  const settings = annotations.all.filter(({ name }) => sources.includes(name));
  const codec = annotations.get("codec");
  if (codec) field.codec = codecOf(context, field, codec, settings.length);
  if (settings[1] && !codec) {
    const cause = `${code(field.name)} is bound to both a ${settings[0]!.name} and a ${settings[1].name} parameter`;
    context.reporter.report(
      "invalid-binding",
      settings[1].nameSpan,
      cause,
      "use two fields, or gather the parameters with a `codec`",
    );
  }
  field.bindings = (codec ? settings : settings.slice(0, 1)).map((setting) =>
    bindingOf(context, field, setting, !!codec),
  );

  const header = annotations.get("response_header");
  if (header) {
    field.responseHeader = bindingOf(context, field, { ...header, name: "header" }, false).name;
    if (framingHeaders.test(field.responseHeader))
      reportInvalid(context, header, `cannot be ${code(field.responseHeader)}, which the server sets`);
  }
  const id = annotations.get("sse_id");
  if (id && !["string", "int", "error"].includes(withoutOptional(field.type).kind))
    reportInvalid(context, id, "is for a string or an int");
  else if (id) field.isEventId = true;

  const tristate = annotations.get("tristate");
  if (tristate && field.type.kind !== "error") {
    if (field.type.kind !== "optional" || field.default)
      reportInvalid(context, tristate, "is for a `?` field without a default");
    else if (settings.length || header || field.hidden)
      reportInvalid(context, tristate, "is for a field in JSON, as nothing else can say null");
    else Object.assign(field, { tristate: true, whenEmpty: "omit" });
  }
  checkTransport(context, field, annotations);
}

function bindingOf({ reporter }: Context, { wireName, type }: Field, setting: Setting, hasCodec: boolean): Binding {
  const source = setting.name as ParameterSource;
  const name = setting.text || wireName;
  if (source === "request" && name !== "RemoteAddr") {
    reporter.report(
      "invalid-binding",
      setting.span,
      `the request has no ${code(name)} to bind to`,
      'write request="RemoteAddr"',
    );
  } else if ((source === "header" || source === "cookie") && !httpToken.test(name)) {
    reporter.report(
      "invalid-binding",
      setting.span,
      `${code(name)} cannot be the name of a ${source}`,
      "use letters, digits and `-`",
    );
  } else if (isFile(type) || (!hasCodec && !canTravelIn(source, type))) {
    const holds =
      source === "request" ? "a string" : `a scalar or an enum${source === "path" ? "" : ", or a list of them"}`;
    const hint = isFile(type)
      ? "a file travels in a multipart body, or as the whole body"
      : `it holds ${holds}; a \`codec\` can turn it into more`;
    reporter.report(
      "invalid-binding",
      setting.nameSpan,
      `${code(describeType(type))} cannot travel in a ${source}`,
      hint,
    );
  }
  return { source, name };
}

function canTravelIn(source: ParameterSource, declared: Type): boolean {
  const type = withoutOptional(declared);
  if (source === "request") return type.kind === "string" || type.kind === "error";
  return source === "query" || isScalar(type) || (source !== "path" && type.kind === "list" && isScalar(type.element));
}

function codecOf(context: Context, field: Field, setting: Setting, parameters: number): Codec | undefined {
  const { text: name, span } = setting;
  const type = withoutOptional(field.type);
  if (!isIdentifier(name)) return reportInvalid(context, setting, "takes the name of a function of yours");
  if (!parameters)
    return reportInvalid(
      context,
      setting,
      "needs a parameter to work on",
      "add `query`, `header`, `cookie`, `path` or `request`",
    );
  if (type.kind === "error") return undefined;
  if (!context.codecs.has(name)) context.codecs.set(name, { name, type, span });
  const codec = context.codecs.get(name)!;
  const [here, there] = [describeType(type), describeType(codec.type)];
  return here === there ? codec : context.reporter.report("function-signature", span, name, here, there, codec.span);
}

function checkTransport(context: Context, field: Field, annotations: Annotations): void {
  const auth = annotations.get("auth");
  const [binding] = field.bindings;
  if (!binding || !isTransportField(field)) {
    if (auth)
      reportInvalid(
        context,
        auth,
        binding ? "is for a field whose name starts with `__`" : "needs a `header`, `query` or `cookie` beside it",
        `write: ${authField}`,
      );
    return;
  }
  const isString = ["string", "error"].includes(withoutOptional(field.type).kind);
  if (!isString || field.codec || field.default || binding.source === "path" || annotations.has("validate")) {
    const hint = "it is a plain string, outside the path and with no default, rule or codec; its hook judges it";
    context.reporter.report(
      "invalid-binding",
      field.span,
      `${code(field.name)} cannot be a parameter for the transport alone`,
      hint,
    );
  }
  if (!auth) return;
  const scheme = (["bearer", "basic", "apikey"] as const).find((each) => each === auth.text.toLowerCase());
  if (!scheme) reportInvalid(context, auth, 'takes "bearer", "basic" or "apikey"');
  else if (binding.source === "request" || (scheme !== "apikey" && binding.source !== "header")) {
    reportInvalid(
      context,
      auth,
      `cannot be ${scheme} in a ${binding.source} parameter`,
      'write header="Authorization"',
    );
  }
  field.auth = scheme;
}
