import { once } from "node:events";
import type { AddressInfo } from "node:net";
import type { Command } from "commander";
import { defaultMockPort } from "../common/ports.js";
import { hasErrors, mergeDiagnostics } from "../diagnostics/reporter.js";
import { causeOf, ProjectFailure } from "../project/failure.js";
import { compileJob } from "../project/run.js";
import type { Interceptor } from "../targets/ts/runtime/call.js";
import type { StatusError } from "../targets/ts/runtime/errors.js";
import { statusOf, WrongCall } from "./exits.js";
import { selectJobs, type InputFlags } from "./jobs.js";
import { wholeNumber, withInputs } from "./options.js";
import { Printer } from "./printing.js";

interface Flags extends InputFlags {
  port: number;
  interval: number;
  quiet?: boolean;
}

export function addMockCommand(program: Command): void {
  withInputs(program.command("mock"))
    .description("serve the API on loopback with sample data, and with its reference page")
    .option("--port <number>", "the port; 0 takes a free one", wholeNumber(0, 65535), defaultMockPort)
    .option("--interval <ms>", "the time between the events of a stream", wholeNumber(0, 3_600_000), 500)
    .option("--quiet", "print no line for a call")
    .action(async (inputs: string[], flags: Flags) => {
      const printer = new Printer({});
      process.exitCode = await statusOf(printer, () => runMock(inputs, flags, printer));
    });
}

const logCall: Interceptor = async (call, next) => {
  const log = (fault = ""): void =>
    console.log(`${call.status} ${call.name ? `${call.method} ${call.route}` : "no route"}${fault && `: ${fault}`}`);
  try {
    await next();
  } catch (error) {
    // A field's path may hold a caller's text.
    const faults = (error as Partial<StatusError>).fields?.map(({ field, message }) => `${field} ${message}`.trim());
    log(faults?.join("; ").replace(/\p{Cc}/gu, " "));
    throw error;
  }
  log();
};

/** Starts the mock, which runs until the process is ended, and returns the exit status. */
async function runMock(inputs: string[], flags: Flags, printer: Printer): Promise<number> {
  const jobs = await selectJobs({ ...flags, inputs }, printer);
  if (!jobs) return 1;
  if (jobs.length > 1)
    throw new WrongCall(`the mock serves one job; choose with --job among ${jobs.map(({ name }) => name).join(", ")}`);
  const { model, diagnostics } = compileJob(jobs[0]!);
  const { createMock } = await import("../tools/mock/server.js");
  const mock =
    model && (await createMock(model, { interval: flags.interval, interceptors: flags.quiet ? [] : [logCall] }));
  const all = mergeDiagnostics([...diagnostics, ...(mock?.diagnostics ?? [])]);
  printer.diagnostics(all, "nothing is served");
  if (!model || !mock?.server || hasErrors(all)) return 1;
  try {
    await once(mock.server.listen(flags.port, "127.0.0.1"), "listening");
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code === "EADDRINUSE" ? "it is in use" : causeOf(error);
    throw new ProjectFailure(`cannot listen on port ${flags.port}: ${cause}; choose another with --port`);
  }
  const origin = `http://127.0.0.1:${(mock.server.address() as AddressInfo).port}`;
  console.log(`${model.service.title} is served at ${origin}, and its reference page at ${origin}${mock.pagePath}`);
  return 0;
}
