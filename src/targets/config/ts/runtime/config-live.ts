import { causeOf, ConfigError, configLimits, describeFault, type ConfigFault } from "./config-faults.js";
import { ConfigFiles } from "./config-files.js";
import { brokenRules, loadOnce, warnerOf, type LoadedConfig } from "./config-load.js";
import type { LoadOptions } from "./config-options.js";
import { Properties } from "./config-properties.js";
import { timerDelay, withinTime } from "./config-remote.js";
import type { ConfigPlan } from "./config-schema.js";
import { changeBetween, deepFreeze, type ConfigChange } from "./config-snapshot.js";

export interface ConfigWatch {
  /** How many milliseconds lie between two looks at the files: 1,000 by default. */
  interval?: number | undefined;
  /** Also refreshes after this many milliseconds, which is how remote sources are followed. */
  poll?: number | undefined;
  /** Ends the watch. */
  signal?: AbortSignal | undefined;
}

type Listener<T> = (event: T) => unknown;
type Loader<T> = (files: ConfigFiles, signal?: AbortSignal) => Promise<LoadedConfig<T>>;

export async function openConfig<T>(plan: ConfigPlan<T>, options: LoadOptions = {}): Promise<LiveConfig<T>> {
  const [warn, given] = [warnerOf(options), new Set<string>()];
  const warnOnce = (warning: ConfigFault): void => {
    if (given.size < given.add(describeFault(warning)).size) warn(warning);
  };
  const load: Loader<T> = (files, signal) => loadOnce(plan, options, files, warnOnce, signal);
  return new LiveConfig(plan, options, load, await load(new ConfigFiles()));
}

/** A configuration whose `dynamic` fields can be refreshed. */
export class LiveConfig<T> {
  readonly #plan: ConfigPlan<T>;
  readonly #options: LoadOptions;
  readonly #load: Loader<T>;
  readonly #checks = new Set<Listener<ConfigChange<T>>>();
  readonly #changeListeners = new Set<Listener<ConfigChange<T>>>();
  readonly #errorListeners = new Set<Listener<Error>>();
  #loaded: LoadedConfig<T>;
  #current: T;
  #needRestart: readonly string[] = [];
  #lastRefresh: Promise<unknown> = Promise.resolve();

  constructor(plan: ConfigPlan<T>, options: LoadOptions, load: Loader<T>, loaded: LoadedConfig<T>) {
    this.#plan = plan;
    this.#options = options;
    this.#load = load;
    this.#loaded = loaded;
    this.#current = deepFreeze(loaded.value);
  }

  /** The snapshot, which is frozen. Take it once for each request. */
  get current(): T {
    return this.#current;
  }

