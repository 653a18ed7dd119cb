import { code } from "../diagnostics/catalogue/entry.js";
import type { Struct } from "../model/declarations.js";
import type { BodyFormat, Operation } from "../model/service.js";
import { parseDuration } from "../model/time.js";
import { reportInvalid, statusOf, type Annotations, type Setting } from "./annotations.js";
import type { Context } from "./context.js";
import { resolveType } from "./type-refs.js";

const formats = new Map<string, BodyFormat>([
  ["json", "json"],
  ["application/json", "json"],
  ["form", "form"],
  ["application/x-www-form-urlencoded", "form"],
  ["multipart", "multipart"],
  ["multipart/form-data", "multipart"],
]);

/** JavaScript's timers overflow at 24.8 days. */
const maxTimeout = 24 * 24 * 3600 * 1000;

export function rpcSettings(
  context: Context,
  annotations: Annotations,
): Pick<Operation, "status" | "errors" | "accepts" | "maxBody" | "timeout"> {
  const read = <T>(name: Setting["name"], parse: (context: Context, setting: Setting) => T): T | undefined => {
    const setting = annotations.get(name);
    return setting && parse(context, setting);
  };
  return {
    status: statusOf(context, annotations.get("status"), 200, 299),
    errors: read("errors", errorsOf) ?? [],
    accepts: read("contentType", formatOf),
    maxBody: read("max_body", sizeOf),
    timeout: read("timeout", timeoutOf),
  };
}

function formatOf(context: Context, setting: Setting): BodyFormat | undefined {
  if (context.dialect === 2) return setting.text === "form" ? "form" : "json";
  return (
    formats.get(setting.text.toLowerCase()) ?? reportInvalid(context, setting, 'takes "json", "form" or "multipart"')
  );
}

function sizeOf(context: Context, setting: Setting): number | undefined {
  const [, number, prefix = ""] = /^(\d+(?:\.\d+)?) ?(?:([KMG])i?)?B?$/i.exec(setting.text) ?? [];
  const size = Math.floor(Number(number) * 1024 ** (prefix ? "KMG".indexOf(prefix.toUpperCase()) + 1 : 0));
  return Number.isSafeInteger(size) && size > 0
    ? size
    : reportInvalid(context, setting, 'takes a size, such as "512KB" or "20MB"');
}

export function timeoutOf(context: Context, setting: Setting): number | undefined {
  const milliseconds = Math.ceil(Number(parseDuration(setting.text)) / 1e6);
  return milliseconds > 0 && milliseconds <= maxTimeout
    ? milliseconds
    : reportInvalid(context, setting, 'takes a duration of up to 24 days, such as "5s"');
}

function errorsOf(context: Context, setting: Setting): Struct[] {
  const errors = Array.from(setting.text.matchAll(/[^,\s]+/g), ({ 0: text, index }) => {
    const span = setting.spanAt(index, index + text.length);
    const type = resolveType(context, { name: { text, span }, arguments: [], optional: false, span });
    if (type.kind === "struct" && type.declaration.errorStatus) return type.declaration;
    if (type.kind === "error") return undefined;
    return context.reporter.report(
      "wrong-kind",
      span,
      text,
      "an ordinary type",
      "a declared error",
      `write ${code(`type ${text} (error=409) { ... }`)}`,
    );
  });
  return [...new Set(errors)].filter((error) => error !== undefined);
}
