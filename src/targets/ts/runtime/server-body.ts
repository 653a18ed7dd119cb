import { StatusError } from "./errors.js";
import { fileOf, parseMediaType } from "./files.js";
import { parseExactJson, survey } from "./json-exact.js";
import { parseMultipart, tooManyKeys } from "./server-multipart.js";
import { decodeBody } from "./server-text.js";
import type { ParsedBody, Transport } from "./server-transport.js";
import { parseForm, type TextPair } from "./text.js";

const mediaTypes = {
  json: "application/json",
  form: "application/x-www-form-urlencoded",
  multipart: "multipart/form-data",
};

/** `file` makes any body a file's content. */
export type BodyFormat = keyof typeof mediaTypes | "file";

export function isJsonType(header: string | undefined): boolean {
  return header === mediaTypes.json || /^(?:application\/json|.*\+json)$/.test(parseMediaType(header ?? "").type);
}

function refuse(detail: string): never {
  throw new StatusError("unsupported_media_type", detail);
}

/** Gives nothing for an empty body. `depth` is 1 if the body is a field of the request. */
export function parseBody(
  request: Transport,
  body: Uint8Array | ParsedBody,
  accepts: BodyFormat | undefined,
  maxDepth: number,
  maxKeys: number,
  depth: number,
): { value?: unknown; form?: TextPair[] } {
  const header = request.header("content-type") ?? "";
  const file =
    accepts === "file" && body instanceof Uint8Array
      ? fileOf(body, { get: (name) => request.header(name) })
      : undefined;
  // An empty file is still a file if it has a name.
  if (body instanceof Uint8Array && !body.length && !file?.name) return {};
  const coding = request.header("content-encoding");
  if (coding && body instanceof Uint8Array && !/^identity(?:, identity)*$/i.test(coding))
    refuse("the body must have no Content-Encoding");
  if (file) return { value: file };
  if (accepts === "file") throw new TypeError("the body is a file, but a framework has already parsed it");

  const media = header === mediaTypes.json ? undefined : parseMediaType(header);
  const type = !header || isJsonType(header) ? mediaTypes.json : media?.type;
  if (accepts && type !== mediaTypes[accepts]) refuse(`Content-Type must be ${mediaTypes[accepts]}`);
  if (media && !/^(?:utf-?8)?(?:,|$)/i.test(media.parameters.get("charset") ?? ""))
    refuse("the charset in Content-Type must be UTF-8");
  const isJson = type === mediaTypes.json;
  if (!isJson && type !== mediaTypes.form && type !== mediaTypes.multipart) {
    refuse(`Content-Type must be ${mediaTypes.json}, ${mediaTypes.form} or ${mediaTypes.multipart}`);
  }
  if (!(body instanceof Uint8Array)) {
    survey(body.parsed, maxDepth, depth);
    return isJson
      ? { value: body.parsed }
      : { form: Object.entries(body.parsed ?? {}).flatMap(([key, value]) => flatten(key, value)) };
  }
  if (type === mediaTypes.multipart) return { form: parseMultipart(body, media?.parameters.get("boundary"), maxKeys) };

  const text = decodeBody(body);
  if (!isJson && /^[ \t\r\n\ufeff]*[{[]/.test(text ?? new TextDecoder().decode(body)))
    refuse("the body is JSON, but is sent as a form; set Content-Type: application/json");
  if (text === undefined) throw new StatusError("invalid_argument", `the ${isJson ? "JSON" : "form"} is not UTF-8`);
  if (isJson) return { value: parseExactJson(text, maxDepth, depth) };
  for (let count = 0, field = /[^&]+/g; field.test(text);) if (++count > maxKeys) throw tooManyKeys(maxKeys);
  return { form: parseForm(text, "form") };
}

/** Turns a form that a framework has parsed back into pairs. */
function flatten(key: string, value: unknown): TextPair[] {
  if (typeof value !== "object" || value === null) return [{ key, value: String(value) }];
  return Object.entries(value).flatMap(([name, inner]) =>
    flatten(Array.isArray(value) && typeof inner !== "object" ? key : `${key}[${name}]`, inner),
  );
}
