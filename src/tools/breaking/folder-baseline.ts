import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, join, relative } from "node:path";
import type { Source } from "../../check/load.js";
import type { Compilation } from "../../compile.js";
import type { GrpcService } from "../../model/grpc.js";
import { attempt } from "../../project/failure.js";
import { lockPathOf, readLock } from "../../project/grpc-locks.js";
import { isIdlName } from "../../project/inputs.js";
import type { Inputs } from "../../project/job.js";
import { openProjectFile } from "../../project/locate.js";
import type { ProjectFile } from "../../project/project-file.js";
import { compileJob } from "../../project/run.js";
import { spellingsOf, UnknownBaseline, type Baseline } from "./baseline.js";
import { isBelow } from "./git-tree.js";

const hasIdl = (path: string): boolean =>
  existsSync(path) && attempt(`read ${path}`, () => !statSync(path).isDirectory() || readdirSync(path).some(isIdlName));

/** A folder that is the old copy of `home`, or of the only job's inputs. */
export class FolderBaseline implements Baseline {
  constructor(
    private readonly folder: string,
    private readonly home: string,
  ) {}

  async project(path: string): Promise<ProjectFile | undefined> {
    const own = spellingsOf(join(this.folder, basename(path))).find((each) => existsSync(each));
    if (own) this.#refuseSame([own], [path]);
    return own === undefined ? undefined : openProjectFile(own);
  }

  counterparts(inputs: string[], isOnlyJob: boolean): string[] {
    const inside = inputs.filter((input) => isBelow(this.home, input));
    const mirrored = inside.map((input) => join(this.folder, relative(this.home, input))).filter(hasIdl);
    // What lies outside the copied folder is shared by both versions.
    if (mirrored.length)
      return this.#refuseSame([...mirrored, ...inputs.filter((input) => !inside.includes(input))], inputs);
    if (!isOnlyJob) return [];
    const namesakes = inputs.map((input) => join(this.folder, basename(input)));
    if (namesakes.every((path) => isIdlName(basename(path)) && hasIdl(path)))
      return this.#refuseSame(namesakes, inputs);
    if (hasIdl(this.folder)) return this.#refuseSame([this.folder], inputs);
    throw new UnknownBaseline(`${this.folder} has no .idl files, and no copy of ${inputs.join(", ")}`);
  }

  compile(job: Inputs): Compilation {
    return compileJob(job);
  }

  lockOf(service: GrpcService): Source | undefined {
    return readLock(lockPathOf(service));
  }

  isVirtual(): boolean {
    return false;
  }

  /** A version that is compared with itself would always pass. */
  #refuseSame(old: string[], now: string[]): string[] {
    const [was, is] = [old, now].map((paths) => paths.map((path) => realpathSync(path)).join("\0"));
    if (was === is)
      throw new UnknownBaseline(`${this.folder} holds the new version itself; --against takes the old one`);
    return old;
  }
}
