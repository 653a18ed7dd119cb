/** What is wrong, or doubtful, in a configuration. It never quotes a value. */
export interface ConfigFault {
  /** Empty for a fault of a whole source. */
  readonly key: string;
  /** A file and line, a variable, an argument or a remote source. Empty if nothing set the key. */
  readonly origin: string;
  readonly message: string;
}

export const configLimits = {
  bytes: 8 << 20,
  values: 200_000,
  levels: 100,
  expandedValue: 1 << 20,
  allExpanded: 32 << 20,
  chain: 100,
  faults: 1000,
  timeout: 10_000,
};

export function describeFault({ key, origin, message }: ConfigFault): string {
  const place = key && origin ? `${key} (${origin})` : key || origin;
  return onOneLine(place ? `${place}: ${message}` : message);
}

export function onOneLine(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => JSON.stringify(control).slice(1, -1));
}

/** Every fault of a configuration. */
export class ConfigError extends Error {
  override readonly name = "ConfigError";
  readonly faults: readonly ConfigFault[];

  constructor(faults: readonly ConfigFault[]) {
    // Fields may share a key.
    const distinct = [...new Map(faults.map((fault) => [describeFault(fault), fault]))];
    const shown = distinct.slice(0, configLimits.faults);
    const count = `${shown.length < distinct.length ? "more than " : ""}${shown.length} fault${shown.length === 1 ? "" : "s"}`;
    super([`the configuration has ${count}:`, ...shown.map(([line]) => line)].join("\n  "));
    this.faults = shown.map(([, fault]) => fault);
  }
}

/** Why a source or a text cannot be read. Who catches it knows the key and the origin. */
export class Refusal extends Error {
  readonly line: number | undefined;

  constructor(message: string, line?: number) {
    super(line ? `line ${line}: ${message}` : message);
    this.line = line;
  }

  get reason(): string {
    return this.line ? this.message.replace(/^line \d+: /, "") : this.message;
  }
}

export function tooLarge(): Refusal {
  return new Refusal("is larger than 8 MiB, which is the limit");
}

export function tooManyLevels(line?: number): Refusal {
  return new Refusal("is nested more than 100 levels deep, which is the limit", line);
}

/** What a function of the user's threw. */
export function causeOf(thrown: unknown): string {
  if (thrown instanceof SyntaxError) return "a SyntaxError, which is not shown because it may quote a secret";
  return thrown instanceof Error ? thrown.message : String(thrown);
}
