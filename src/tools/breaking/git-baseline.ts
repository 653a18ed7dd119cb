import { existsSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import type { ImportResolver, Source } from "../../check/load.js";
import { compile, type Compilation } from "../../compile.js";
import type { GrpcService } from "../../model/grpc.js";
import { attempt, causeOf, ProjectFailure } from "../../project/failure.js";
import { lockNameOf, readLock } from "../../project/grpc-locks.js";
import { InputReader, isIdlName } from "../../project/inputs.js";
import type { Inputs } from "../../project/job.js";
import type { ProjectFile } from "../../project/project-file.js";
import { spellingsOf, type Baseline } from "./baseline.js";
import type { GitTree, TreeEntry } from "./git-tree.js";

const isFile = (found: TreeEntry | string | undefined): found is TreeEntry =>
  typeof found === "object" && found.kind === "file";

/** A commit. Its files are named as `git show` takes them: `main:./api.idl`. */
export class GitBaseline implements Baseline {
  /** Where each source that has been read would lie. */
  readonly #paths = new Map<string, string>();

  constructor(
    private readonly tree: GitTree,
    private readonly ref: string,
  ) {}

  async project(path: string): Promise<ProjectFile | undefined> {
    const file = spellingsOf(path)
      .map((each) => this.tree.find(each))
      .find(isFile);
    if (!file) return undefined;
    const { readProjectFile } = await import("../../project/project-file.js");
    const source = this.#read([file])[0]!;
    // Places come from the file under its name in the commit, and inputs from where it would lie.
    const { jobs, diagnostics } = readProjectFile(source);
    const located = readProjectFile({ ...source, path }).jobs;
    return { jobs: jobs.map((job, at) => ({ ...job, inputs: located[at]!.inputs })), diagnostics };
  }

  counterparts(inputs: string[]): string[] {
    return inputs.filter((input) => {
      const found = this.tree.find(input);
      return typeof found === "string" ? existsSync(found) : found && this.#filesOf(found).length;
    });
  }

  compile({ inputs, dialect }: Inputs): Compilation {
    const sources = inputs.flatMap((input) =>
      attempt(`read ${this.#nameOf(input)}`, () => {
        const own = this.#sourcesAt(input);
        const meta = this.tree.find(join(isFile(this.tree.find(input)) ? dirname(input) : input, "meta.json"));
        return isFile(meta) ? [...own, ...this.#read([meta])] : own;
      }),
    );
    const resolveImport: ImportResolver = (path, from) => {
      try {
        // An import brings no meta.json, even from outside the repository.
        return this.#sourcesAt(resolve(dirname(this.#paths.get(from) ?? from), path)).filter(
          (each) => !each.path.endsWith("meta.json"),
        );
      } catch (error) {
        return { failure: causeOf(error) };
      }
    };
    return compile(sources, { resolveImport, dialect });
  }

  lockOf(service: GrpcService): Source | undefined {
    const { path } = service.span.file;
    const found = this.tree.find(join(dirname(this.#paths.get(path) ?? path), lockNameOf(service)));
    return typeof found === "string" ? readLock(found) : isFile(found) ? this.#read([found])[0] : undefined;
  }

  isVirtual(path: string): boolean {
    return this.#paths.has(path);
  }

  #sourcesAt(path: string): Source[] {
    const found = this.tree.find(path);
    if (typeof found === "string") return new InputReader().read([found]);
    if (!found) throw new ProjectFailure(`there is no such file or folder in ${this.ref}`);
    const files = this.#filesOf(found);
    if (!files.length) throw new ProjectFailure(`it has no .idl files in ${this.ref}`);
    const outside = files.filter((file) => typeof file === "string");
    return [...this.#read(files.filter(isFile)), ...new InputReader().read(outside)];
  }

  #filesOf(entry: TreeEntry): (TreeEntry | string)[] {
    if (entry.kind === "file") return [entry];
    return [...this.tree.list(entry).keys()]
      .filter(isIdlName)
      .map((name) => this.tree.find(join(entry.path, name)))
      .filter((found) => typeof found === "string" || isFile(found));
  }

  #read(files: TreeEntry[]): Source[] {
    return this.tree.read(files).map((content, at) => {
      const path = this.#nameOf(files[at]!.path);
      this.#paths.set(path, files[at]!.path);
      return { path, content };
    });
  }

  #nameOf(path: string): string {
    const way = relative(".", path).replaceAll(sep, "/");
    return `${this.ref}:${way.startsWith("../") ? "" : "./"}${way}`;
  }
}
