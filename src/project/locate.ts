import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { attempt } from "./failure.js";
import type { ProjectFile } from "./project-file.js";

export const projectFileNames = ["gs-http-gen.yaml", "gs-http-gen.yml"] as const;

/** The nearest project file in `folder` or above it. Its path is relative if that of `folder` is. */
export function findProjectFile(folder: string): string | undefined {
  for (let at = resolve(folder); ; at = dirname(at)) {
    for (const name of projectFileNames) {
      const path = join(folder, relative(folder, at), name);
      if (existsSync(path)) return path;
    }
    if (dirname(at) === at) return undefined;
  }
}

/** YAML's parser is loaded only for a run that has a project file. */
export async function openProjectFile(path: string): Promise<ProjectFile> {
  const content = attempt(`read ${path}`, () => readFileSync(path));
  return (await import("./project-file.js")).readProjectFile({ path, content });
}
