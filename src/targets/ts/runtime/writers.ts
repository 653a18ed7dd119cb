import { toByteString } from "./bytes.js";
import { own } from "./json.js";
import { toFloat32 } from "./readers.js";
import { formatDuration, parseDuration, parseTime, respellTime } from "./time.js";

/** Gives a value's JSON, which is `null` for nothing. It throws for a value that does not have its type. */
export type Write<T> = (value: Maybe<T>) => string;
export type Maybe<T> = T | null | undefined;

/** Stands for a struct that was left out, all of whose fields are then left out too. */
export const absent = {} as never;

/** The message does not show the value, which can be secret. */
export function otherThan(wanted: string, value: unknown): string {
  if (value === undefined || value === null) return "null";
  throw new TypeError(
    `cannot write JSON: ${typeof value === "number" && !Number.isFinite(value) ? value : `this ${typeof value}`} is not ${wanted}`,
  );
}

export function writeString(value: Maybe<string>): string {
  if (typeof value !== "string") return otherThan("a string", value);
  return isPlain(value) ? `"${value}"` : JSON.stringify(value);
}

function isPlain(text: string): boolean {
  return !/[^ !#-[\]-\ud7ff\ue000-\uffff]/.test(text);
}

export function writeBool(value: Maybe<boolean>): string {
  return typeof value === "boolean" ? `${value}` : otherThan("a boolean", value);
}

export function writeInt(value: Maybe<number>, min = -Infinity, max = Infinity): string {
  return Number.isSafeInteger(value) && value! >= min && value! <= max
    ? `${value}`
    : otherThan("an exact integer in range", value);
}

export function writeBigInt(value: Maybe<bigint>, min = -9223372036854775808n, max = 9223372036854775807n): string {
  const isExact = typeof value === "bigint" || Number.isSafeInteger(value);
  return isExact && value! >= min && value! <= max ? `${value}` : otherThan("an exact integer in range", value);
}

export function writeFloat(value: Maybe<number>): string {
  return Number.isFinite(value) ? `${value}` : otherThan("a finite number", value);
}

export function writeFloat32(value: Maybe<number>): string {
  return writeFloat(typeof value === "number" ? toFloat32(value) : value);
}

export function quote(json: string): string {
  return json === "null" ? json : `"${json}"`;
}

export function writeBytes(value: Maybe<Uint8Array>): string {
  return value instanceof Uint8Array ? `"${btoa(toByteString(value))}"` : otherThan("a Uint8Array", value);
}

export function writeTime(value: Maybe<string>): string {
  return typeof value === "string" && parseTime(value) !== undefined
    ? `"${respellTime(value)}"`
    : otherThan("an RFC 3339 time", value);
}

export function writeDuration(value: Maybe<string>): string {
  const total = typeof value === "string" ? parseDuration(value) : undefined;
  return total === undefined ? otherThan("a duration", value) : `"${formatDuration(total)}"`;
}

export function writeEnumNumber(value: Maybe<number>): string {
  return writeInt(value, -(2 ** 31), 2 ** 31 - 1);
}

export function writeEnumName(value: Maybe<string>, members: object): string {
  return typeof value === "string" && Object.hasOwn(members, value)
    ? `"${value}"`
    : otherThan("the name of a member", value);
}

/** Marks the writer of elements that may be null. */
export function orUnset<T>(write: (element: T) => string): ElementWriter<T> {
  return Object.assign((element: T) => write(element), { takesNull: true });
}

type ElementWriter<T> = ((element: T) => string) & { takesNull?: boolean };

function writeElement<T>(element: T, write: ElementWriter<T>): string {
  if ((element === undefined || element === null) && !write.takesNull)
    throw new TypeError("cannot write JSON: an element is missing");
  return write(element);
}

export function writeList<T>(list: Maybe<readonly T[]>, write: (element: T) => string): string {
  if (!Array.isArray(list)) return otherThan("an array", list);
  let json = "[";
  for (let index = 0; index < list.length; index++) json += (index ? "," : "") + writeElement(list[index] as T, write);
  return json + "]";
}

/** `writeList` for strings. Each piece that is joined takes time again when the text is sent, so quotes share one. */
export function writeStrings(list: Maybe<readonly string[]>): string {
  if (!Array.isArray(list)) return otherThan("an array", list);
  let json = "";
  for (let index = 0; index < list.length; index++) {
    const text: unknown = list[index];
    if (typeof text !== "string" || !isPlain(text)) return writeList(list, writeString);
    json += (index ? '","' : '["') + text;
  }
  return json ? json + '"]' : "[]";
}

/** Keys are sorted, so that equal values have one spelling. */
export function writeMap<T>(
  map: Maybe<Readonly<Record<string | number, T>>>,
  write: (element: T) => string,
  isKey?: (key: string) => boolean,
): string {
  if (typeof map !== "object" || !map || Symbol.iterator in map) return otherThan("a plain object", map);
  const names = Object.keys(map).filter((name) => map[name] !== undefined);
  if (isKey && !names.every(isKey)) otherThan("a map with integer keys", map);
  return `{${names
    .sort()
    .map((name) => `${writeString(name)}:${writeElement(map[name] as T, write)}`)
    .join(",")}}`;
}

/** Like JSON.stringify, but it writes a bigint, and refuses what that would lose. */
export function writeAny(value: unknown): string {
  if (typeof value === "string") return writeString(value);
  if (typeof value === "number") return writeFloat(value);
  if (typeof value === "bigint" || typeof value === "boolean") return `${value}`;
  if (typeof value !== "object" || value === null) return otherThan("a JSON value", value);
  if ("toJSON" in value && typeof value.toJSON === "function")
    return writeAny((value as { toJSON(): unknown }).toJSON());
  if (value instanceof Uint8Array) return writeBytes(value);
  return Array.isArray(value)
    ? writeList(value, orUnset(writeAny))
    : writeMap(value as Record<string, unknown>, orUnset(writeAny));
}

/** Closes members that each start with a comma. */
export function objectOf(members: string): string {
  return `{${members.slice(1)}}`;
}

/** A member that is left out if its JSON is that of its zero. */
export function unlessZero(key: string, json: string, zero: string): string {
  return json === zero || json === "null" ? "" : key + json;
}

/** Refuses a oneof that holds another member than its tag names, which would be lost. */
export function checkOneof(value: object, tagKey: string, members: readonly string[]): void {
  const record = value as Record<string, unknown>;
  const tag = record[tagKey] as string;
  if (!members.includes(tag) || members.some((member) => member !== tag && (own(record, member) ?? null) !== null)) {
    otherThan(`a oneof with just the member that its ${tagKey} names`, value);
  }
}
