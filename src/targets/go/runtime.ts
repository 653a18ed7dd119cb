import { headerOf, type GeneratedFile, type Part } from "../../emit/generated-file.js";
import { runtimeSources } from "./runtime-sources.js";

export type RuntimeSection = keyof typeof runtimeSources;

const sections: Record<RuntimeSection, { path: string; part: Part }> = {
  core: { path: "runtime.gen.go", part: "shared" },
  dynamic: { path: "runtime_dynamic.gen.go", part: "shared" },
  server: { path: "runtime_server.gen.go", part: "server" },
  client: { path: "runtime_client.gen.go", part: "client" },
};

const preamble = /^package runtime\n+(?:import (?:\([^)]*\)|".*")\n+)?/;

/** Every name that the runtime declares in the package or imports, in any section. */
export function runtimeNames(): { declared: string[]; imported: string[] } {
  const sources = Object.values(runtimeSources).flat();
  const text = sources.join("\n");
  const grouped = text.match(/^(?:const|var) \([^]*?^\)/gm)?.join("\n") ?? "";
  return {
    declared: [...text.matchAll(/^(?:func|type|var|const) (\w+)/gm), ...grouped.matchAll(/^\t(\w+)/gm)].map(
      (match) => match[1]!,
    ),
    imported: importsOf(sources),
  };
}

function importsOf(sources: string[]): string[] {
  return [...new Set(sources.flatMap((source) => preamble.exec(source)![0].match(/(?<=")[\w/]+(?=")/g) ?? []))].sort();
}

/** One section's files as one, with the exported names that the IDL has taken replaced. */
export function runtimeFile(section: RuntimeSection, goPackage: string, renames: Map<string, string>): GeneratedFile {
  const { path, part } = sections[section];
  const sources = runtimeSources[section];
  const imports = importsOf(sources).map((name) => `\t"${name}"\n`);
  const body = sources.map((source) => source.replace(preamble, "")).join("\n");
  const head = `${headerOf({ language: "go", part })}\npackage ${goPackage}\n\nimport (\n${imports.join("")})\n\n`;
  return { path, content: head + (renames.size ? rename(body, renames) : body) };
}

// Comments, literals, selectors, keys and a struct's fields come first, so that only uses of package names are left.
const word =
  /^\/\/ (\w+).*|\/\/.*|`[^`]*`|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\.\.\.|\.\w+|\w+:|^\t\w+ +(?=[a-zA-Z*[])|(\w+)/gm;

function rename(source: string, renames: Map<string, string>): string {
  return source.replace(word, (text, documented?: string, used?: string) => {
    const name = documented ?? used;
    return name && renames.has(name) ? text.replace(name, renames.get(name)!) : text;
  });
}
