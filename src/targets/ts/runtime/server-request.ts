import { decodeUtf8, fromByteString, toByteString } from "./bytes.js";
import { hasDotSegment } from "./call.js";
import type { DecodeSettings, Read } from "./decoder.js";
import { invalidFields, StatusError } from "./errors.js";
import { checkDepth, parseExactJson } from "./json-exact.js";
import { RequestDecoder, type Param } from "./server-decoder.js";
import { parseMediaType, parseMultipart } from "./server-multipart.js";
import { unescapePath } from "./server-router.js";
import { parseForm, startsWithName, type TextPair } from "./server-text.js";
import type { ParsedBody, Transport } from "./server-transport.js";

/** How an rpc's request arrives. */
export interface RequestForm {
  route: string;
  params?: readonly Param[];
  /** The request's unbound fields are in the query instead of the body. */
  plainInQuery?: boolean;
  decode?: Read<unknown>;
}

const formType = "application/x-www-form-urlencoded";
const multipartType = "multipart/form-data";

export function isJsonType(header: string | undefined): boolean {
  return header === "application/json" || /^(?:application\/json|.*\+json)$/.test(parseMediaType(header ?? "").type);
}

export function decodeRequest(
  { route, params = [], plainInQuery, decode }: RequestForm,
  request: Transport,
  url: { segments: string[]; query: string },
  body: Uint8Array | ParsedBody | undefined,
  settings: DecodeSettings,
): unknown {
  if (!decode) return undefined;
  const { json = {}, form } = body ? parseBody(request, body, settings.maxDepth) : {};
  const query =
    url.query && (plainInQuery || params.some(({ source }) => source === "query")) ? parseForm(url.query, "query") : [];
  const bound = params.map(({ source, name }) => {
    if (source === "path") return pathParameter(route, url.segments, name);
    if (source === "query") return queryParameter(query, name, params);
    return source === "header" ? headerParameter(request, name) : cookieParameter(request, name);
  });
  const d = new RequestDecoder(settings, {
    params,
    bound,
    plain: [form ?? [], plainInQuery ? query : []].filter((pairs) => pairs.length),
  });
  const result = d.run((value, _, key) => decode(value, d, key) ?? d.reject(key, "must be an object"), json);
  if (d.faults.length) throw d.error();
  return result;
}

function parseBody(
  request: Transport,
  body: Uint8Array | ParsedBody,
  maxDepth: number,
): { json?: unknown; form?: TextPair[] } {
  const refuse = (detail: string): never => {
    throw new StatusError("unsupported_media_type", detail);
  };
  const header = request.header("content-type") ?? "";
  const isJson = !header || isJsonType(header);
  if (!(body instanceof Uint8Array)) {
    checkDepth(body.parsed, maxDepth);
    return isJson
      ? { json: body.parsed }
      : { form: Object.entries(body.parsed ?? {}).flatMap(([key, value]) => flatten(key, value)) };
  }
  if (!body.length) return {};
  if (!/^(?:identity)?$/i.test(request.header("content-encoding") ?? ""))
    refuse("the body must have no Content-Encoding");
  const media = header === "application/json" ? undefined : parseMediaType(header);
  if (!/^(?:utf-?8)?$/i.test(media?.parameters.get("charset") ?? ""))
    refuse("the charset in Content-Type must be UTF-8");
  if (media?.type === multipartType) return { form: parseMultipart(body, media.parameters.get("boundary")) };
  if (!isJson && media?.type !== formType)
    refuse(`Content-Type must be application/json, ${formType} or ${multipartType}`);

  const text = decodeUtf8(body);
  if (text === undefined) throw new StatusError("invalid_argument", `the ${isJson ? "JSON" : "form"} is not UTF-8`);
  if (isJson) return { json: parseExactJson(text, maxDepth) };
  if (/^[ \t\r\n\ufeff]*[{[]/.test(text))
    refuse("the body is JSON, but is sent as a form; set Content-Type: application/json");
  return { form: parseForm(text, "form") };
}

/** Turns a form that a framework has parsed back into pairs. */
function flatten(key: string, value: unknown): TextPair[] {
  if (typeof value !== "object" || value === null) return [{ key, value: String(value) }];
  return Object.entries(value).flatMap(([name, inner]) =>
    flatten(Array.isArray(value) && typeof inner !== "object" ? key : `${key}[${name}]`, inner),
  );
}

function pathParameter(route: string, segments: string[], name: string): TextPair[] {
  const declared = route.split("/");
  const [single, rest] = [declared.indexOf(`{${name}}`), declared.indexOf(`{${name}...}`)];
  if (single < 0 && rest < 0) return [];
  const value = unescapePath(single < 0 ? segments.slice(rest).join("/") : segments[single]!);
  if (hasDotSegment(typeof value === "string" ? value : toByteString(value))) {
    throw invalidFields([{ field: name, message: "must not have a . or .. segment" }]);
  }
  return [{ key: "", value }];
}

/** A key belongs to the parameter with the longest name that fits it: `page.size` is not below `page`. */
function queryParameter(query: TextPair[], name: string, params: readonly Param[]): TextPair[] {
  const longer = params.filter((other) => other.source === "query" && other.name.length > name.length);
  const pairs = query.filter(
    ({ key }) => startsWithName(key, name) && !longer.some((other) => startsWithName(key, other.name)),
  );
  return pairs.map(({ key, value }) => ({ key: key.slice(name.length), value }));
}

function fromHeader(text: string): string | Uint8Array {
  if (!/[\x80-\xff]/.test(text)) return text;
  const bytes = fromByteString(text);
  return decodeUtf8(bytes) ?? bytes;
}

function headerParameter(request: Transport, name: string): TextPair[] {
  const text = request.header(name.toLowerCase());
  return text === undefined ? [] : [{ key: "", value: fromHeader(text), isHeader: true }];
}

function cookieParameter(request: Transport, name: string): TextPair[] {
  return (request.header("cookie") ?? "").split(";").flatMap((cookie) => {
    const [key = "", ...rest] = cookie.split("=");
    const value = rest.join("=").replace(/^[ \t]+|(?<![ \t])[ \t]+$/g, "");
    return rest.length && key.trim() === name ? [{ key: "", value: fromHeader(value.replace(/^"(.*)"$/, "$1")) }] : [];
  });
}
