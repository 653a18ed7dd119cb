/** A fault in the files or folders of a run, which has no place in a source. */
export class ProjectFailure extends Error {}

const causes: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EFBIG: "the file is larger than the system allows",
  ENAMETOOLONG: "the name is too long",
  EDQUOT: "the disk quota is used up",
  ENOTDIR: "a part of the path is a file, not a folder",
  EEXIST: "it is a file, not a folder",
  EISDIR: "it is a folder",
  ELOOP: "it is a loop of symbolic links",
};

/** Says why a call to the file system failed. Any other error is a bug, and is thrown again. */
export function causeOf(error: unknown): string {
  if (error instanceof ProjectFailure) return error.message;
  if (!(error instanceof Error) || !("code" in error) || typeof error.code !== "string") throw error;
  return causes[error.code] ?? error.message;
}

/** Runs a step on the file system. `action` completes "cannot ...". */
export function attempt<T>(action: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw new ProjectFailure(`cannot ${action}: ${causeOf(error)}`);
  }
}
