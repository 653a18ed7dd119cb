import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { hasErrors, sortDiagnostics } from "../diagnostics/reporter.js";
import { causeOf, ProjectFailure } from "../project/failure.js";
import { compileInputs, type Inputs } from "../project/run.js";
import type { Interceptor } from "../targets/ts/runtime/call.js";
import type { StatusError } from "../targets/ts/runtime/errors.js";
import { createMock } from "../tools/mock/server.js";
import { printDiagnostics } from "./printing.js";

export interface MockJob extends Inputs {
  port: number;
  interval: number;
  quiet?: boolean;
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
export async function runMock(job: MockJob): Promise<number> {
  const { model, diagnostics } = compileInputs(job);
  const mock = model && (await createMock(model, { interval: job.interval, interceptors: job.quiet ? [] : [logCall] }));
  const all = sortDiagnostics([...diagnostics, ...(mock?.diagnostics ?? [])]);
  printDiagnostics(all, "nothing is served");
  if (!model || !mock?.server || hasErrors(all)) return 1;
  try {
    await once(mock.server.listen(job.port, "127.0.0.1"), "listening");
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code === "EADDRINUSE" ? "it is in use" : causeOf(error);
    throw new ProjectFailure(`cannot listen on port ${job.port}: ${cause}; choose another with --port`);
  }
  const origin = `http://127.0.0.1:${(mock.server.address() as AddressInfo).port}`;
  console.log(`${model.service.title} is served at ${origin}, and its reference page at ${origin}${mock.pagePath}`);
  return 0;
}
