import { existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { attempt } from "./failure.js";
import type { OutputPlan } from "./outputs.js";

/** Runs in two containers can have one process id. */
const runName = `${process.pid}-${Math.random().toString(36).slice(2, 8)}`;
const leftover = /\.gs-http-gen-(\d+)-\w*\.tmp$/;

/** Where a file's next content is put until it is whole. */
export const temporaryPathOf = (path: string): string => `${path}.gs-http-gen-${runName}.tmp`;

/** Every file is written under another name first, so that a full disk or a kill leaves none half-written. */
export function applyPlans(plans: OutputPlan[]): void {
  const pending = new Set<string>();
  const eachPlan = (step: (plan: OutputPlan) => void): void => {
    for (const plan of plans) attempt(`write to ${plan.folder}`, () => step(plan));
  };
  try {
    eachPlan(({ folder, write, unchanged }) => {
      for (const path of foldersOf(folder, [...write.map(({ path }) => path), ...unchanged])) {
        mkdirSync(path, { recursive: true });
        removeLeftovers(path);
      }
      for (const { path, content } of write) {
        pending.add(join(folder, path));
        writeFileSync(temporaryPathOf(join(folder, path)), content);
      }
    });
    eachPlan(({ folder, write, remove }) => {
      for (const name of remove) rmSync(join(folder, name), { force: true });
      // Two languages in one folder share the files about configuration.
      for (const path of write.map((file) => join(folder, file.path)).filter((each) => pending.has(each))) {
        renameSync(temporaryPathOf(path), path);
        pending.delete(path);
      }
      for (const name of remove) removeEmptyFolders(folder, dirname(name));
    });
  } catch (error) {
    for (const path of pending) if (existsSync(temporaryPathOf(path))) rmSync(temporaryPathOf(path));
    throw error;
  }
}

const foldersOf = (folder: string, paths: string[]): Set<string> =>
  new Set(paths.map((path) => dirname(join(folder, path))));

/** Removes what a run that was killed has left. */
function removeLeftovers(folder: string): void {
  for (const name of readdirSync(folder)) {
    const owner = leftover.exec(name)?.[1];
    if (owner && !isRunning(Number(owner))) rmSync(join(folder, name), { force: true });
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

function removeEmptyFolders(output: string, inner: string): void {
  try {
    for (; inner !== "."; inner = dirname(inner)) rmdirSync(join(output, inner));
  } catch {
    // It holds something, or is gone already.
  }
}
