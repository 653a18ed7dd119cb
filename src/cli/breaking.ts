import type { Command } from "commander";
import { mergeDiagnostics, type Diagnostic } from "../diagnostics/reporter.js";
import { compileJob, type Session } from "../project/run.js";
import { UnknownBaseline } from "../tools/breaking/baseline.js";
import { WrongCall } from "./exits.js";
import { selectJobs, type InputFlags, type Request } from "./jobs.js";
import { withInputs, withPrinting } from "./options.js";
import { count, Printer, type PrintFlags } from "./printing.js";
import { runRounds } from "./rounds.js";

type Flags = InputFlags & PrintFlags & { against: string };

export function addBreakingCommand(program: Command): void {
  withPrinting(withInputs(program.command("breaking")))
    .description("tell whether a change to the IDL can fail a deployed client")
    .requiredOption("--against <ref|folder>", "the old version: a git ref, or a folder that holds it")
    .action(async (inputs: string[], flags: Flags) => {
      const printer = new Printer(flags);
      process.exitCode = await runRounds(printer, false, (session) =>
        findBreaks({ ...flags, inputs }, printer, session).catch((error: unknown) => {
          throw error instanceof UnknownBaseline ? new WrongCall(error.message) : error;
        }),
      );
    });
}

async function findBreaks(request: Flags & Request, printer: Printer, session: Session): Promise<number> {
  const { against, dialect } = request;
  if (!against) throw new WrongCall("--against is empty; it takes a git ref or a folder");
  const jobs = await selectJobs(request, printer);
  if (!jobs) return 1;
  const results = jobs.map((job) => ({ job, ...compileJob(job, session) }));
  const compiled = results.flatMap(({ job, model }) => (model ? [{ job, model }] : []));
  if (compiled.length < jobs.length) {
    printer.diagnostics(mergeDiagnostics(results.flatMap(({ diagnostics }) => diagnostics)), "nothing was compared");
    return 1;
  }

  const { openBaseline } = await import("../tools/breaking/open-baseline.js");
  const { compareJobs } = await import("../tools/breaking/jobs.js");
  // Selecting the jobs has filled in the project file.
  const { project } = request;
  const baseline = openBaseline(against, project ?? jobs[0]!.inputs[0]!, project);
  const { faults, findings, added } = await compareJobs(compiled, baseline, {
    project,
    dialect,
    isPartial: !!request.job,
  });
  const print = (diagnostics: Diagnostic[], consequence?: string): void =>
    printer.diagnostics(diagnostics, consequence, (path) => baseline.isVirtual(path));
  if (faults.length) {
    print(faults, `the old version, ${against}, does not compile, so nothing was compared`);
    return 1;
  }

  const warnings = findings.filter(({ severity }) => severity === "warning").length;
  const rest = warnings ? `, ${count(warnings, "warning")}` : "";
  print(findings, `a client of ${against} can now fail`);
  if (warnings < findings.length) return 1;
  const subject = jobs.length === 1 ? jobs[0]!.inputs.join(", ") : count(jobs.length, "job");
  if (added.length === jobs.length) {
    const message = `${subject} did not exist in ${against}, so there is nothing to compare`;
    printer.problem({ severity: "warning", code: "no-old-version", message });
  } else {
    printer.summary(
      `${subject}: no breaking changes against ${against}${rest}${added.length ? `, ${count(added.length, "new job")}` : ""}`,
    );
  }
  return 0;
}
