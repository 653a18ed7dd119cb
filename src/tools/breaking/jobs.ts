import { code } from "../../diagnostics/catalogue/entry.js";
import { hasErrors, mergeDiagnostics, Reporter, type Diagnostic } from "../../diagnostics/reporter.js";
import { numberWith } from "../../generate.js";
import type { Model } from "../../model/service.js";
import { lockPathOf, readLock } from "../../project/grpc-locks.js";
import type { Job } from "../../project/job.js";
import type { Baseline } from "./baseline.js";
import { compareModels } from "./compare.js";
import { Findings } from "./findings.js";
import { compareGrpc } from "./grpc.js";

export interface CompiledJob {
  job: Job;
  model: Model;
}

export interface Selection {
  project?: string;
  /** Only some of the project's jobs were asked for. */
  isPartial: boolean;
  dialect?: 1 | 2;
}

export interface Outcome {
  /** The errors of the old side. If there are any, the findings are not complete. */
  faults: Diagnostic[];
  findings: Diagnostic[];
  /** The jobs that have no old version. */
  added: Job[];
}

/** Compares each job with its old version. */
export async function compareJobs(
  compiled: CompiledJob[],
  baseline: Baseline,
  { project, isPartial, dialect }: Selection,
): Promise<Outcome> {
  const oldProject = project === undefined ? undefined : await baseline.project(project);
  const faults = (oldProject?.diagnostics ?? []).filter(({ severity }) => severity === "error");
  const outcome: Outcome = { faults, findings: [], added: [] };
  if (hasErrors(faults)) return outcome;
  const modelOf = (job: Job): Model | undefined => {
    const { model, diagnostics } = baseline.compile({ ...job, dialect: dialect ?? job.dialect });
    faults.push(...diagnostics.filter(({ severity }) => severity === "error"));
    return model;
  };

  const names = new Set(compiled.map(({ job }) => job.name));
  const unclaimed = new Set(oldProject?.jobs.filter(({ name }) => !names.has(name)));
  const earlierOf = (job: Job): Job | undefined => {
    if (!oldProject) {
      const inputs = baseline.counterparts(job.inputs, compiled.length === 1 && !isPartial);
      return inputs.length ? { inputs, dialect: job.dialect, outputs: [] } : undefined;
    }
    const namesake = oldProject.jobs.find(({ name }) => name === job.name);
    if (namesake) return namesake;
    // A job that was only renamed has the same inputs.
    const inputs = baseline.counterparts(job.inputs, false).join("\0");
    return [...unclaimed].find((old) => old.inputs.join("\0") === inputs);
  };
  for (const { job, model } of compiled) {
    const earlier = earlierOf(job);
    if (earlier) unclaimed.delete(earlier);
    else outcome.added.push(job);
    const oldModel = earlier && modelOf(earlier);
    if (!oldModel) continue;
    const [findings, oldLock, newLock] = [new Findings(), new Reporter(), new Reporter()];
    const was = oldModel.grpc && numberWith(oldModel, baseline.lockOf(oldModel.grpc), oldLock);
    const is = model.grpc && numberWith(model, readLock(lockPathOf(model.grpc)), newLock);
    if (was && (is || !model.grpc)) compareGrpc(was.proto, is?.proto, findings);
    faults.push(...oldLock.diagnostics);
    outcome.findings.push(...newLock.diagnostics, ...compareModels(oldModel, model, findings));
  }

  const removed = new Findings();
  for (const job of isPartial ? [] : unclaimed) {
    // A job that has only types has no clients.
    if (!modelOf(job)?.rpcs.length) continue;
    removed.add({
      code: "breaking-job",
      span: { file: compiled[0]!.job.inputSpans![0]!.file, start: 0, end: 0 },
      old: job.inputSpans![0],
      change: `the job ${code(job.name!)} is gone`,
      effect: "an old client no longer reaches its rpcs",
    });
  }
  return {
    ...outcome,
    faults: mergeDiagnostics(faults),
    findings: mergeDiagnostics([...outcome.findings, ...removed.diagnostics]),
  };
}
