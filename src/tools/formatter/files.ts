import * as fs from "node:fs";
import { isAbsolute, relative, sep } from "node:path";
import { loadProject, type ImportResolver, type Source } from "../../check/load.js";
import { ParseCache } from "../../check/parse-cache.js";
import { baseName } from "../../common/source-file.js";
import { Reporter } from "../../diagnostics/reporter.js";
import { attempt, ProjectFailure } from "../../project/failure.js";
import { temporaryPathOf } from "../../project/writing.js";
import { InputReader } from "../../project/inputs.js";
import type { Job } from "../../project/job.js";

/** The jobs' files, each once. A project's folder adds what they import below it, and rules out installed packages. */
export function sourcesToFormat(jobs: Job[], projectFolder?: string): Source[] {
  const reader = new InputReader();
  const inputs = reader.read(jobs.flatMap((job) => job.inputs)).filter(({ path }) => baseName(path) !== "meta.json");
  if (projectFolder === undefined) return [...new Set(inputs)];

  const imported: Source[] = [];
  const follow: ImportResolver = (path, from) => {
    const found = reader.resolveImport(path, from);
    if (!("failure" in found)) imported.push(...found);
    return found;
  };
  // An import that fails is for `check` to report.
  loadProject(inputs, follow, new Reporter(), new ParseCache());

  const root = fs.realpathSync(projectFolder);
  const stepsTo = ({ path }: Source): string => relative(root, fs.realpathSync(path));
  const isBelow = (source: Source): boolean => stepsTo(source).split(sep)[0] !== ".." && !isAbsolute(stepsTo(source));
  const isInstalled = (source: Source): boolean => stepsTo(source).split(sep).includes("node_modules");
  return [...new Set([...inputs, ...imported.filter(isBelow)])].filter((source) => !isInstalled(source));
}

/** Replaces a file in one step, with its mode and owner. A symbolic link to it stays a link. */
export function replaceFile(path: string, old: Uint8Array, content: Uint8Array): void {
  attempt(`write ${path}`, () => {
    const target = fs.realpathSync(path);
    // Renaming would get past a file's being read-only.
    fs.accessSync(target, fs.constants.W_OK);
    const { mode, uid, gid } = fs.statSync(target);
    const temporary = temporaryPathOf(target);
    try {
      fs.writeFileSync(temporary, content, { mode, flush: true });
      keepOwner(temporary, uid, gid);
      fs.chmodSync(temporary, mode);
      if (!fs.readFileSync(target).equals(old)) throw new ProjectFailure("it changed while it was being formatted");
      fs.renameSync(temporary, target);
    } finally {
      fs.rmSync(temporary, { force: true });
    }
  });
}

function keepOwner(path: string, uid: number, gid: number): void {
  try {
    fs.chownSync(path, uid, gid);
  } catch {
    // Only root may give a file away.
  }
}
