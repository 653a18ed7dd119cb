import { encodeUtf8 } from "./bytes.js";
import { own } from "./json.js";
import { parseDuration, parseTime } from "./time.js";

export function codePoints(text: string): number {
  let count = text.length;
  if (!/[\ud800-\udbff]/.test(text)) return count;
  for (let at = 0; at < text.length; at++) if (text.codePointAt(at)! > 0xffff) count--;
  return count;
}

/** These two count code points only if the UTF-16 units leave a doubt. */
export function hasAtMost(text: string, limit: number): boolean {
  return text.length <= limit || codePoints(text) <= limit;
}

export function hasAtLeast(text: string, limit: number): boolean {
  return text.length > 2 * (limit - 1) || codePoints(text) >= limit;
}

export function byteLength(text: string): number {
  return encodeUtf8(text).length;
}

export function instantOf(time: string): bigint {
  return parseTime(time)!;
}

export function nanosecondsOf(duration: string): bigint {
  return parseDuration(duration)!;
}

/** The number of a member's name. An unset one is 0. */
export function enumValue(members: Readonly<Record<string, number>>, name: string | undefined): number {
  return own(members, name ?? "") ?? 0;
}

const namesOfEnums = /* @__PURE__ */ new WeakMap<object, Map<number, string>>();

export function enumName(members: Readonly<Record<string, number>>, value: number): string | undefined {
  if (!namesOfEnums.has(members))
    namesOfEnums.set(members, new Map(Object.entries(members).map(([name, number]) => [number, name])));
  return namesOfEnums.get(members)!.get(value);
}

export function isMember(members: Readonly<Record<string, number>>, value: number | bigint): boolean {
  return enumName(members, Number(value)) !== undefined;
}

/** `===` without tsc's verdict on a rule that is redundant or always true, which is its author's business. */
export function same(a: unknown, b: unknown): boolean {
  return a === b;
}

export function isIn(value: unknown, choices: readonly unknown[]): boolean {
  // Unlike `includes`, it holds NaN equal to nothing, as `==` does.
  return choices.indexOf(value) >= 0;
}

/** Elements that are not primitives are compared by their JSON, in which equal values have one spelling. */
export function isUnique<T>(list: readonly T[], write?: (element: T) => string): boolean {
  if (!write) return new Set(list).size === list.length;
  // Only hashes are kept, since the JSON spells out every field that the request has left out.
  const seed = (Math.random() * 2 ** 32) | 0;
  const indexes = new Map<number, number>();
  return list.every((element, index) => {
    const spelling = write(element);
    let hash = hashOf(spelling, seed);
    for (; indexes.has(hash); hash++) if (write(list[indexes.get(hash)!] as T) === spelling) return false;
    indexes.set(hash, index);
    return true;
  });
}

function hashOf(text: string, seed: number): number {
  let hash = seed;
  for (let at = 0; at < text.length; at++) {
    hash = Math.imul(hash ^ text.charCodeAt(at), 0x5bd1e995);
    hash ^= hash >>> 15;
  }
  return hash;
}

function isDomain(text: string, label: RegExp): boolean {
  return text.split(".").every((part) => label.test(part));
}

/** An address as the HTML standard defines it. */
export function isEmail(text: string): boolean {
  const local = /^[\w.!#$%&'*+/=?^`{|}~-]+@/.exec(text);
  return !!local && isDomain(text.slice(local[0].length), /^(?!-)[a-zA-Z\d-]{1,63}(?<!-)$/);
}

/** An absolute http or https URL. */
export function isURL(text: string): boolean {
  const authority = /^https?:\/\/([^/?#]*)/i.exec(text)?.[1];
  if (authority === undefined || /[^!-~\x80-\uffff]|["<>\\]|%(?![\da-f]{2})/i.test(text)) return false;
  let host = authority.slice(authority.indexOf("@") + 1);
  const colon = host.lastIndexOf(":");
  if (colon > host.lastIndexOf("]")) {
    const port = host.slice(colon + 1);
    if (!/^\d+$/.test(port) || Number(port) > 65535) return false;
    host = host.slice(0, colon);
  }
  if (host.startsWith("[") && host.endsWith("]")) return isIPv6(host.slice(1, -1));
  // Letters outside ASCII count as letters, for international names.
  const name = host.replace(/\.$/, "").replace(/\P{ASCII}/gu, "x");
  return /^\d+$/.test(name.slice(name.lastIndexOf(".") + 1))
    ? isIPv4(host)
    : isDomain(name, /^(?!-)[\w-]{1,63}(?<!-)$/);
}

export function isUUID(text: string): boolean {
  return /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text);
}

/** An IPv4 address without leading zeros, or an IPv6 address without a zone. */
export function isIP(text: string): boolean {
  return isIPv4(text) || isIPv6(text);
}

function isIPv4(text: string): boolean {
  return /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(?:\.(?!$)|$)){4}$/.test(text);
}

function isIPv6(text: string): boolean {
  const last = text.lastIndexOf(":") + 1;
  const halves = (last && isIPv4(text.slice(last)) ? `${text.slice(0, last)}0:0` : text).split("::");
  const groups = halves.flatMap((half) => (half ? half.split(":") : []));
  return (
    groups.every((group) => /^[\da-f]{1,4}$/i.test(group)) &&
    (halves.length === 2 ? groups.length < 8 : halves.length === 1 && groups.length === 8)
  );
}
