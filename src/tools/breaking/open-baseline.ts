import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { code } from "../../diagnostics/catalogue/entry.js";
import { ProjectFailure } from "../../project/failure.js";
import { UnknownBaseline, type Baseline } from "./baseline.js";
import { FolderBaseline } from "./folder-baseline.js";
import { GitBaseline } from "./git-baseline.js";
import { GitTree, isBelow } from "./git-tree.js";
import { commitOf, gitLine, GitMissing } from "./git.js";

/** `anchor` is the project file, or else the first input. */
export function openBaseline(against: string, anchor: string, project: string | undefined): Baseline {
  const isFolder = existsSync(against) && statSync(against).isDirectory();
  const folder = (): Baseline => new FolderBaseline(against, project === undefined ? "." : dirname(project));
  let root: string;
  let commit: string | undefined;
  try {
    root = repositoryOf(anchor);
    commit = commitOf(root, against);
  } catch (error) {
    if (!(error instanceof ProjectFailure)) throw error;
    if (isFolder) return folder();
    const message = `${code(against)} is no folder, and cannot be read as a git ref: ${error.message}`;
    throw error instanceof GitMissing ? new ProjectFailure(message) : new UnknownBaseline(message);
  }
  if (commit && isFolder)
    throw new UnknownBaseline(
      `${code(against)} is both a folder and a git ref; write ./${against} for the folder, or ${against}~0 for the ref`,
    );
  if (commit) return new GitBaseline(new GitTree(root, commit), against);
  if (isFolder) return folder();
  const advice =
    gitLine(root, ["rev-parse", "--is-shallow-repository"]) === "true"
      ? "; this clone is shallow, so fetch the ref first, or give actions/checkout `fetch-depth: 0`"
      : commitOf(root, `origin/${against}`)
        ? `; did you mean ${code(`origin/${against}`)}?`
        : "";
  throw new UnknownBaseline(`${code(against)} is neither a folder nor a git ref${advice}`);
}

/** The repository of the current folder if it holds the anchor, and otherwise the anchor's own. */
function repositoryOf(anchor: string): string {
  const rootOf = (folder: string): string => realpathSync(gitLine(folder, ["rev-parse", "--show-toplevel"]));
  const real = realpathSync(anchor);
  try {
    const root = rootOf(".");
    if (isBelow(root, anchor) || isBelow(root, real)) return root;
  } catch (error) {
    if (!(error instanceof ProjectFailure)) throw error;
  }
  return rootOf(statSync(real).isDirectory() ? real : dirname(real));
}
