import type { Cors } from "./server-options.js";
import type { HeaderList, Transport } from "./server-transport.js";

export function checkCors({ origins, credentials }: Cors): void {
  if (credentials && typeof origins !== "function" && origins.includes("*")) {
    throw new TypeError(
      'the origin "*" with credentials would let every site act in a visitor\'s name; list the origins',
    );
  }
}

export function isPreflight(request: Transport): boolean {
  return (
    request.method === "OPTIONS" && !!request.header("origin") && !!request.header("access-control-request-method")
  );
}

/** Adds a response's CORS headers, and tells whether the request's origin is allowed. */
export function grantOrigin(cors: Cors, request: Transport, response: HeaderList): boolean {
  response.push(["vary", "Origin"]);
  const origin = request.header("origin");
  const matches = (allowed: string): boolean =>
    allowed === "*" || allowed.replace(/\/$/, "").toLowerCase() === origin?.toLowerCase();
  if (!origin || !(typeof cors.origins === "function" ? cors.origins(origin) : cors.origins.some(matches)))
    return false;

  const set = (name: string, value: string | number | boolean | undefined): void => {
    if (value) response.push([`access-control-${name}`, String(value)]);
  };
  set("allow-origin", origin);
  set("allow-credentials", cors.credentials);
  if (isPreflight(request)) {
    response.push(["vary", "Access-Control-Request-Method, Access-Control-Request-Headers"]);
    set("allow-methods", request.header("access-control-request-method"));
    // Every JSON request sets Content-Type.
    set(
      "allow-headers",
      cors.headers ? [...cors.headers, "Content-Type"].join(", ") : request.header("access-control-request-headers"),
    );
    set("max-age", cors.maxAge);
  } else set("expose-headers", cors.exposeHeaders?.join(", "));
  return true;
}
