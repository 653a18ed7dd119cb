import type { Source } from "../../check/load.js";
import type { Compilation } from "../../compile.js";
import type { GrpcService } from "../../model/grpc.js";
import type { Inputs } from "../../project/job.js";
import type { ProjectFile } from "../../project/project-file.js";

/** The old version of a project. */
export interface Baseline {
  /** Its own version of this project file, if it has one. */
  project(path: string): Promise<ProjectFile | undefined>;
  /** Its inputs that stand for these of today. There are none if they did not exist. */
  counterparts(inputs: string[], isOnlyJob: boolean): string[];
  compile(job: Inputs): Compilation;
  /** The lock of a service that it has compiled. */
  lockOf(service: GrpcService): Source | undefined;
  /** Whether a diagnostic's path names no file on disk. */
  isVirtual(path: string): boolean;
}

/** `--against` names nothing that can be compared with. */
export class UnknownBaseline extends Error {}

/** The names that the old side may have for a project file: its own, or the other spelling of YAML's extension. */
export function spellingsOf(path: string): string[] {
  return [path, path.replace(/\.ya?ml$/, (extension) => (extension === ".yml" ? ".yaml" : ".yml"))];
}
