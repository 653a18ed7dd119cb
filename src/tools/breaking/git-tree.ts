import { existsSync, realpathSync } from "node:fs";
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { ProjectFailure } from "../../project/failure.js";
import { git, readBlobs } from "./git.js";

export interface TreeEntry {
  kind: "file" | "folder" | "link";
  id: string;
  /** The repository that has the object, which differs in a submodule. */
  repository: string;
  /** Where it would lie in the work tree, without symbolic links. */
  path: string;
}

export function isBelow(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

const maxLinks = 40;

/** The files of a commit, read from git's objects as they are needed. */
export class GitTree {
  readonly #listings = new Map<string, Map<string, TreeEntry>>();

  constructor(
    readonly root: string,
    private readonly commit: string,
  ) {}

  /** What a path of the work tree was. A path that leaves the repository has no past, and is given back. */
  find(path: string, links = 0): TreeEntry | string | undefined {
    if (links > maxLinks) throw new ProjectFailure("it is a loop of symbolic links");
    let absolute = resolve(path);
    if (!isBelow(this.root, absolute) && existsSync(absolute)) absolute = realpathSync(absolute);
    if (!isBelow(this.root, absolute)) return absolute;
    let entry: TreeEntry = { kind: "folder", id: this.commit, repository: this.root, path: this.root };
    const names = relative(this.root, absolute).split(sep).filter(Boolean);
    for (const [at, name] of names.entries()) {
      const next: TreeEntry | undefined = entry.kind === "folder" ? this.list(entry).get(name) : undefined;
      if (!next) return undefined;
      if (next.kind === "link")
        return this.find(resolve(entry.path, this.read([next])[0]!.toString(), ...names.slice(at + 1)), links + 1);
      entry = next;
    }
    return entry;
  }

  list(folder: TreeEntry): Map<string, TreeEntry> {
    let listing = this.#listings.get(folder.path);
    if (listing) return listing;
    this.#listings.set(folder.path, (listing = new Map<string, TreeEntry>()));
    const text = git(folder.repository, ["ls-tree", "-z", "--full-tree", folder.id]).toString();
    for (const [, mode, type, id, name] of text.matchAll(/(\d+) (\w+) (\w+)\t([^\0]+)\0/g)) {
      const path = join(folder.path, name!);
      const kind = mode === "120000" ? "link" : type === "blob" ? "file" : "folder";
      listing.set(name!, { kind, id: id!, path, repository: type === "commit" ? path : folder.repository });
    }
    return listing;
  }

  read(files: TreeEntry[]): Buffer[] {
    const contents = new Map<TreeEntry, Buffer>();
    for (const repository of new Set(files.map((file) => file.repository))) {
      const own = files.filter((file) => file.repository === repository);
      readBlobs(
        repository,
        own.map(({ id }) => id),
      ).forEach((content, at) => contents.set(own[at]!, content));
    }
    return files.map((file) => contents.get(file)!);
  }
}
