import type { Reporter } from "../diagnostics/reporter.js";
import type * as ast from "../syntax/ast.js";
import { baseName, compareText, type SourceFile } from "../common/source-file.js";
import type { Project } from "./index.js";
import type { ParseCache } from "./parse-cache.js";

export interface Source {
  /** Names the file in diagnostics. Sources with the same path are one file. */
  path: string;
  content: string | Uint8Array;
}

/** Gives the sources that `import "path"` means in the file `from`, or the reason why there are none. */
export type ImportResolver = (path: string, from: string) => Source[] | { failure: string };

/** Parses the sources and everything that they import. */
export function loadProject(
  sources: Source[],
  resolveImport: ImportResolver,
  reporter: Reporter,
  cache: ParseCache,
): Project {
  const documents: ast.Document[] = [];
  const metaFiles: SourceFile[] = [];
  let incomplete = false;
  const pending = new Map(sources.map((source) => [source.path, source]));
  for (const source of pending.values()) {
    const { file, document, diagnostics } = cache.parse(source);
    reporter.adopt(diagnostics);
    if (!file) incomplete = true;
    else if (!document) metaFiles.push(file);
    else {
      documents.push(document);
      for (const definition of document.definitions) {
        incomplete ||= definition.kind === "broken" && definition.words[0] === "import";
        if (definition.kind !== "import") continue;
        const imported = follow(definition.path, resolveImport, reporter);
        incomplete ||= !imported;
        for (const source of imported ?? []) if (!pending.has(source.path)) pending.set(source.path, source);
      }
    }
  }
  // Paths depend on the working directory, and the output must not.
  documents.sort(
    ({ file: a }, { file: b }) => compareText(baseName(a.path), baseName(b.path)) || compareText(a.text, b.text),
  );
  return { documents, metaFiles, incomplete };
}

function follow(
  { value, span, broken }: ast.StringLiteral,
  resolve: ImportResolver,
  reporter: Reporter,
): Source[] | undefined {
  if (broken) return undefined;
  const found = /^\w+:\/\//.test(value)
    ? { failure: "nothing is fetched from a network" }
    : resolve(value, span.file.path);
  return "failure" in found ? reporter.report("import-failed", span, value, found.failure) : found;
}

/** Resolves imports within a set of sources, for a host that has no file system. */
export function importsAmong(sources: Source[]): ImportResolver {
  return (path, from) => {
    const target = normalise(`${from}/../${path}`);
    const found = sources.filter(
      (source) => source.path.endsWith(".idl") && [source.path, `${source.path}/..`].map(normalise).includes(target),
    );
    return found.length ? found : { failure: "it is not among the sources" };
  };
}

function normalise(path: string): string {
  const parts: string[] = [];
  for (const part of path.split(/[\\/]/)) {
    if (part === ".." && parts.length && parts.at(-1) !== "..") parts.pop();
    else if (part && part !== ".") parts.push(part);
  }
  return parts.join("/");
}
