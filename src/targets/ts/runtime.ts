import { headerOf, type GeneratedFile, type Part } from "../../emit/generated-file.js";
import type { TargetOptions } from "../target.js";
import type { TsExtension } from "./extension.js";
import { runtimeSources } from "./runtime-sources.js";

let modulesByExport: Map<string, string> | undefined;

function exportsOf(sources: Record<string, string>): [name: string, module: string][] {
  return Object.entries(sources).flatMap(([module, source]) =>
    Array.from(source.matchAll(/^export (?:async )?\w+\*? (\w+)/gm), (match): [string, string] => [
      match[1]!,
      `runtime/${module}`,
    ]),
  );
}

/** Finds the module that exports a name, in the core's runtime or else in those of the extensions. */
export function runtimeFinder(extensions: TsExtension[]): (name: string) => string {
  const core = (modulesByExport ??= new Map(exportsOf(runtimeSources)));
  const others = new Map(extensions.flatMap(({ runtime }) => exportsOf(runtime)));
  return (name) => {
    const module = core.get(name) ?? others.get(name);
    if (!module) throw new Error(`the runtime exports no ${name}`);
    return module;
  };
}

/** How one module imports another. Modules lie at most one folder deep. */
export function specifier(from: string, to: string, extension: TargetOptions["importExtension"]): string {
  const folder = from.slice(0, from.indexOf("/") + 1);
  const path = to.startsWith(folder) ? `./${to.slice(folder.length)}` : `../${to}`;
  return extension === "none" ? path : `${path}.${extension}`;
}

export function runtimeFiles(options: TargetOptions, extensions: TsExtension[]): GeneratedFile[] {
  const partOf = (module: string): Part => (/^(server|client)/.exec(module)?.[0] ?? "shared") as Part;
  const modules = [
    ...Object.entries(runtimeSources).map(([module, source]) => ({ module, source, part: partOf(module) })),
    ...extensions.flatMap(({ runtime, part }) =>
      Object.entries(runtime).map(([module, source]) => ({ module, source, part })),
    ),
  ];
  return modules.flatMap(({ module, source, part }) => {
    if (part !== "shared" && !options[part]) return [];
    const body = source.replace(
      /from "\.[\w./]*\/([\w-]+)\.js"/g,
      (_, to: string) => `from "${specifier(module, to, options.importExtension)}"`,
    );
    return [{ path: `runtime/${module}.ts`, content: `${headerOf({ language: "ts", part })}\n${body}` }];
  });
}
