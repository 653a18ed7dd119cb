import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { didYouMean } from "../diagnostics/catalogue/entry.js";
import { hasErrors } from "../diagnostics/reporter.js";
import { suggest } from "../diagnostics/suggest.js";
import { checkFolders } from "../project/clashes.js";
import { parts, type Job, type Output } from "../project/job.js";
import { findProjectFile, openProjectFile, projectFileNames } from "../project/locate.js";
import { WrongCall } from "./exits.js";
import type { Printer } from "./printing.js";

export interface InputFlags {
  project?: string;
  job?: string[];
  dialect?: 1 | 2;
}

/** What a command line asks for. `output` has only what flags set, and is absent for a command that writes nothing. */
export interface Request extends InputFlags {
  inputs: string[];
  output?: Partial<Output>;
  /** No flag has named the project file, so it may take its other name between two rounds. */
  isProjectFound?: boolean;
}

/** The jobs of the command line or of the project file. There are none if that has a fault, which is then printed. */
export async function selectJobs(
  request: Request,
  printer: Printer,
  onRead?: (path: string) => void,
): Promise<Job[] | undefined> {
  const { inputs, output, dialect, project, job: names } = request;
  const isDirect = inputs.length > 0 || parts.some((part) => output?.[part]);
  if (isDirect && (project !== undefined || names))
    throw new WrongCall(
      `--${names ? "job" : "project"} takes the inputs and parts from the project file; name none beside it`,
    );
  if (!isDirect && (project === undefined || request.isProjectFound)) findProject(request, onRead);
  const path = request.project;
  if (path === undefined) {
    if (names) throw new WrongCall(`--job needs a ${projectFileNames[0]}, and there is none here or above`);
    if (output?.openapiVersion && !output.openapi) throw new WrongCall("--openapi_version needs --openapi");
    if (output?.openapiFormat && !output.openapi && !output.swagger && !output.asyncapi)
      throw new WrongCall("--openapi_format needs --openapi or --swagger, or --asyncapi");
    return [{ inputs: inputs.length ? inputs : ["."], dialect, outputs: output ? [{ folder: ".", ...output }] : [] }];
  }

  onRead?.(path);
  const { jobs: all, diagnostics } = await openProjectFile(path);
  const isChosen = ({ name }: Job): boolean => !names || names.includes(name!);
  const overridden = all.map((job) => (isChosen(job) ? override(job, request) : job));
  const jobs = overridden.filter(isChosen);
  if (!hasErrors(diagnostics)) {
    for (const name of names ?? []) requireJob(name, all, path);
    const outputs = jobs.flatMap((job) => job.outputs).length;
    if (output?.folder && outputs > 1)
      throw new WrongCall(
        `--output names one folder, but ${outputs} outputs of ${path} would go there; name a part or an input to run without it`,
      );
  }
  const faults = [...diagnostics, ...checkFolders(overridden)];
  printer.diagnostics(faults, "nothing was done");
  return hasErrors(faults) ? undefined : jobs;
}

/** The request keeps the path, so that a watch does not take a missing file for the wish to do without one. */
function findProject(request: Request, onRead?: (path: string) => void): void {
  const found = request.project ?? findProjectFile(".");
  const paths = found ? projectFileNames.map((name) => join(dirname(found), name)) : [];
  for (const path of paths) onRead?.(path);
  request.project = paths.find((path) => existsSync(path)) ?? found;
  request.isProjectFound = true;
}

function override(job: Job, { dialect = job.dialect, output }: Request): Job {
  return { ...job, dialect, outputs: job.outputs.map((each) => ({ ...each, ...output })) };
}

function requireJob(name: string, jobs: Job[], path: string): void {
  const names = jobs.map((job) => job.name!);
  if (names.includes(name)) return;
  const { hint } = didYouMean(suggest(name, names), `it has ${names.join(", ")}`);
  throw new WrongCall(`${path} has no job \`${name}\`; ${hint}`);
}
