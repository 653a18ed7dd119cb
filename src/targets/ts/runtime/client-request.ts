import { encodeUtf8, toByteString } from "./bytes.js";
import { hasDotSegment } from "./call.js";
import type { Maybe } from "./writers.js";

/** The parameters of one kind. */
export type Params = [key: string, text: string][];

/** Receives a request from generated code, each field in its place. Functions, unlike methods, are bundled only if used. */
export interface Outgoing {
  path: Params;
  query: Params;
  header: Params;
  cookie: Params;
  headers: Headers;
  json?: string;
}

type Add<T> = (item: T, key: string) => void;

/** Adds a scalar, given as JSON. `null` is left out. */
export function addParam(params: Params, key: string, json: string): void {
  if (json !== "null") params.push([key, json.startsWith('"') ? (JSON.parse(json) as string) : json]);
}

/** Checks the JSON of an `any`. */
export function scalarOnly(json: string): string {
  if (/^[[{]/.test(json)) throw new TypeError("only a string, a number or a boolean can travel as a parameter");
  return json;
}

/** Checks an element of a header's list, which the server will split at commas. */
export function headerItem(json: string): string {
  if (json === '""' || json.includes(",")) throw new TypeError("an element of a header is empty or has a comma");
  return json;
}

export function addRepeated<T>(params: Params, key: string, list: Maybe<readonly T[]>, add: Add<T>): void {
  for (const item of list ?? []) addElement(params, key, item, add);
}

export function addList<T>(params: Params, key: string, list: Maybe<readonly T[]>, add: Add<T>): void {
  list?.forEach((item, index) => addElement(params, `${key}[${index}]`, item, add));
}

export function addMap<T>(
  params: Params,
  key: string,
  map: Maybe<Readonly<Record<string | number, T>>>,
  add: Add<T>,
): void {
  for (const [name, item] of Object.entries(map ?? {})) {
    if (/\][.[]/.test(name)) throw new TypeError(`a key of ${key} has ]. or ][, which a query cannot carry`);
    addElement(params, `${key}[${name}]`, item, add);
  }
}

/** An element that leaves no pair would be lost without a word. */
function addElement<T>(params: Params, key: string, item: T, add: Add<T>): void {
  const before = params.length;
  if (!(item instanceof Uint8Array && !item.length)) add(item, key);
  if (params.length === before)
    throw new TypeError(`${key} has an unset or empty element, which a parameter cannot express`);
}

export function urlOf(baseUrl: string, route: string, out: Outgoing): string {
  const path = route.replace(/\{([^.}]+)(\.\.\.)?\}/g, (_, name: string, isRest?: string) => {
    const value = out.path.find(([key]) => key === name)?.[1];
    // Such a value would lead to another route.
    if (!value || hasDotSegment(value))
      throw new TypeError(`the path value ${name} is empty, or has a . or .. segment`);
    const escaped = encodeURIComponent(value);
    // Proxies and routers drop an empty segment, so slashes around one stay escaped.
    return isRest && !`/${value}`.includes("//") ? escaped.replaceAll("%2F", "/") : escaped;
  });
  const [base = "", baseQuery] = baseUrl.split("?");
  const query = [baseQuery, ...out.query.map((pair) => pair.map(encodeURIComponent).join("="))]
    .filter(Boolean)
    .join("&");
  return `${base.replace(/\/+$/, "")}${path}${query && `?${query}`}`;
}

/** Turns the header and cookie parameters into headers. */
export function setHeaders({ header, cookie, headers }: Outgoing): void {
  for (const [name] of header) headers.delete(name);
  for (const [name, text] of header) headers.append(name, headerValue(name, text));
  const cookies = cookie.map(
    ([name, text]) => `${name}=${headerValue(name, /[ ,"]/.test(text) ? `"${text}"` : text, ";")}`,
  );
  if (cookies.length) headers.set("cookie", [headers.get("cookie") ?? [], cookies].flat().join("; "));
}

/** A header holds bytes, and text travels in it as UTF-8. */
function headerValue(name: string, text: string, separator = "\n"): string {
  if (/[^\t -~\x80-\uffff]|^[ \t]|[ \t]$/.test(text) || text.includes(separator)) {
    throw new TypeError(`${name} has a control character, a separator, or space at an end`);
  }
  return toByteString(encodeUtf8(text));
}
