import { encodeUtf8, toByteString } from "./bytes.js";
import type { Maybe } from "./writers.js";

/** The parameters of one kind. A multipart part has content in place of text. */
export type Params = [key: string, text: string, content?: File | Uint8Array][];

/** Turns the parameters of a field, by their names, into its value and back. */
export interface Codec<T> {
  /** For servers. It is called if any parameter is present, and the caller will read the message of what it throws. */
  decode(params: URLSearchParams): T;
  /** For clients. */
  encode(value: T): URLSearchParams | Record<string, string>;
}

type Add<T> = (item: T, key: string) => void;

/** Adds a scalar, given as JSON. `null` is left out. */
export function addParam(params: Params, key: string, json: string): void {
  if (json !== "null") params.push([key, json.startsWith('"') ? (JSON.parse(json) as string) : json]);
}

/** Adds a value as JSON text, as dialect 2 has it. */
export function addJson(params: Params, key: string, json: string): void {
  if (json !== "null") params.push([key, json]);
}

export function addPart(params: Params, key: string, content: Maybe<File | Uint8Array>): void {
  if (content) params.push([key, "", content]);
}

/** Checks a tristate field, whose null would be taken for absent. */
export function refuseNull(key: string, value: unknown): void {
  if (value === null) throw new TypeError(`${key} is null, which only JSON can express`);
}

/** Checks the JSON of an `any`. */
export function scalarOnly(json: string): string {
  if (/^[[{]/.test(json)) throw new TypeError("only a string, a number or a boolean can travel as a parameter");
  return json;
}

/** Checks an element of a header's list, which its reader will split at commas. */
export function headerItem(json: string): string {
  if (json === '""' || json.includes(",")) throw new TypeError("an element of a header is empty or has a comma");
  return json;
}

export function addRepeated<T>(params: Params, key: string, list: Maybe<readonly T[]>, add: Add<T>): void {
  for (const item of list ?? []) addElement(params, key, item, add);
}

export function addList<T>(params: Params, key: string, list: Maybe<readonly T[]>, add: Add<T>): void {
  // Unlike forEach, this sees the holes of a sparse array.
  for (const [index, item] of list?.entries() ?? []) addElement(params, `${key}[${index}]`, item, add);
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

/** Puts these in place of the headers of their names. */
export function addHeaders(headers: Headers, params: Params): void {
  const checked = params.map(([name, text]) => [name, headerValue(name, text)] as const);
  for (const [name] of checked) headers.delete(name);
  for (const [name, value] of checked) headers.append(name, value);
}

/** A header holds bytes, and text travels in it as UTF-8. */
export function headerValue(name: string, text: string, separator = "\n"): string {
  if (/[^\t -~\x80-\uffff]|^[ \t]|[ \t]$/.test(text) || text.includes(separator)) {
    throw new TypeError(`${name} has a control character, a separator, or space at an end`);
  }
  return toByteString(encodeUtf8(text));
}
