import { spawnSync } from "node:child_process";
import { causeOf, ProjectFailure } from "../../project/failure.js";

export class GitMissing extends ProjectFailure {}

/** Runs git in a folder. Names go through `input`, where none can be taken for an option. */
export function git(folder: string, args: string[], input = ""): Buffer {
  const done = spawnSync("git", ["-C", folder, ...args], { input, maxBuffer: 2 ** 30 });
  if (done.error && "code" in done.error && done.error.code === "ENOENT")
    throw new GitMissing("git is not on the PATH");
  if (done.status === 0) return done.stdout;
  const cause = done.stderr
    ?.toString()
    .trim()
    .split("\n")[0]
    ?.replace(/^fatal: /, "");
  throw new ProjectFailure(`git says: ${cause || (done.error ? causeOf(done.error) : "nothing")}`);
}

export const gitLine = (...call: Parameters<typeof git>): string =>
  git(...call)
    .toString()
    .replace(/\r?\n$/, "");

/** The id of the commit that a ref names. */
export function commitOf(root: string, ref: string): string | undefined {
  if (/[\n\0]|^\.\.?([\\/]|$)/.test(ref)) return undefined;
  const idOf = (name: string): string | undefined =>
    /^([\da-f]+) (?:commit|tag) \d+$/.exec(gitLine(root, ["cat-file", "--batch-check"], `${name}\n`))?.[1];
  const id = idOf(ref);
  return id && idOf(`${id}^{commit}`);
}

/** The contents of blobs, from one run of git. */
export function readBlobs(root: string, ids: string[]): Buffer[] {
  const output = git(root, ["cat-file", "--batch"], ids.map((id) => `${id}\n`).join(""));
  let at = 0;
  return ids.map((id) => {
    const start = output.indexOf("\n", at) + 1;
    const size = Number(output.toString("latin1", at, start).split(" ")[2]);
    if (Number.isNaN(size)) throw new ProjectFailure(`this clone lacks the object ${id}`);
    at = start + size + 1;
    return output.subarray(start, start + size);
  });
}
