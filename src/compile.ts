import { check } from "./check/index.js";
import { importsAmong, loadProject, type ImportResolver, type Source } from "./check/load.js";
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
export function compile(sources: Source[], { resolveImport, dialect }: CompileOptions = {}): Compilation {
  const reporter = new Reporter();
  const model = check(loadProject(sources, resolveImport ?? importsAmong(sources), reporter), reporter, dialect);
  const { diagnostics } = reporter;
  return hasErrors(diagnostics) ? { diagnostics } : { model, diagnostics };
}
