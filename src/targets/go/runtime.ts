import { headerOf, type GeneratedFile, type GrpcPart, type Part } from "../../emit/generated-file.js";
import { runtimeSources } from "./runtime-sources.js";

/** Files of the runtime, which are written as one. */
export interface RuntimeSection {
  path: string;
  part: Part | GrpcPart;
  sources: string[];
  /** Makes it a package of its own, in the folder of `path`, so that only a program that imports it needs its dependencies. */
  packageDoc?: string;
}

export const httpRuntime = {
  core: { path: "runtime.gen.go", part: "shared", sources: runtimeSources.core },
  dynamic: { path: "runtime_dynamic.gen.go", part: "shared", sources: runtimeSources.dynamic },
  server: { path: "runtime_server.gen.go", part: "server", sources: runtimeSources.server },
  client: { path: "runtime_client.gen.go", part: "client", sources: runtimeSources.client },
} satisfies Record<string, RuntimeSection>;

const preamble = /^package \w+\n+(?:import (?:\([^)]*\)|.*")\n+)?/;

/** Every name that the runtime declares in the package, and every package that it imports, by its path. */
export function runtimeNames(more: RuntimeSection[] = []): { declared: string[]; imported: Map<string, string> } {
  const sources = [...Object.values(httpRuntime), ...more.filter(({ packageDoc }) => !packageDoc)].flatMap(
    (section) => section.sources,
  );
  const text = sources.join("\n");
  const grouped = text.match(/^(?:const|var) \([^]*?^\)/gm)?.join("\n") ?? "";
  const nameOf = (path: string): string => path.replace(/\/v\d+$/, "").replace(/.*\//, "");
  return {
    declared: [...text.matchAll(/^(?:func|type|var|const) (\w+)/gm), ...grouped.matchAll(/^\t(\w+)/gm)].map(
      (match) => match[1]!,
    ),
    imported: new Map(importsOf(sources).map(([path, alias]) => [path, alias || nameOf(path)])),
  };
}

/** A package whose name is not the end of its path is imported with that name. */
function importsOf(sources: string[]): [path: string, alias: string][] {
  const matches = sources.flatMap((source) => [
    ...preamble.exec(source)![0].matchAll(/(?:\t|import )(?:(\w+) )?"(.+)"/g),
  ]);
  return [...new Map(matches.map(([, alias = "", path]) => [path!, alias]))].sort(([a], [b]) => (a < b ? -1 : 1));
}

/** One section's files as one, with the exported names that the IDL has taken replaced. */
export function runtimeFile(
  { path, part, sources, packageDoc }: RuntimeSection,
  goPackage: string,
  renames: Map<string, string>,
): GeneratedFile {
  const imports = importsOf(sources).map(([name, alias]) => `\t${alias && `${alias} `}"${name}"\n`);
  const body = sources.map((source) => source.replace(preamble, "")).join("\n");
  const clause = packageDoc ? `// ${packageDoc}\npackage ${path.split("/")[0]}` : `package ${goPackage}`;
  const head = `${headerOf({ language: "go", part })}\n${clause}\n\nimport (\n${imports.join("")})\n\n`;
  return { path, content: head + (renames.size && !packageDoc ? rename(body, renames) : body) };
}

// Comments, literals, selectors, keys, methods and fields come first, so that only uses of package names are left.
const word =
  /^\/\/ (\w+).*|\/\/.*|`[^`]*`|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\.\.\.|\.\w+|\w+:|(?<=^func \([^)]*\) )\w+|^\t\w+ +(?=[a-zA-Z*[])|(\w+)/gm;

function rename(source: string, renames: Map<string, string>): string {
  return source.replace(word, (text, documented?: string, used?: string) => {
    const name = documented ?? used;
    return name && renames.has(name) ? text.replace(name, renames.get(name)!) : text;
  });
}
