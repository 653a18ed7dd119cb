import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import type { ImportResolver, Source } from "../check/load.js";
import { attempt, causeOf, ProjectFailure } from "./failure.js";

/** Editors and macOS leave hidden companions such as .#api.idl and ._api.idl. */
export const isIdlName = (name: string): boolean => /^[^.].*\.idl$/i.test(name);

/** Reads sources from disk. A file that is reached by two paths keeps the first, and so counts once. */
export class InputReader {
  readonly #byRealPath = new Map<string, Source>();
  readonly #realPaths = new Map<string, string>();

  /** `onRead` hears of each path before it is looked at. */
  constructor(private readonly onRead?: (path: string) => void) {}

  /** The `.idl` files of these files and folders, and the meta.json beside them. */
  read(inputs: string[]): Source[] {
    return inputs.flatMap((input) =>
      attempt(`read ${input}`, () => {
        const sources = this.#sourcesAt(input);
        const meta = join(dirname(sources[0]!.path), "meta.json");
        this.onRead?.(meta);
        return existsSync(meta) ? [...sources, this.#source(meta)] : sources;
      }),
    );
  }

  readonly resolveImport: ImportResolver = (path, from) => {
    try {
      if (isAbsolute(path)) return this.#sourcesAt(path);
      // `..` is meant from where the file really lies, which differs behind a symbolic link.
      const [short, real] = [from, this.#realPaths.get(from)!].map((file) => join(dirname(file), path)) as [
        string,
        string,
      ];
      return this.#sourcesAt(existsSync(short) && realpathSync(short) === realpathSync(real) ? short : real);
    } catch (error) {
      return { failure: causeOf(error) };
    }
  };

  #sourcesAt(path: string): Source[] {
    this.onRead?.(path);
    if (!statSync(path).isDirectory()) return [this.#source(path)];
    const names = readdirSync(path).filter(isIdlName);
    const files = names.sort().map((name) => join(path, name));
    const sources = files.flatMap((file) =>
      attempt(`read ${file}`, () => (statSync(file).isDirectory() ? [] : [this.#source(file)])),
    );
    if (!sources.length) throw new ProjectFailure("it has no .idl files (folders inside it are not searched)");
    return sources;
  }

  #source(path: string): Source {
    this.onRead?.(path);
    const realPath = realpathSync(path);
    let source = this.#byRealPath.get(realPath);
    if (!source) {
      if (!statSync(realPath).isFile()) throw new ProjectFailure("it is not a regular file");
      this.#byRealPath.set(realPath, (source = { path, content: readFileSync(realPath) }));
      this.#realPaths.set(path, realPath);
    }
    return source;
  }
}
