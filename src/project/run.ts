import type { Source } from "../check/load.js";
import { ParseCache } from "../check/parse-cache.js";
import { analyse, type Analysis, type Compilation } from "../compile.js";
import { hasErrors, mergeDiagnostics, Reporter, type Diagnostic } from "../diagnostics/reporter.js";
import type { Origin } from "../emit/generated-file.js";
import { checkNames, generate, numberWith, resolveOptions, type Generation } from "../generate.js";
import type { Model } from "../model/service.js";
import { ProjectFailure } from "./failure.js";
import { formatFiles } from "./format.js";
import { GrpcLocks, lockPathOf, readLock } from "./grpc-locks.js";
import { InputReader } from "./inputs.js";
import { hasCode, type Job, type Output } from "./job.js";
import { planOutput, type OutputPlan } from "./outputs.js";

/** What the jobs of a run, or of many runs, share. */
export interface Session {
  cache: ParseCache;
  /** Hears of each file or folder before it is read. */
  onRead?: (path: string) => void;
  onProgress?: (step: string) => void;
  /** Hears of the jobs that are about to generate. */
  onJobs?: (jobs: Job[]) => void;
  /** An editor's texts by real path, which are read in place of the disk's. */
  unsaved?: ReadonlyMap<string, string>;
}

export function compileJob(job: Omit<Job, "outputs">, session: Session = { cache: new ParseCache() }): Compilation {
  const { model, diagnostics } = analyseJob(job, session);
  return hasErrors(diagnostics) ? { diagnostics } : { model, diagnostics };
}

/** `compileJob`, for tools that go on after an error. There are only diagnostics if an input cannot be read. */
export function analyseJob(
  job: Omit<Job, "outputs">,
  { cache, onRead, unsaved }: Session,
): Compilation & Partial<Analysis> {
  const reader = new InputReader(onRead, unsaved);
  const reporter = new Reporter();
  const sources = job.inputs.flatMap((input, index): Source[] => {
    try {
      return reader.read([input]);
    } catch (error) {
      const span = job.inputSpans?.[index];
      if (!span || !(error instanceof ProjectFailure)) throw error;
      const hint = "an input is an .idl file or a folder of them, relative to this file";
      return reporter.report("invalid-project", span, { message: error.message, hint }) ?? [];
    }
  });
  if (reporter.diagnostics.length) return { diagnostics: reporter.diagnostics };
  return analyse(sources, { resolveImport: reader.resolveImport, dialect: job.dialect }, cache);
}

/** The names that would collide in the languages of a job's outputs. */
export function checkJobNames(model: Model, { outputs }: Job): Diagnostic[] {
  const languages = new Set(outputs.filter(hasCode).map(({ language = "go" }) => language));
  return [...languages].flatMap((language) => checkNames(model, language));
}

/** Finds the faults of the jobs' IDL, and generates nothing. */
export function checkJobs(jobs: Job[], session: Session): Diagnostic[] {
  return mergeDiagnostics(
    jobs.flatMap((job) => {
      session.onProgress?.(`checking ${job.inputs.join(", ")}`);
      const { model, diagnostics } = compileJob(job, session);
      return [...diagnostics, ...(model ? [...checkJobNames(model, job), ...checkLock(model, session)] : [])];
    }),
  );
}

function checkLock(model: Model, { onRead }: Session): Diagnostic[] {
  if (!model.grpc) return [];
  const [path, reporter] = [lockPathOf(model.grpc), new Reporter()];
  onRead?.(path);
  numberWith(model, readLock(path), reporter);
  return reporter.diagnostics;
}

/** Compiles jobs and works out their output, without writing. There are no plans if `report` was given an error. */
export async function planJobs(
  jobs: Job[],
  session: Session,
  report: (diagnostics: Diagnostic[]) => void,
): Promise<OutputPlan[] | undefined> {
  session.onJobs?.(jobs);
  const found: Diagnostic[][] = [];
  const generated = new Map<Output, Generation["files"]>();
  const locks = new GrpcLocks(session.onRead);
  for (const [index, job] of jobs.entries()) {
    const step = jobs.length > 1 ? `[${index + 1}/${jobs.length}] ` : "";
    session.onProgress?.(`${step}checking ${job.inputs.join(", ")}`);
    const { model, diagnostics } = compileJob(job, session);
    found.push(diagnostics);
    for (const output of model ? job.outputs : []) {
      session.onProgress?.(`${step}generating ${output.folder}`);
      const results = await generateParts(model!, output.grpc ? { ...output, grpcLock: locks.update(model!) } : output);
      found.push(results.flatMap((each) => each.diagnostics));
      generated.set(
        output,
        results.flatMap((each) => each.files),
      );
      locks.guard(model!, output.folder, generated.get(output)!);
    }
  }
  const diagnostics = mergeDiagnostics([...found.flat(), ...locks.diagnostics]);
  report(diagnostics);
  if (hasErrors(diagnostics)) return undefined;
  // A lock goes first, so that no output ever has a number that it lacks.
  const plans = locks.plans;
  for (const [output, files] of generated) {
    const formatted = await formatFiles(output.folder, files, output.format, session.onProgress);
    plans.push(planOutput(output.folder, formatted, (origin) => isOwned(output, origin)));
  }
  return plans;
}

/** Compiles jobs and generates their code, and drops the result. */
export function dryRun(jobs: Job[], cache: ParseCache): void {
  for (const job of jobs) {
    const { model } = compileJob(job, { cache });
    if (model) for (const output of job.outputs.filter(hasCode)) generate(model, output);
  }
}

/** The documents' modules are loaded only when they are used, as the viewer alone is 2 MB. */
async function generateParts(model: Model, output: Output): Promise<Generation[]> {
  const results = hasCode(output) ? [generate(model, output)] : [];
  if (output.openapi || output.swagger) {
    const { generateOpenApi } = await import("../targets/openapi/index.js");
    const { openapiVersion: version, openapiFormat: format } = output;
    if (output.openapi) results.push(generateOpenApi(model, { version, format }));
    if (output.swagger) results.push(generateOpenApi(model, { version: "2.0", format }));
  }
  if (output.asyncapi) {
    const { generateAsyncApi } = await import("../targets/events/asyncapi.js");
    results.push(generateAsyncApi(model, { format: output.openapiFormat }));
  }
  if (output.docs) {
    const { generateReferencePage } = await import("../targets/openapi/page.js");
    results.push({ files: [generateReferencePage(model)], diagnostics: [] });
  }
  return results;
}

function isOwned(output: Output, { language, part }: Origin): boolean {
  if (part === "openapi" || part === "swagger" || part === "docs" || part === "asyncapi") return !!output[part];
  const options = resolveOptions(output);
  if (part === "config") return hasCode(output) && (options.server || !!output.span);
  const grpc = !!output.grpc;
  // The `.proto` belongs to no language, and goes with the Go beside it.
  if (part === "grpc" && language === "any")
    return grpc || (hasCode(output) && !!output.span && options.language === "go");
  const { server, client } = options;
  const asked = { shared: true, server, client, grpc, grpc_server: grpc && server, grpc_client: grpc && client };
  // A project file names every part that a folder has, so there one that is left out is stale.
  return hasCode(output) && language === options.language && (asked[part] || !!output.span);
}
