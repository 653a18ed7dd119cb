import { exportedName } from "../../../common/casing.js";
import { NameAllocator } from "../../../emit/name-allocator.js";
import { describeSchedule, type CronJob } from "../../../model/cron.js";
import { docOf } from "../../go/comments.js";
import type { GoExtension } from "../../go/extension.js";
import type { GoFile } from "../../go/file.js";
import { standardMethods } from "../../go/authored-names.js";
import { keyedValues, quote } from "../../go/syntax.js";
import { documented } from "../documentation.js";
import lease from "./natslock/lease.go?raw";
import lock from "./natslock/lock.go?raw";
import options from "./runtime/job_options.go?raw";
import runner from "./runtime/job_runner.go?raw";
import schedule from "./runtime/job_schedule.go?raw";

export const goJobs: GoExtension = {
  isUsed: ({ crons }) => crons.length > 0,
  runtime: [
    { path: "runtime_jobs.gen.go", part: "server", sources: [options, runner, schedule] },
    {
      path: "natslock/natslock.gen.go",
      part: "server",
      sources: [lock, lease],
      packageDoc: "Package natslock lets one replica run each tick of a job, through a NATS key-value bucket.",
    },
  ],
  fixedNames: ["StartJobs"],
  emit(pkg, { crons, service }) {
    const out = pkg.file("jobs.gen.go", "server");
    const { names } = out;
    const type = names.private(`${exportedName(service.name)}Jobs`, "the jobs");
    const scope = new NameAllocator();
    const methods = crons.map(({ name }) => scope.claim(exportedName(name).replace(standardMethods, "$&_")));

    if (crons.some(({ schedule }) => schedule.kind === "calendar" && schedule.zone !== "UTC"))
      out.line('import _ "time/tzdata" // For systems that have no zones of their own.');
    const parameters = `ctx ${out.use("context", "Context")}, tick ${out.use("time", "Time")}`;
    out.doc(`${type} has a method for each job. The tick is the time at which the run was due, in UTC.`);
    out.block(`type ${type} interface`, () =>
      crons.forEach((job, index) => {
        out.doc(docOf(documented(job, `${methods[index]} runs at ${describeSchedule(job, '"')}.`)));
        out.line(`${methods[index]}(${parameters}) error`);
      }),
    );

    const start = names.fixed("StartJobs");
    const rows = crons.map((job, index) => `{${rowOf(out, job, methods[index]!)}},`);
    out.func(
      `${start}(svc ${type}, options ...${names.fixed("JobOption")}) (*${names.fixed("JobRunner")}, error)`,
      () => out.wrap("return startJobRunner([]declaredJob{", () => out.lines(rows), "}, options)"),
      `${start} runs the jobs at their ticks, until the runner is stopped.`,
    );
  },
};

function rowOf(out: GoFile, { key, schedule, timeout }: CronJob, method: string): string {
  const duration = (milliseconds: number): string => {
    const units = Object.entries({ Hour: 3_600_000, Minute: 60_000, Second: 1000, Millisecond: 1 });
    const [unit, size] = units.find(([, each]) => milliseconds % each === 0)!;
    return `${milliseconds / size} * ${out.use("time", unit)}`;
  };
  return keyedValues({
    name: quote(key),
    ...(schedule.kind === "interval"
      ? { every: duration(schedule.seconds * 1000) }
      : { pattern: quote(schedule.pattern), zone: quote(schedule.zone), fixedHours: schedule.hasFixedHours }),
    timeout: timeout && duration(timeout),
    run: `svc.${method}`,
  });
}
