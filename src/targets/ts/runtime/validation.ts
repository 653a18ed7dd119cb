import { isLongPath } from "./bounded-decoder.js";
import { Decoder, fieldErrorOf, type Fault, type Key, type Read } from "./decoder.js";
import { StatusError, type FieldError } from "./errors.js";

/** The rule functions that are built in. Each can be replaced. */
export interface Formats {
  Email?: (text: string) => boolean;
  URL?: (text: string) => boolean;
  UUID?: (text: string) => boolean;
  IP?: (text: string) => boolean;
}

/** Collects the fields whose rules fail. */
export class Validation<Functions = Formats> {
  readonly faults: Fault[] = [];
  readonly functions: Partial<Functions>;
  readonly #path: Key[] = [];
  #maxFaults: number;
  #reported: Set<string> | undefined;
  #faulted = false;

  constructor(functions: Partial<Functions>, maxFaults: number) {
    this.functions = functions;
    this.#maxFaults = maxFaults;
  }

  enter(key: Key): void {
    this.#path.push(key);
  }

  leave(): void {
    this.#path.pop();
  }

  /** Reports the value at `key`, or the one at hand, unless another of its rules has failed already. */
  fail(key: Key, message: string): void {
    if (this.faults.length >= this.#maxFaults) return;
    const fault = { path: [...this.#path, key], message };
    const reported = (this.#reported ??= new Set());
    const { field } = fieldErrorOf(fault);
    if (reported.size < reported.add(field).size) this.faults.push(fault);
    if (isLongPath(field)) this.#maxFaults = this.faults.length;
  }

  /** The verdict of a rule with arithmetic, which fails if that overflowed or divided by zero. */
  holds(verdict: boolean): boolean {
    const faulted = this.#faulted;
    this.#faulted = false;
    return verdict && !faulted;
  }

  int64(value: bigint): bigint {
    this.#faulted ||= BigInt.asIntN(64, value) !== value;
    return value;
  }

  divisor(value: number): number;
  divisor(value: bigint): bigint;
  divisor(value: number | bigint): number | bigint {
    this.#faulted ||= !value && !Number.isNaN(value);
    return typeof value === "bigint" ? value || 1n : value;
  }
}

export type Check<T> = (value: T, v: Validation<never>) => void;

/** Reads a program's value as a server reads a request: types first, then missing fields, then rules. */
function inspect<T>(
  value: unknown,
  read: Read<T>,
  check: Check<T> | undefined,
  functions: object,
): { result: T; faults: Fault[] } {
  const d = new Decoder({ maxDepth: 128, maxFaults: 100, mode: "native" });
  let result = undefined as T;
  try {
    result = d.run(
      (input, decoder, key) => read(input, decoder, key) ?? decoder.reject(key, "must be an object"),
      value,
    ) as T;
  } catch (thrown) {
    if (!(thrown instanceof StatusError)) throw thrown;
    d.faults = [{ path: [], message: thrown.detail }];
  }
  if (d.faults.length || !check) return { result, faults: d.faults };
  const v = new Validation<never>(functions as never, 100);
  check(result, v);
  return { result, faults: v.faults };
}

export function failingFields<T>(
  value: unknown,
  read: Read<T>,
  check?: Check<T>,
  functions: object = {},
): FieldError[] {
  return inspect(value, read, check, functions).faults.map(fieldErrorOf);
}

export type SchemaResult<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | { readonly issues: readonly { readonly message: string; readonly path: readonly (string | number)[] }[] };

/** A Standard Schema (standardschema.dev). Its output has the defaults applied, and only declared fields. */
export interface Schema<Input, Output = Input, Functions = Formats> {
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => SchemaResult<Output>;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
  /** The same schema with these rule functions. A rule whose function is not supplied fails. */
  with(functions: Functions): Schema<Input, Output, Functions>;
}

export function schemaOf<Input, Output, Functions>(
  read: Read<Output>,
  check?: Check<Output>,
  functions: object = {},
): Schema<Input, Output, Functions> {
  const validate = (value: unknown): SchemaResult<Output> => {
    const { result, faults } = inspect(value, read, check, functions);
    if (!faults.length) return { value: result };
    return {
      issues: faults.map(({ path, message }) => ({
        message,
        path: path.flatMap((key): (string | number)[] | string | number => key ?? []),
      })),
    };
  };
  return {
    "~standard": { version: 1, vendor: "gs-http-gen", validate },
    with: (given) => schemaOf(read, check, given as object),
  };
}
