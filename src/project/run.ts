import { compile } from "../compile.js";
import { hasErrors, sortDiagnostics, type Diagnostic } from "../diagnostics/reporter.js";
import type { Origin } from "../emit/generated-file.js";
import { generate, resolveOptions, type GenerateOptions, type Generation } from "../generate.js";
import type { Model } from "../model/service.js";
import { formatFiles } from "./format.js";
import { InputReader } from "./inputs.js";
import { planOutput, type OutputPlan } from "./outputs.js";

export interface Inputs {
  inputs: string[];
  dialect?: 1 | 2;
}

export interface Job extends GenerateOptions, Inputs {
  output: string;
  /** Whether Prettier runs over TypeScript. By default it does if the output folder has its configuration above it. */
  format?: boolean;
  openapi?: boolean;
  openapiVersion?: "3.1" | "3.0";
  swagger?: boolean;
  /** Of both documents. */
  openapiFormat?: "yaml" | "json";
  docs?: boolean;
}

export function compileInputs({ inputs, dialect }: Inputs): ReturnType<typeof compile> {
  const reader = new InputReader();
  return compile(reader.read(inputs), { resolveImport: reader.resolveImport, dialect });
}

/** Compiles a job and works out its output, without writing. There is no plan if `report` was given an error. */
export async function planJob(job: Job, report: (diagnostics: Diagnostic[]) => void): Promise<OutputPlan | undefined> {
  const compiled = compileInputs(job);
  const results = compiled.model ? await generateParts(compiled.model, job) : [];
  const diagnostics = sortDiagnostics([compiled, ...results].flatMap((each) => each.diagnostics));
  report(diagnostics);
  if (hasErrors(diagnostics)) return undefined;
  const files = results.flatMap((each) => each.files);
  return planOutput(job.output, await formatFiles(job.output, files, job.format), (origin) => isOwned(job, origin));
}

const hasCode = (job: Job): boolean => !!(job.server || job.client) || !(job.openapi || job.swagger || job.docs);

/** The documents' modules are loaded only when they are used, as the viewer alone is 2 MB. */
async function generateParts(model: Model, job: Job): Promise<Generation[]> {
  const results = hasCode(job) ? [generate(model, job)] : [];
  if (job.openapi || job.swagger) {
    const { generateOpenApi } = await import("../targets/openapi/index.js");
    if (job.openapi) results.push(generateOpenApi(model, { version: job.openapiVersion, format: job.openapiFormat }));
    if (job.swagger) results.push(generateOpenApi(model, { version: "2.0", format: job.openapiFormat }));
  }
  if (job.docs) {
    const { generateReferencePage } = await import("../targets/openapi/page.js");
    results.push({ files: [generateReferencePage(model)], diagnostics: [] });
  }
  return results;
}

function isOwned(job: Job, { language, part }: Origin): boolean {
  if (part === "openapi" || part === "swagger" || part === "docs") return !!job[part];
  const options = resolveOptions(job);
  return hasCode(job) && language === options.language && (part === "shared" || options[part]);
}
