import { basename, sep } from "node:path";
import { WatchKind, type FileSystemWatcher } from "vscode-languageserver";
import { ProjectFailure } from "../../project/failure.js";
import { isIdlName, realPathOf } from "../../project/inputs.js";
import { projectFileNames } from "../../project/locate.js";
import { Watcher } from "../../project/watcher.js";

/** A folder that is moved or removed gives no event for its files, hence the last pattern. */
export const clientWatchers: FileSystemWatcher[] = [
  ...["*.idl", "meta.json", ...projectFileNames].map((name) => ({ globPattern: `**/${name}` })),
  { globPattern: "**/*", kind: WatchKind.Create | WatchKind.Delete },
];

/** Tells when something that was read changes on disk. It watches by itself whatever the client does not. */
export class DiskWatch {
  /** The folders in which the client reports changes. */
  covered: string[] = [];
  readonly #followed = new Set<string>();
  #watcher?: Watcher;

  constructor(
    private readonly onChange: () => void,
    private readonly onFailure: (message: string) => void,
  ) {}

  readonly follow = (path: string): void => {
    if (this.#followed.has(path)) return;
    this.#followed.add(path);
    // A link may lead out of what the client sees.
    if (this.covered.some((folder) => isWithin(path, folder) && isWithin(realPathOf(path), realPathOf(folder)))) return;
    try {
      (this.#watcher ??= new Watcher(() => this.restart())).follow(path);
    } catch (error) {
      if (!(error instanceof ProjectFailure)) throw error;
      this.onFailure(error.message);
    }
  };

  /** Takes a change that the client saw. */
  report(path: string): void {
    const name = basename(path);
    const isInput = isIdlName(name) || ["meta.json", ...projectFileNames].includes(name);
    if (isInput || [...this.#followed].some((each) => isWithin(each, path))) this.restart();
  }

  /** The next reading sets the watches anew, as a folder may have been replaced. */
  restart(): void {
    this.close();
    this.onChange();
  }

  close(): void {
    this.#watcher?.close();
    this.#watcher = undefined;
    this.#followed.clear();
  }
}

const isWithin = (path: string, folder: string): boolean => (path + sep).startsWith(folder + sep);
