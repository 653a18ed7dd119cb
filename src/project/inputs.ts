import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import type { ImportResolver, Source } from "../check/load.js";
import { attempt, causeOf, ProjectFailure } from "./failure.js";
import { projectFileNames } from "./locate.js";

/** Editors and macOS leave hidden companions such as .#api.idl and ._api.idl. */
export const isIdlName = (name: string): boolean => /^[^.].*\.idl$/i.test(name);

/** Resolves the symbolic links in as much of a path as exists. */
export function realPathOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    const whole = resolve(path);
    return dirname(whole) === whole ? whole : join(realPathOf(dirname(whole)), basename(whole));
  }
}

/** Reads sources from disk. A file that is reached by two paths keeps the first, and so counts once. */
export class InputReader {
  readonly #byRealPath = new Map<string, Source>();
  readonly #realPaths = new Map<string, string>();

  /** `onRead` hears of each path before it is looked at. `unsaved` has texts by real path, which need not be on disk. */
  constructor(
    private readonly onRead?: (path: string) => void,
    private readonly unsaved?: ReadonlyMap<string, string>,
  ) {}

  /** The `.idl` files of these files and folders, and the meta.json beside them. */
  read(inputs: string[]): Source[] {
    return inputs.flatMap((input) =>
      attempt(`read ${input}`, () => {
        const sources = this.#sourcesAt(input);
        const meta = join(dirname(sources[0]!.path), "meta.json");
        this.onRead?.(meta);
        return this.#exists(meta) ? [...sources, this.#source(meta)] : sources;
      }),
    );
  }

  readonly resolveImport: ImportResolver = (path, from) => {
    try {
      if (isAbsolute(path)) return this.#sourcesAt(path);
      // `..` is meant from where the file really lies, which differs behind a symbolic link.
      const [short, real] = [from, this.#realPaths.get(from) ?? from].map((file) => join(dirname(file), path)) as [
        string,
        string,
      ];
      return this.#sourcesAt(this.#exists(short) && realPathOf(short) === realPathOf(real) ? short : real);
    } catch (error) {
      return { failure: causeOf(error) };
    }
  };

  #sourcesAt(path: string): Source[] {
    this.onRead?.(path);
    const unsaved = this.#unsavedIn(path);
    if (!unsaved.length && !this.#isFolder(path)) return [this.#source(path)];
    const saved = unsaved.length && !existsSync(path) ? [] : readdirSync(path);
    const names = [...new Set([...saved, ...unsaved])].filter(isIdlName);
    const files = names.sort().map((name) => join(path, name));
    const sources = files.flatMap((file) =>
      attempt(`read ${file}`, () => (this.#isFolder(file) ? [] : [this.#source(file)])),
    );
    if (!sources.length) {
      const project = projectFileNames.find((name) => existsSync(join(path, name)));
      const advice = project ? `; to use its ${project}, name no input and no part, and list the parts there` : "";
      throw new ProjectFailure(`it has no .idl files (folders inside it are not searched)${advice}`);
    }
    return sources;
  }

  #isUnsaved(path: string): boolean {
    return !!this.unsaved?.has(realPathOf(path));
  }

  #unsavedIn(folder: string): string[] {
    if (!this.unsaved) return [];
    const real = realPathOf(folder);
    return [...this.unsaved.keys()].filter((path) => dirname(path) === real).map((path) => basename(path));
  }

  #exists(path: string): boolean {
    return existsSync(path) || this.#isUnsaved(path) || this.#unsavedIn(path).length > 0;
  }

  #isFolder(path: string): boolean {
    return !this.#isUnsaved(path) && statSync(path).isDirectory();
  }

  #source(path: string): Source {
    this.onRead?.(path);
    const realPath = realPathOf(path);
    let source = this.#byRealPath.get(realPath);
    if (!source) {
      const unsaved = this.unsaved?.get(realPath);
      if (unsaved === undefined && !statSync(realPath).isFile()) throw new ProjectFailure("it is not a regular file");
      this.#byRealPath.set(realPath, (source = { path, content: unsaved ?? readFileSync(realPath) }));
      this.#realPaths.set(path, realPath);
    }
    return source;
  }
}
