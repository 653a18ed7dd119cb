import { invalidFields, StatusError } from "./errors.js";
import type { Exchange } from "./server-exchange.js";
import { problemOf } from "./server-failure.js";
import type { Hook } from "./server-options.js";
import { parameter } from "./server-request.js";
import { parseForm, textOf } from "./text.js";

/** A parameter that goes to a hook instead of the handler. */
export interface TransportParam {
  hook: string;
  source: "query" | "header" | "cookie" | "request";
  name: string;
  required?: boolean;
  /** For a security scheme. */
  scheme?: "Bearer" | "Basic" | "ApiKey";
}

export async function runHooks(
  params: readonly TransportParam[],
  hooks: object | undefined,
  exchange: Exchange,
  query: string,
): Promise<void> {
  for (const param of params) {
    try {
      await (hooks as Record<string, Hook>)[param.hook]!(valueOf(param, exchange, query), exchange);
    } catch (error) {
      if (param.scheme && problemOf(error).status === 401)
        exchange.responseHeaders.set("www-authenticate", `${param.scheme} realm="api"`);
      throw error;
    }
  }
}

function valueOf(param: TransportParam, { transport }: Exchange, query: string): string {
  const { source, name, scheme, required } = param;
  const [pair, second] = parameter(param, transport, source === "query" ? parseForm(query, "query") : [], []);
  let value = pair ? textOf(pair) : "";
  if (second || value === undefined)
    throw invalidFields([{ field: name, message: "must be given only once, in UTF-8" }]);
  if (scheme === "Bearer" || scheme === "Basic") value = new RegExp(`^${scheme} +(.*)`, "is").exec(value)?.[1] ?? "";
  if (!value && scheme) throw new StatusError("unauthenticated", `${name} has no ${scheme} credentials`);
  if (!pair && required) throw invalidFields([{ field: name, message: "is required" }]);
  return value;
}
