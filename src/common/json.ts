export type Json = null | boolean | number | bigint | string | Json[] | JsonObject;

/** A key whose value is `undefined` is not written. */
export interface JsonObject {
  [key: string]: Json | undefined;
}

/** As `JSON.stringify`, which cannot write a bigint. `indent` is one level's. */
export function writeJson(value: Json, indent = "", outer = indent && "\n"): string {
  if (typeof value === "bigint") return String(value);
  if (typeof value !== "object" || !value) return JSON.stringify(value);
  const inner = outer + indent;
  const items = Array.isArray(value)
    ? value.map((item) => writeJson(item, indent, inner))
    : Object.entries(value).flatMap(([key, item]) =>
        item === undefined ? [] : `${JSON.stringify(key)}:${indent && " "}${writeJson(item, indent, inner)}`,
      );
  const body = items.length ? inner + items.join(`,${inner}`) + outer : "";
  return Array.isArray(value) ? `[${body}]` : `{${body}}`;
}
