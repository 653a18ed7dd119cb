import { exportedName } from "../../../common/casing.js";
import { NameAllocator } from "../../../emit/name-allocator.js";
import { describeSchedule, type CronJob } from "../../../model/cron.js";
import type { TsExtension } from "../../ts/extension.js";
import { docOf, quote, typeKey } from "../../ts/syntax.js";
import { documented } from "../documentation.js";
import natsLock from "./runtime/jobs-nats-lock.ts?raw";
import options from "./runtime/jobs-options.ts?raw";
import runner from "./runtime/jobs-runner.ts?raw";
import schedule from "./runtime/jobs-schedule.ts?raw";

const exportedValues = ["JobError"];
const exportedTypes = ["JobContext", "JobLock", "JobOptions", "JobRunner"];
const lockValues = ["createNatsLock"];
const lockTypes = ["NatsLockOptions"];

export const tsJobs: TsExtension = {
  isUsed: ({ crons }) => crons.length > 0,
  part: "server",
  runtime: { "jobs-options": options, "jobs-runner": runner, "jobs-schedule": schedule, "jobs-nats-lock": natsLock },
  fixedNames: [...exportedValues, ...exportedTypes, ...lockValues, ...lockTypes, "startJobs"],
  emit(file, { crons, service }) {
    const out = file("jobs");
    const type = out.names.private(`${exportedName(service.name)}Jobs`, "the jobs");
    // Every object has the inherited names, and one with `then` would be taken for a promise.
    const scope = new NameAllocator(["then", ...Object.getOwnPropertyNames(Object.prototype)]);
    const methods = crons.map(({ name }) => scope.claim(name.charAt(0).toLowerCase() + name.slice(1)));

    out.reexport(exportedValues, exportedTypes);
    out.doc("A method for each job. A run lasts until the promise that it returns, if any, is settled.");
    out.block(`export interface ${type}`, () =>
      crons.forEach((job, index) => {
        out.doc(docOf(documented(job, `Runs at ${describeSchedule(job)}.`)));
        out.line(`${typeKey(methods[index]!)}(ctx: ${out.runtime("JobContext", "type")}): unknown;`);
      }),
    );

    const parameters = `jobs: ${type}, options?: ${out.runtime("JobOptions", "type")}`;
    const rows = crons.map((job, index) => `{ ${rowOf(job, methods[index]!)} },`);
    out.doc("Runs the jobs at their ticks, until the runner is stopped.");
    out.block(
      `export function ${out.names.fixed("startJobs")}(${parameters}): ${out.runtime("JobRunner", "type")}`,
      () => out.wrap(`return ${out.runtime("startJobRunner")}(jobs, options, [`, () => out.lines(rows), "]);"),
    );

    file("natslock").reexport(lockValues, lockTypes);
  },
};

function rowOf({ key, schedule, timeout }: CronJob, method: string): string {
  const ticks =
    schedule.kind === "interval"
      ? `every: ${schedule.seconds * 1000}`
      : `pattern: ${quote(schedule.pattern)}, zone: ${quote(schedule.zone)}, fixedHours: ${schedule.hasFixedHours}`;
  return `name: ${quote(key)}, method: ${quote(method)}, ${ticks}${timeout ? `, timeout: ${timeout}` : ""}`;
}
