import { join } from "node:path";
import { formatDiagnostic } from "../diagnostics/render.js";
import type { Diagnostic } from "../diagnostics/reporter.js";
import { ProjectFailure } from "../project/failure.js";
import { applyPlan, type OutputPlan } from "../project/outputs.js";
import { planJob, type Job } from "../project/run.js";

/** Runs a job, prints what happened, and returns the exit status. */
export async function runGeneration(job: Job, { check, quiet }: { check?: boolean; quiet?: boolean }): Promise<number> {
  try {
    const plan = await planJob(job, printDiagnostics);
    if (!plan) return 1;
    if (check && (plan.write.length || plan.remove.length)) {
      printDrift(plan);
      return 1;
    }
    if (!check) applyPlan(plan);
    if (plan.write.length && plan.untouched.length) {
      console.error(
        `warning: ${plan.untouched.join(", ")} may no longer fit the files beside them; generate both parts, or remove these`,
      );
    }
    if (!quiet) console.log(summaryOf(plan));
    return 0;
  } catch (error) {
    if (!(error instanceof ProjectFailure)) throw error;
    console.error(`error: ${error.message}`);
    return 1;
  }
}

const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? "" : "s"}`;

function printDiagnostics(diagnostics: Diagnostic[]): void {
  const color = process.stderr.isTTY && process.stderr.hasColors();
  for (const diagnostic of diagnostics) console.error(`${formatDiagnostic(diagnostic, { color })}\n`);
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  if (errors) console.error(`${count(errors, "error")}; nothing was written`);
}

function printDrift({ folder, write, remove }: OutputPlan): void {
  for (const { path } of write) console.error(`out of date: ${join(folder, path)}`);
  for (const path of remove) console.error(`stale: ${join(folder, path)}`);
  console.error("run the same command without --check to update the output");
}

function summaryOf({ folder, write, remove, unchanged }: OutputPlan): string {
  if (!write.length && !remove.length) return `${folder}: ${count(unchanged.length, "file")} up to date`;
  const others = [unchanged.length && `${unchanged.length} unchanged`, remove.length && `${remove.length} removed`];
  return `${folder}: ${[`${count(write.length, "file")} written`, ...others.filter(Boolean)].join(", ")}`;
}
