import { dirname } from "node:path";
import type { Command } from "commander";
import { statusOf } from "./exits.js";
import { selectJobs, type InputFlags, type Request } from "./jobs.js";
import { withInputs, withPrinting } from "./options.js";
import { count, Printer, type PrintFlags } from "./printing.js";

export function addFmtCommand(program: Command): void {
  withPrinting(withInputs(program.command("fmt")))
    .description("format .idl files in place")
    .option("--check", "write nothing, and fail if a file is not formatted")
    .action(async (inputs: string[], flags: InputFlags & PrintFlags & { check?: boolean }) => {
      const printer = new Printer(flags);
      process.exitCode = await statusOf(printer, () => formatAll({ ...flags, inputs }, !!flags.check, printer));
    });
}

async function formatAll(request: Request, onlyChecks: boolean, printer: Printer): Promise<number> {
  const jobs = await selectJobs(request, printer);
  if (!jobs) return 1;
  const { formatFile } = await import("../tools/formatter/index.js");
  const { encode, encodingOf } = await import("../tools/formatter/encoding.js");
  const { replaceFile, sourcesToFormat } = await import("../tools/formatter/files.js");

  const sources = sourcesToFormat(jobs, request.project && dirname(request.project));
  let [changed, failed] = [0, 0];
  for (const { path, content } of sources) {
    printer.progress(`formatting ${path}`);
    const old = Buffer.from(content);
    // One file's fault does not stop the others.
    failed += await statusOf(printer, async () => {
      const { text, diagnostics } = await formatFile(path, old);
      printer.diagnostics(diagnostics, `${path} is left as it is`);
      if (text === undefined) return 1;
      const formatted = encode(text, encodingOf(old));
      if (formatted.equals(old)) return 0;
      if (onlyChecks) {
        const message = "this file is not formatted; run `gs-http-gen fmt`";
        printer.problem({ severity: "error", code: "not-formatted", message, path }, `not formatted: ${path}`);
      } else replaceFile(path, old, formatted);
      changed++;
      return 0;
    });
  }

  const all = count(sources.length, "file");
  if (onlyChecks && changed) printer.note(`${changed} of ${all} would change; run \`gs-http-gen fmt\``);
  else if (!failed) printer.summary(changed ? `formatted ${changed} of ${all}` : `${all}: already formatted`);
  else if (changed) printer.note(`formatted ${changed} of ${all}`);
  return failed || (onlyChecks && changed) ? 1 : 0;
}
