import type { ConfigFault } from "./config-faults.js";
import type { ConfigValues } from "./config-properties.js";

/** A remote source of yours. It should give up when the signal is aborted. */
export type ConfigProvider = (signal: AbortSignal) => ConfigValues | Promise<ConfigValues>;

/** Reads a format of yours. */
export type ConfigReader = (name: string, bytes: Uint8Array) => ConfigValues | Promise<ConfigValues>;

/** Where settings come from, in the order of the layers. */
export interface ConfigSources {
  /** Values that beat only the IDL's defaults. */
  values?: ConfigValues | undefined;
  /** Where `bootstrap.*`, `application.*` and the profiles' files are. By default `conf`, which need not exist. */
  folder?: string | undefined;
  /** More files. Their names may hold `${...}`. */
  files?: readonly (string | { path: string; optional?: boolean })[] | undefined;
  /** By default `process.env`. */
  env?: Readonly<Record<string, string | undefined>> | undefined;
  /** In place of the IDL's `env_prefix`. */
  envPrefix?: string | undefined;
  /** By default those of the process. */
  args?: readonly string[] | undefined;
  /** URLs, which may hold `${...}`, and providers. A provider's name is the origin of its values. */
  remote?: readonly (string | URL | ConfigProvider | { name: string; load: ConfigProvider })[] | undefined;
  /** Readers by their extension, such as `.ini`. */
  readers?: Readonly<Record<string, ConfigReader>> | undefined;
  /** How many milliseconds a remote source may take: 10,000 by default. */
  timeout?: number | undefined;
  /** Takes the warnings, in place of `console.warn`. */
  onWarning?: ((warning: ConfigFault) => void) | undefined;
}

/** The generated `ConfigOptions` has the names and types of these functions. */
export interface LoadOptions extends ConfigSources {
  converters?: object | undefined;
  splitters?: object | undefined;
  validators?: object | undefined;
}

/** A function of the user's. What every object inherits is none. */
export function registered<F>(functions: object | undefined, name: string | undefined): F | undefined {
  const found = name === undefined ? undefined : (functions as Record<string, unknown> | undefined)?.[name];
  const isInherited = found === (Object.prototype as Record<string, unknown>)[name!];
  return typeof found === "function" && !isInherited ? (found.bind(functions) as F) : undefined;
}
