import { join } from "node:path";
import { applyPlan, type OutputPlan } from "../project/outputs.js";
import { planJob, type Job } from "../project/run.js";
import { count, printDiagnostics } from "./printing.js";

/** Runs a job, prints what happened, and returns the exit status. */
export async function runGeneration(job: Job, { check, quiet }: { check?: boolean; quiet?: boolean }): Promise<number> {
  const plan = await planJob(job, (diagnostics) => printDiagnostics(diagnostics, "nothing was written"));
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
