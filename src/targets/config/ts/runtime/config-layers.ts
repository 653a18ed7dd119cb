import { join } from "node:path";
import { argumentLayer, environmentLayer, type Environment } from "./config-environment.js";
import { Expansion, type ExpansionScope } from "./config-expansion.js";
import { ConfigError, configLimits, Refusal, type ConfigFault } from "./config-faults.js";
import type { ConfigFiles } from "./config-files.js";
import { ConfigFormats } from "./config-formats.js";
import { formatKey, parsePrefix } from "./config-keys.js";
import { registered, type LoadOptions } from "./config-options.js";
import { treeOfValues } from "./config-properties.js";
import { publicUrl, readProvider, readUrl, withinTime } from "./config-remote.js";
import { KeySchema, type ConfigPlan } from "./config-schema.js";
import { leavesOf, mergeTree, newTree, nodeAt, type KeyNode } from "./config-tree.js";

/** Reads every source once, and merges them. */
export class ConfigLayers {
  readonly environment: Environment;
  readonly scope: ExpansionScope;
  readonly warnings: ConfigFault[] = [];
  /** The keys that the names of files and URLs refer to. */
  readonly usedByNames = new Set<string>();
  readonly #faults: ConfigFault[] = [];
  readonly #options: LoadOptions;
  readonly #files: ConfigFiles;
  readonly #formats: ConfigFormats;
  readonly #arguments: KeyNode;

  constructor(plan: ConfigPlan, options: LoadOptions, files: ConfigFiles) {
    const schema = new KeySchema(plan.section, parsePrefix(plan.key ?? ""));
    const variables = { ...(options.env ?? process.env) };
    const prefix = options.envPrefix ?? plan.envPrefix;
    const configs = plan.configs.map((each) => new KeySchema(each));
    this.environment = {
      variables,
      prefix,
      schema,
      around: schema.base.length ? configs : [],
      hasConverter: ({ name }) => !!registered(options.converters, name),
    };
    this.scope = { env: variables, schemas: [schema, ...configs] };
    this.#options = options;
    this.#files = files;
    this.#formats = new ConfigFormats(options.readers);
    this.#arguments = argumentLayer(options.args ?? process.argv.slice(2));
  }

