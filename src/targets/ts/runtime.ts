import { headerOf, type GeneratedFile, type Part } from "../../emit/generated-file.js";
import type { TargetOptions } from "../target.js";
import { runtimeSources } from "./runtime-sources.js";

let modulesByExport: Map<string, string> | undefined;

export function runtimeModuleOf(name: string): string {
  modulesByExport ??= new Map(
    Object.entries(runtimeSources).flatMap(([module, source]) =>
      Array.from(
        source.matchAll(/^export (?:async )?\w+\*? (\w+)/gm),
        (match) => [match[1]!, `runtime/${module}`] as const,
      ),
    ),
  );
  const module = modulesByExport.get(name);
  if (!module) throw new Error(`the runtime exports no ${name}`);
  return module;
}

/** How one module imports another. Modules lie at most one folder deep. */
export function specifier(from: string, to: string, extension: TargetOptions["importExtension"]): string {
  const folder = from.slice(0, from.indexOf("/") + 1);
  const path = to.startsWith(folder) ? `./${to.slice(folder.length)}` : `../${to}`;
  return extension === "none" ? path : `${path}.${extension}`;
}

export function runtimeFiles(options: TargetOptions): GeneratedFile[] {
  return Object.entries(runtimeSources).flatMap(([module, source]) => {
    const part = (/^(server|client)/.exec(module)?.[0] ?? "shared") as Part;
    if (part !== "shared" && !options[part]) return [];
    const body = source.replace(
      /from "\.\/([\w-]+)\.js"/g,
      (_, to: string) => `from "${specifier(module, to, options.importExtension)}"`,
    );
    return [{ path: `runtime/${module}.ts`, content: `${headerOf({ language: "ts", part })}\n${body}` }];
  });
}
