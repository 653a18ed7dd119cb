import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { GeneratedFile } from "../emit/generated-file.js";
import { attempt, ProjectFailure } from "./failure.js";

const stampLine = /^\/\/ Formatted: (\w+) (\w+)\r?\n/m;

/**
 * Runs Prettier over TypeScript if `wanted` says so, or else if the folder has a configuration above it. Prettier is
 * slow, so each file is stamped with hashes of what went in and what came out, and one that still fits is kept.
 */
export async function formatFiles(
  folder: string,
  files: GeneratedFile[],
  wanted: boolean | undefined,
  onProgress?: (step: string) => void,
): Promise<GeneratedFile[]> {
  if (
    wanted === false ||
    !files.some(({ path }) => path.endsWith(".ts")) ||
    !(wanted ?? mayHaveConfig(resolve(folder)))
  )
    return files;
  const [prettier, { createHash }] = await Promise.all([import("prettier"), import("node:crypto")]);
  const hash = (text: string): string => createHash("sha256").update(text).digest("hex").slice(0, 12);
  const stamp = (content: string, input: string): string =>
    withStamp(content, `// Formatted: ${input} ${hash(content.replaceAll("\r\n", "\n"))}`);
  try {
    if (!wanted && !(await prettier.resolveConfigFile(resolve(folder, "index.ts")))) return files;
    const formatted: GeneratedFile[] = [];
    for (const { path, content } of files) {
      onProgress?.(`formatting ${join(folder, path)}`);
      const filepath = resolve(folder, path);
      const config = await prettier.resolveConfig(filepath, { editorconfig: true });
      // A plugin is named by a path on this machine.
      const input = hash(JSON.stringify([content, prettier.version, { ...config, plugins: config?.plugins?.length }]));
      const kept = existsSync(filepath)
        ? attempt(`read ${join(folder, path)}`, () => readFileSync(filepath, "utf8"))
        : "";
      const isCurrent = stamp(kept.replace(stampLine, ""), input) === kept;
      formatted.push({
        path,
        content: !path.endsWith(".ts")
          ? content
          : isCurrent
            ? kept
            : stamp(await prettier.format(content, { ...config, filepath }), input),
      });
    }
    return formatted;
  } catch (error) {
    if (error instanceof ProjectFailure) throw error;
    throw new ProjectFailure(
      `Prettier failed: ${(error as Error).message}; mend its configuration, or pass --no-format`,
    );
  }
}

function withStamp(content: string, line: string): string {
  return content.replace(/^\/\/ Part: .*(\r?\n)/m, (part, lineEnd: string) => part + line + lineEnd);
}

/** A quick look, which spares most runs the time that loading Prettier takes. */
function mayHaveConfig(folder: string): boolean {
  let isHere = false;
  try {
    isHere = readdirSync(folder).some(
      (name) =>
        /^(\.prettierrc|prettier\.config\.)/.test(name) ||
        (/^package\.(json|yaml)$/.test(name) && readFileSync(join(folder, name), "utf8").includes("prettier")),
    );
  } catch {
    // The output folder may not exist yet, and one above it may be private.
  }
  return isHere || (dirname(folder) !== folder && mayHaveConfig(dirname(folder)));
}