  /** A copy of the merged keys of the last good load. */
  get properties(): Properties {
    return new Properties(this.#loaded.properties);
  }

  /** Loads everything anew, after any refresh that is under way. If it throws a `ConfigError`, the old values stay. */
  refresh(signal?: AbortSignal): Promise<ConfigChange<T>> {
    const refresh = this.#lastRefresh.then(() => this.#refresh(signal));
    this.#lastRefresh = refresh.catch(() => {});
    return refresh;
  }

  /** `check` is asked before each change, and vetoes it by throwing or by giving `false`. Gives a function that removes it. */
  check(check: (change: ConfigChange<T>) => unknown): () => void {
    return subscribe(this.#checks, check);
  }

  /** Hears of a refresh that changed a key, or found one that newly needs a restart. Gives a function that stops listening. */
  onChange(listener: (change: ConfigChange<T>) => unknown): () => void {
    return subscribe(this.#changeListeners, listener);
  }

  /** Hears once of each fault during a watch, in place of `console.error`. Gives a function that stops listening. */
  onError(listener: (error: Error) => unknown): () => void {
    return subscribe(this.#errorListeners, listener);
  }

  /** Refreshes when a file changes, without keeping the process alive. Gives a function that ends the watch. */
  watch({ interval = 1000, poll = Infinity, signal }: ConfigWatch = {}): () => void {
    if (!(interval > 0 && poll > 0)) throw new RangeError("interval and poll must be positive numbers of milliseconds");
    const ended = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    let [pollAt, lastFault] = [performance.now() + poll, ""];

    const look = async (): Promise<void> => {
      const isDue = performance.now() >= pollAt;
      try {
        // Files count as changed until a refresh succeeds, so a fault that passes loses no change.
        const mustRefresh = isDue || (await this.#loaded.files.haveChanged());
        if (mustRefresh) await this.refresh(ended.signal);
        if (mustRefresh || poll === Infinity) lastFault = "";
      } catch (thrown) {
        const error = thrown instanceof Error ? thrown : new Error(String(thrown));
        if (error.message !== lastFault && !ended.signal.aborted) this.#report(error);
        lastFault = error.message;
      }
      if (isDue) pollAt = performance.now() + poll;
      schedule();
    };
    const schedule = (): void => {
      const delay = timerDelay(Math.max(1, Math.min(interval, pollAt - performance.now())));
      if (!ended.signal.aborted) timer = setTimeout(() => void look(), delay).unref();
    };
    const end = (): void => {
      ended.abort();
      clearTimeout(timer);
      signal?.removeEventListener("abort", end);
    };
    signal?.addEventListener("abort", end);
    if (signal?.aborted) end();
    schedule();
    return end;
  }

  async #refresh(signal: AbortSignal | undefined): Promise<ConfigChange<T>> {
    signal?.throwIfAborted();
    const loaded = await this.#load(new ConfigFiles(this.#loaded.files), signal);
    const change = changeBetween(this.#plan.section, this.#current, loaded.value);
    if (change.changed.length) {
      const faults = brokenRules(this.#plan, this.#options, change.new, loaded.place);
      const note = change.needRestart.length
        ? ` (until a restart, ${change.needRestart.join(", ")} cannot change)`
        : "";
      if (faults.length) throw new ConfigError(faults.map((fault) => ({ ...fault, message: fault.message + note })));
      for (const check of [...this.#checks]) await this.#ask(check, change, signal);
    }
    signal?.throwIfAborted();
    const isNews = change.changed.length || change.needRestart.some((key) => !this.#needRestart.includes(key));
    [this.#loaded, this.#current, this.#needRestart] = [loaded, change.new, change.needRestart];
    if (isNews) tell(this.#changeListeners, change);
    return change;
  }

  /** The timeout frees a check that waits for a refresh, which waits for the check. */
  async #ask(
    check: Listener<ConfigChange<T>>,
    change: ConfigChange<T>,
    signal: AbortSignal | undefined,
  ): Promise<void> {
    let cause = "";
    try {
      if ((await withinTime(this.#options.timeout ?? configLimits.timeout, signal, () => check(change))) !== false)
        return;
    } catch (thrown) {
      cause = `: ${causeOf(thrown)}`;
    }
    throw new ConfigError([{ key: "", origin: "", message: `the check refused the change${cause}` }]);
  }

  #report(error: Error): void {
    if (this.#errorListeners.size) tell(this.#errorListeners, error);
    else console.error(`configuration: the old values stay, as ${error.message}`);
  }
}

function subscribe<T>(listeners: Set<Listener<T>>, listener: Listener<T>): () => void {
  // A function that is added twice is two listeners.
  const entry: Listener<T> = (event) => listener(event);
  listeners.add(entry);
  return () => void listeners.delete(entry);
}

/** Waits for no listener, and lets none harm another. */
function tell<T>(listeners: Set<Listener<T>>, event: T): void {
  for (const listener of [...listeners]) {
    new Promise((resolve) => resolve(listener(event))).catch((thrown: unknown) =>
      console.error("configuration: a listener failed:", thrown),
    );
  }
}
