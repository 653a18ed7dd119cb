import { watch, type FSWatcher } from "node:fs";
import { basename, dirname, resolve, sep } from "node:path";
import { causeOf, ProjectFailure } from "./failure.js";
import { isIdlName, realPathOf } from "./inputs.js";

interface Folder {
  watcher?: FSWatcher;
  /** Entries whose every change counts. */
  files: Set<string>;
  /** Folders on the way to those, which count only if they come or go. */
  steps: Set<string>;
  isListed: boolean;
}

/**
 * Tells when a run would read something else than it did. It watches folders and never files, so it sees a file that
 * is replaced by a rename, or does not exist yet. Unlike a library's, each watch stands before the read that it guards.
 */
export class Watcher {
  readonly #folders = new Map<string, Folder>();

  constructor(private readonly onChange: () => void) {}

  /** Follows a file, or the `.idl` files of a folder, whichever the path is or becomes. */
  readonly follow = (path: string): void => {
    for (const each of new Set([resolve(path), realPathOf(path)])) {
      for (let step = dirname(each); !isAboveWorkingFolder(step); step = dirname(step))
        this.#folder(dirname(step)).steps.add(basename(step));
      this.#folder(dirname(each)).files.add(basename(each));
      if (!/\.(idl|json|ya?ml|lock)$/i.test(each)) this.#folder(each).isListed = true;
    }
  };

  close(): void {
    for (const { watcher } of this.#folders.values()) watcher?.close();
  }

  #folder(path: string): Folder {
    const folder = this.#folders.get(path) ?? { files: new Set(), steps: new Set(), isListed: false };
    this.#folders.set(path, folder);
    try {
      folder.watcher ??= watch(path, (event, name) => {
        const counts = !name || folder.files.has(name) || (event === "rename" && folder.steps.has(name));
        if (counts || (folder.isListed && isIdlName(name))) this.onChange();
      }).on("error", this.onChange);
    } catch (error) {
      // The folder above tells when a missing one appears, and reading reports a private one.
      const { code = "" } = error as NodeJS.ErrnoException;
      if (code === "ENOSPC" || code === "EMFILE")
        throw new ProjectFailure(`cannot watch ${path}: the system's limit on watches is reached`);
      if (!["ENOENT", "ENOTDIR", "EACCES", "EPERM", "ELOOP"].includes(code))
        throw new ProjectFailure(`cannot watch ${path}: ${causeOf(error)}`);
    }
    return folder;
  }
}

function isAboveWorkingFolder(path: string): boolean {
  return dirname(path) === path || (process.cwd() + sep).startsWith(path + sep);
}
