import { compile } from "../compile.js";
import { hasErrors, sortDiagnostics, type Diagnostic } from "../diagnostics/reporter.js";
import { generate, resolveOptions, type GenerateOptions } from "../generate.js";
import { formatFiles } from "./format.js";
import { InputReader } from "./inputs.js";
import { planOutput, type OutputPlan } from "./outputs.js";

export interface Job extends GenerateOptions {
  inputs: string[];
  output: string;
  /** Whether Prettier runs over TypeScript. By default it does if the output folder has its configuration above it. */
  format?: boolean;
}

/** Compiles a job and works out its output, without writing. There is no plan if `report` was given an error. */
export async function planJob(job: Job, report: (diagnostics: Diagnostic[]) => void): Promise<OutputPlan | undefined> {
  const options = resolveOptions(job);
  const reader = new InputReader();
  const compiled = compile(reader.read(job.inputs), { resolveImport: reader.resolveImport });
  const generated = compiled.model && generate(compiled.model, options);
  const diagnostics = sortDiagnostics([...compiled.diagnostics, ...(generated?.diagnostics ?? [])]);
  report(diagnostics);
  if (!generated || hasErrors(diagnostics)) return undefined;
  return planOutput(
    job.output,
    await formatFiles(job.output, generated.files, job.format),
    ({ language, part }) => language === options.language && (part === "shared" || options[part]),
  );
}