  /** Throws a `ConfigError` if a source cannot be read. */
  async read(signal?: AbortSignal): Promise<KeyNode> {
    const { folder, values = {} } = this.#options;
    if (folder !== undefined && !(await this.#files.isFolder(folder)))
      this.#faults.push({ key: "", origin: folder, message: "does not exist, or is not a folder" });
    const code = await this.#attempt("code", () => treeOfValues(values, "code"));
    const bootstrap = await this.#inFolder("bootstrap");
    for (const [path, { text, origin }] of bootstrap.flatMap((layer) => leavesOf(layer))) {
      if (/(?<!\$)\$\{/.test(text!))
        this.#faults.push({
          key: formatKey(path),
          origin,
          message: "cannot hold ${...} in a bootstrap file; move it to an application file",
        });
    }
    const low = [...code, ...bootstrap, ...(await this.#inFolder("application"))];
    const remote = await this.#remote(low, signal);
    const added = await this.#added(low, remote);
    const withoutProfiles = this.#merge([...low, ...added], remote);
    const profiles = await this.#profiles(withoutProfiles);
    if (this.#faults.length) throw new ConfigError(this.#faults);
    return profiles.length ? this.#merge([...low, ...profiles, ...added], remote) : withoutProfiles;
  }

  #merge(belowEnvironment: KeyNode[], remote: KeyNode[]): KeyNode {
    const over = (tree: KeyNode, layers: KeyNode[]): KeyNode =>
      layers.reduce((low, high) => mergeTree(low, high), tree);
    const tree = over(newTree(), belowEnvironment);
    return over(tree, [environmentLayer(this.environment, tree), this.#arguments, ...remote]);
  }

  /** Gives the result, or nothing if there is none or a fault. */
  async #attempt<T>(origin: string, work: () => T | undefined | Promise<T | undefined>, key = ""): Promise<T[]> {
    try {
      const result = await work();
      return result === undefined ? [] : [result];
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
      this.#faults.push({ key, origin: thrown.line ? `${origin}:${thrown.line}` : origin, message: thrown.reason });
      return [];
    }
  }

  #file(path: string, origin: string, need: "needed" | "optional" | "found"): Promise<KeyNode[]> {
    return this.#attempt(origin, async () => {
      const bytes = await this.#files.read(path, need === "optional");
      if (!bytes && need === "needed") throw new Refusal("does not exist");
      return bytes && this.#formats.read(origin, this.#formats.extensionOf(path), bytes, true);
    });
  }

  async #inFolder(stem: string): Promise<KeyNode[]> {
    const layers: KeyNode[] = [];
    for (const extension of this.#formats.extensions) {
      const path = join(this.#options.folder ?? "conf", stem + extension);
      layers.push(...(await this.#file(path, path, "found")));
    }
    return layers;
  }

  /** Expands the name of a source, and gives what to call it: as it is written, if it takes in a secret. */
  async #name(written: string, shown: string, tree: () => KeyNode): Promise<[name: string, origin: string][]> {
    if (!written.includes("${")) return [[written, written]];
    // It may rest on a source that has failed.
    if (this.#faults.length) return [];
    const expansion = new Expansion(tree(), this.scope);
    const names = await this.#attempt(shown, () => expansion.expand("", written));
    for (const key of expansion.usedByTexts()) this.usedByNames.add(key);
    return names.map((name) => [name, expansion.isMasked("") ? written : name]);
  }

  async #remote(low: KeyNode[], outer: AbortSignal | undefined): Promise<KeyNode[]> {
    const { remote = [], timeout = configLimits.timeout } = this.#options;
    const sources: [origin: string, read: (signal: AbortSignal) => Promise<KeyNode>][] = [];
    for (const [index, source] of remote.entries()) {
      if (typeof source === "string" || source instanceof URL) {
        const written = String(source);
        for (const [url, shown] of await this.#name(written, publicUrl(written), () => this.#merge(low, []))) {
          const origin = decodeBraces(publicUrl(shown));
          sources.push([origin, (signal) => readUrl(url, origin, this.#formats, this.#files, signal)]);
        }
      } else {
        const origin = source.name || `provider ${index + 1}`;
        const load = typeof source === "function" ? source : source.load.bind(source);
        sources.push([origin, (signal) => readProvider(load, origin, signal)]);
      }
    }
    const answers = sources.map(([origin, read]) => this.#attempt(origin, () => withinTime(timeout, outer, read)));
    return (await Promise.all(answers)).flat();
  }

  async #added(low: KeyNode[], remote: KeyNode[]): Promise<KeyNode[]> {
    const layers: KeyNode[] = [];
    for (const file of this.#options.files ?? []) {
      const { path: written, optional } = typeof file === "string" ? { path: file, optional: false } : file;
      for (const [path, origin] of await this.#name(written, written, () => this.#merge(low, remote)))
        layers.push(...(await this.#file(path, origin, optional ? "optional" : "needed")));
    }
    return layers;
  }

  async #profiles(tree: KeyNode): Promise<KeyNode[]> {
    const [key, layers] = ["profile", [] as KeyNode[]];
    const node = nodeAt(tree, [key]);
    const fallback = this.environment.schema.factsOf([key]).default;
    if (this.#faults.length || (!node && !fallback)) return layers;
    const origin = node?.origin ?? "default";
    const texts = node ? leavesOf(node).map(([, { text }]) => text!) : [fallback!];
    const expansion = new Expansion(tree, this.scope);
    const names = await this.#attempt(
      origin,
      () => {
        const found = texts.flatMap((text) => expansion.expand(key, text).split(",")).map((name) => name.trim());
        if (node?.fields?.size || found.some((name) => !/^(?![.-])[\p{L}\p{N}_.-]{0,100}$/u.test(name)))
          throw new Refusal("must be names of letters, digits, _, - and dots, with commas between them");
        if (found.length > 100) throw new Refusal("has more than 100 names");
        return found.filter(Boolean);
      },
      key,
    );
    for (const name of names.flat()) {
      const own = [...(await this.#inFolder(`application_${name}`)), ...(await this.#inFolder(`application-${name}`))];
      const message = `the profile ${name} has no file`;
      if (!own.length && !this.warnings.some((each) => each.message === message))
        this.warnings.push({ key, origin, message });
      for (const inner of own.flatMap((layer) => nodeAt(layer, [key]) ?? []))
        this.#faults.push({ key, origin: inner.origin, message: "cannot be set in a profile's own file" });
      layers.push(...own);
    }
    return layers;
  }
}

function decodeBraces(url: string): string {
  return url.replace(/\$%7B(.*?)%7D/g, "$${$1}");
}
