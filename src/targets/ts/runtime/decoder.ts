import { invalidFields, type FieldError, type StatusError } from "./errors.js";
import { NearInteger, tooDeep } from "./json.js";

/** A field's name, an index, or a map's key in an array. The outermost value has none. */
export type Key = string | number | [string] | undefined;

export interface Fault {
  path: Key[];
  message: string;
}

export function fieldErrorOf({ path, message }: Fault): FieldError {
  const steps = path.map((key) => (key === undefined ? "" : typeof key === "string" ? `.${key}` : `[${String(key)}]`));
  return { field: steps.join("").replace(/^\./, ""), message };
}

/** Gives the value at `key`, or `undefined` if it is absent or null. */
export type Read<T> = (value: unknown, d: Decoder, key: Key) => T | undefined;

/** For each field, the keys that fill it in a form besides its own name; after a `null`, in place of it. */
export type FormKeys<Name extends string = string> = Readonly<Record<Name, string | readonly (string | null)[]>>;

/** What a reader wants, for text to be turned into. */
export type Wanted =
  | "string"
  | "text"
  | "number"
  | "bool"
  | "bytes"
  | "file"
  | "list"
  | "map"
  | { members: Members; as: "name" | "number" };

export type Members = Readonly<Record<string, number>>;

export interface DecodeSettings {
  maxDepth: number;
  maxFaults: number;
  /** Limits the decoded size, in a `BoundedDecoder`. */
  maxSize?: number | undefined;
  /** `client` takes enum names and oneof members that a newer server has added. `native` reads a program's own values. */
  mode: "server" | "client" | "native";
}

/** Thrown to stop decoding. It is made once, because a new Error captures a stack. */
const stop = /* @__PURE__ */ new Error("stop");

/** The state of one pass of generated decoders over parsed JSON. */
export class Decoder {
  readonly settings: DecodeSettings;
  faults: Fault[] = [];
  protected readonly path: Key[] = [];

  constructor(settings: DecodeSettings) {
    this.settings = settings;
  }

  /** Gives the value, which is unsound if there are faults. */
  run<T>(read: Read<T>, value: unknown): T | undefined {
    try {
      return read(value, this, undefined);
    } catch (thrown) {
      if (thrown !== stop) throw thrown;
      return undefined;
    }
  }

  error(): StatusError {
    return invalidFields(this.faults.map(fieldErrorOf));
  }

  /** A value that is not what a reader expects at first sight. A server's decoder turns text into JSON's values here. */
  coerce(value: unknown, _wanted: Wanted, _key: Key): unknown {
    return value ?? undefined;
  }

  /** The value of a field that is hidden from JSON. */
  unlessJson(value: unknown): unknown {
    return this.settings.mode === "native" ? value : undefined;
  }

  /** Whether a oneof's member or tag has a value. */
  has(value: unknown): boolean {
    return value !== undefined && value !== null;
  }

  /** Whether the value that was last entered is text. */
  get inText(): boolean {
    return false;
  }

  /** Starts on a struct or a oneof. If it gives an object, `leave` must follow. */
  enter<Name extends string>(
    value: unknown,
    key: Key,
    _formKeys: FormKeys<Name>,
    size: number,
  ): { [N in Name]?: unknown } | undefined {
    if (value === undefined || value === null) return undefined;
    if (!isRecord(value)) this.reject(key, "must be an object");
    this.grow(size);
    this.descend(key);
    return value as { [N in Name]?: unknown };
  }

  /** Adds to the estimate of the memory that the values take, in which a field that is left out counts like any other. */
  grow(_size: number): void {}

  descend(key: Key, _value?: unknown): void {
    if (this.path.push(key) > this.settings.maxDepth) throw tooDeep(this.settings.maxDepth);
  }

  leave<T>(result: T): T | undefined {
    this.path.pop();
    return result;
  }

  /** Stops at a value of the wrong type. It is the only fault reported, as the rest is unread. */
  reject(key: Key, message: string): never {
    this.faults = [{ path: [...this.path, key], message }];
    throw stop;
  }

  /** Notes that a value is absent, and goes on to find the others. */
  missing(key: Key): never {
    if (this.faults.push({ path: [...this.path, key], message: "is required" }) >= this.settings.maxFaults) throw stop;
    return undefined as never;
  }

  /** A required field that is hidden from JSON can be missing only from a request's parameters. */
  missingIfBound(_key: string): undefined {
    return undefined;
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof NearInteger);
}
