import { put } from "./json.js";

const secretKeys = /* @__PURE__ */ Symbol.for("gs-http-gen.secrets");

/** Marks a decoded value, so that `console.log` and `redact` mask these properties. The marks cannot be enumerated. */
export function withSecrets<T extends object>(value: T, keys: string[]): T {
  return Object.defineProperties(value, {
    [secretKeys]: { value: keys },
    [Symbol.for("nodejs.util.inspect.custom")]: { value: () => redact(value) },
  });
}

/** A copy of a decoded value with its secret fields masked, for a logger that writes JSON. */
export function redact(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(redact);
  if (typeof value !== "object" || !value || Object.getPrototypeOf(value) !== Object.prototype) return value;
  const keys = (value as { [secretKeys]?: string[] })[secretKeys];
  const copy = {};
  for (const [key, inner] of Object.entries(value)) put(copy, key, keys?.includes(key) ? "***" : redact(inner));
  return copy;
}
