import { isDecimal, toFloat32 } from "../../../ts/runtime/readers.js";
import { formatDuration, parseDuration, parseTime, respellTime } from "../../../ts/runtime/time.js";
import { Refusal } from "./config-faults.js";
import type { ScalarType } from "./config-schema.js";

function refuse(message: string): never {
  throw new Refusal(message);
}

/** The value of an expanded text. Throws a `Refusal`. */
export function parseScalar(type: ScalarType, written: string): unknown {
  const text = written.replaceAll("\x85", " ").trim();
  if (type.kind !== "string" && /^(["']).*\1$/.test(text)) refuse("must be written without quotes");
  switch (type.kind) {
    case "string":
      return written;
    case "bool":
      return /^(true|yes|on|1)$/i.test(text) || (!/^(false|no|off|0)$/i.test(text) && refuse("must be true or false"));
    case "int":
      return parseInteger(type, text);
    case "float":
    case "float32": {
      const number = isDecimal(text) ? Number(text) : refuse("must be a number, such as 1.5");
      if (!Number.isFinite(type.kind === "float" ? number : Math.fround(number))) refuse("is out of range");
      return type.kind === "float" ? number : toFloat32(number);
    }
    case "time": {
      // RFC 3339, YAML and TOML allow a space for the T.
      const time = text.replace(" ", "T");
      if (parseTime(time) === undefined)
        refuse("must be an RFC 3339 time, such as 2030-01-31T12:00:00Z or 2030-01-31T13:00:00+01:00");
      return respellTime(time);
    }
    case "duration":
      return formatDuration(parseDuration(text) ?? refuse("must be a duration, such as 1h30m"));
    case "bytes":
      return parseBase64(text.replace(/\r?\n/g, ""));
    case "enum": {
      const names = Object.keys(type.members);
      const alike = names.includes(text) ? [text] : names.filter((name) => name.toLowerCase() === text.toLowerCase());
      if (alike.length !== 1) refuse(`must be one of ${names.join(", ")}`);
      return type.byName ? alike[0] : type.members[alike[0]!];
    }
  }
}

export function parseInteger(type: ScalarType & { kind: "int" }, text: string): number | bigint {
  const [min, max] = type.range ?? [-(2n ** 63n), 2n ** 63n - 1n];
  if (!/^[+-]?\d+$/.test(text)) refuse("must be an integer, in decimal digits with no point or separator");
  // A long text would be slow to convert.
  const value = Math.abs(Number(text)) < 1e21 ? BigInt(text.replace(/^([+-]?)0+(?=\d)/, "$1")) : max + 1n;
  if (value < min || value > max) refuse(`must be an integer from ${min} to ${max}`);
  if (type.bigint) return value;
  return Number.isSafeInteger(Number(value))
    ? Number(value)
    : refuse('is beyond 2^53; the field needs ts.type="bigint"');
}

function parseBase64(text: string): Uint8Array {
  const [, digits, padding] = /^([\dA-Za-z+/]*|[\w-]*)(={0,2})$/.exec(text) ?? [];
  if (digits === undefined || digits.length % 4 === 1 || (padding && text.length % 4)) refuse("must be base64");
  return new Uint8Array(Buffer.from(digits, "base64"));
}

/** One converter serves all uses of a type, though one may hold a bigint or a name where another holds a number. */
export function fitConverted(type: ScalarType, value: unknown): unknown {
  if (type.kind === "int") return parseInteger(type, String(value));
  if (type.kind !== "enum") return value;
  const member = Object.entries(type.members).find((each) => (each as unknown[]).includes(value));
  return member?.[type.byName ? 0 : 1] ?? value;
}

/** Stands in for a value that has a fault, so that the rules on others can run. */
export function placeholderScalar(type: ScalarType): unknown {
  if (type.kind === "enum") return type.byName ? Object.keys(type.members)[0] : 0;
  return parseScalar(type, type.kind === "time" ? "0001-01-01T00:00:00Z" : type.kind === "bytes" ? "" : "0");
}
