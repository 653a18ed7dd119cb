import { check, type Project } from "./check/index.js";
import { importsAmong, loadProject, type ImportResolver, type Source } from "./check/load.js";
import { ParseCache } from "./check/parse-cache.js";
import { hasErrors, Reporter, type Diagnostic } from "./diagnostics/reporter.js";
import type { Model } from "./model/service.js";

export interface CompileOptions {
  /** Finds imported files. By default they are looked for among the sources. */
  resolveImport?: ImportResolver;
  /** In place of what the project says or implies. */
  dialect?: 1 | 2;
}

export interface Compilation {
  /** Absent if there is an error among the diagnostics. */
  model?: Model;
  diagnostics: Diagnostic[];
}

/** Checks `.idl` sources, and a `meta.json` if one is among them. It does no IO, and does not throw for bad input. */
export function compile(sources: Source[], options: CompileOptions = {}): Compilation {
  if (![1, 2].includes(Number(options.dialect ?? 1))) throw new RangeError("the option dialect takes 1 or 2");
  const { model, diagnostics } = analyse(sources, options, new ParseCache());
  return hasErrors(diagnostics) ? { diagnostics } : { model, diagnostics };
}

export interface Analysis {
  project: Project;
  /** If there is an error among the diagnostics, it lacks some things and holds error types. */
  model: Model;
  diagnostics: Diagnostic[];
}

/** `compile`, for the tools, which keep trees between runs and go on after an error. */
export function analyse(sources: Source[], { resolveImport, dialect }: CompileOptions, cache: ParseCache): Analysis {
  const reporter = new Reporter();
  const project = loadProject(sources, resolveImport ?? importsAmong(sources), reporter, cache);
  return { project, model: check(project, reporter, dialect), diagnostics: reporter.diagnostics };
}
