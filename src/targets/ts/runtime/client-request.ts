import { encodeUtf8, toByteString } from "./bytes.js";
import { hasDotSegment } from "./call.js";
import type { Maybe } from "./writers.js";

/** Collects the parameters of one kind. */
export class Params {
  readonly pairs: [key: string, text: string][] = [];

  /** Adds a scalar, given as JSON. `null` is left out. */
  add(key: string, json: string): void {
    if (/^[[{]/.test(json)) throw new TypeError(`${key} is no string, number or boolean, so it cannot be a parameter`);
    if (json !== "null") this.pairs.push([key, json.startsWith('"') ? (JSON.parse(json) as string) : json]);
  }

  /** Adds a list under a repeated key. */
  repeat<T>(key: string, list: Maybe<readonly T[]>, add: (item: T, key: string) => void): void {
    for (const item of list ?? []) this.#element(key, item, add);
  }

  list<T>(key: string, list: Maybe<readonly T[]>, add: (item: T, key: string) => void): void {
    list?.forEach((item, index) => this.#element(`${key}[${index}]`, item, add));
  }

  map<T>(key: string, map: Maybe<Readonly<Record<string | number, T>>>, add: (item: T, key: string) => void): void {
    for (const [name, item] of Object.entries(map ?? {})) {
      if (/\][.[]/.test(name)) throw new TypeError(`a key of ${key} has ]. or ][, which a query cannot carry`);
      this.#element(`${key}[${name}]`, item, add);
    }
  }

  /** An element that leaves no pair would be lost without a word. */
  #element<T>(key: string, item: T, add: (item: T, key: string) => void): void {
    const before = this.pairs.length;
    if (!(item instanceof Uint8Array && !item.length)) add(item, key);
    if (this.pairs.length === before)
      throw new TypeError(`${key} has an unset or empty element, which a parameter cannot express`);
  }
}

/** Checks an element of a header's list, which the server will split at commas. */
export function headerItem(json: string): string {
  if (json === '""' || json.includes(",")) throw new TypeError("an element of a header is empty or has a comma");
  return json;
}

/** Receives a request from generated code, each field in its place. */
export class Outgoing {
  readonly path = new Params();
  readonly query = new Params();
  readonly header = new Params();
  readonly cookie = new Params();
  json: string | undefined;

  url(baseUrl: string, route: string): string {
    const path = route.replace(/\{([^.}]+)(\.\.\.)?\}/g, (_, name: string, isRest?: string) => {
      const value = this.path.pairs.find(([key]) => key === name)?.[1];
      // Such a value would lead to another route.
      if (!value || hasDotSegment(value))
        throw new TypeError(`the path value ${name} is empty, or has a . or .. segment`);
      const escaped = encodeURIComponent(value);
      // Proxies and routers drop an empty segment, so slashes around one stay escaped.
      return isRest && !`/${value}`.includes("//") ? escaped.replaceAll("%2F", "/") : escaped;
    });
    const [, base = "", baseQuery] = /^([^?#]*)\??([^#]*)/.exec(baseUrl)!;
    const query = [baseQuery, ...this.query.pairs.map((pair) => pair.map(encodeURIComponent).join("="))]
      .filter(Boolean)
      .join("&");
    return `${base.replace(/\/+$/, "")}${path}${query && `?${query}`}`;
  }

  addHeadersTo(headers: Headers): void {
    for (const [name] of this.header.pairs) headers.delete(name);
    for (const [name, text] of this.header.pairs) headers.append(name, headerValue(name, text));
    const cookies = this.cookie.pairs.map(
      ([name, text]) => `${name}=${headerValue(name, /[ ,"]/.test(text) ? `"${text}"` : text, ";")}`,
    );
    if (cookies.length) headers.set("cookie", [headers.get("cookie") ?? [], cookies].flat().join("; "));
  }
}

/** A header holds bytes, and text travels in it as UTF-8. */
function headerValue(name: string, text: string, separator = "\n"): string {
  if (/[^\t -~\x80-\uffff]|^[ \t]|[ \t]$/.test(text) || text.includes(separator)) {
    throw new TypeError(`${name} has a control character, a separator, or space at an end`);
  }
  return toByteString(encodeUtf8(text));
}
