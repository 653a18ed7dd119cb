import type { Command } from "commander";
import { hasErrors } from "../diagnostics/reporter.js";
import { checkJobs } from "../project/run.js";
import { selectJobs, type InputFlags } from "./jobs.js";
import { withInputs, withPrinting } from "./options.js";
import { count, Printer, type PrintFlags } from "./printing.js";
import { runRounds } from "./rounds.js";

export function addCheckCommand(program: Command): void {
  withPrinting(withInputs(program.command("check")))
    .description("check the IDL, and generate nothing")
    .option("--watch", "check again whenever an input changes")
    .action(async (inputs: string[], flags: InputFlags & PrintFlags & { watch?: boolean }) => {
      const printer = new Printer(flags);
      const request = { ...flags, inputs };
      process.exitCode = await runRounds(printer, flags.watch, async (session) => {
        const jobs = await selectJobs(request, printer, session.onRead);
        if (!jobs) return 1;
        const diagnostics = checkJobs(jobs, session);
        printer.diagnostics(diagnostics);
        if (hasErrors(diagnostics)) return 1;
        const subject = jobs.length === 1 ? jobs[0]!.inputs.join(", ") : count(jobs.length, "job");
        printer.summary(
          `${subject}: no errors${diagnostics.length ? `, ${count(diagnostics.length, "warning")}` : ""}`,
        );
        return 0;
      });
    });
}
