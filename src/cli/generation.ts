import { join } from "node:path";
import { Option, type Command } from "commander";
import { languages, type Language } from "../generate.js";
import type { Output } from "../project/job.js";
import type { OutputPlan } from "../project/outputs.js";
import { planJobs, type Session } from "../project/run.js";
import { applyPlans } from "../project/writing.js";
import { openApiVersions } from "../targets/openapi/versions.js";
import { selectJobs, type InputFlags, type Request } from "./jobs.js";
import { packageName, withInputs, withPrinting } from "./options.js";
import { count, Printer, type PrintFlags } from "./printing.js";
import { runRounds } from "./rounds.js";

interface Flags
  extends
    InputFlags,
    PrintFlags,
    Pick<Output, "server" | "client" | "grpc" | "openapi" | "swagger" | "docs" | "asyncapi" | "format"> {
  openapi_version?: "3.1" | "3.0";
  openapi_format?: "yaml" | "json";
  output?: string;
  language?: Language | "typescript";
  import_extension?: "js" | "ts" | "none";
  go_package?: string;
  package?: string;
  check?: boolean;
  watch?: boolean;
}

/** Generating is what the program does when no command is named. */
export function addGeneration(program: Command): void {
  withInputs(program)
    .option("--server", "generate the server (the default, if no part is named)")
    .option("--client", "generate the client")
    .option("--grpc", "write the .proto and, in Go, the gRPC server and client")
    .option("--openapi", "write the OpenAPI document")
    .option("--swagger", "write the Swagger 2.0 document")
    .option("--docs", "write a reference page that works offline")
    .option("--asyncapi", "write the AsyncAPI document of the events")
    .option("--output <dir>", 'the folder to write to (default: ".")')
    .addOption(
      new Option("--language <name>", 'the language to generate (default: "go")').choices([...languages, "typescript"]),
    )
    .option("--go_package <name>", 'the name of the Go package (default: "proto")', packageName)
    .addOption(new Option("--package <name>").argParser(packageName).hideHelp())
    .addOption(
      new Option("--import_extension <end>", 'how TypeScript imports end (default: "js")').choices([
        "js",
        "ts",
        "none",
      ]),
    )
    .option("--format", "run Prettier over TypeScript (the default, if it has a configuration above the output)")
    .option("--no-format", "never run Prettier")
    .addOption(new Option("--openapi_version <version>", 'for --openapi (default: "3.1")').choices(openApiVersions))
    .addOption(
      new Option("--openapi_format <format>", 'for --openapi, --swagger and --asyncapi (default: "yaml")').choices([
        "yaml",
        "json",
      ]),
    )
    .option("--check", "write nothing, and exit with 1 if the output is out of date")
    .option("--watch", "run again whenever an input changes");
  withPrinting(program).action(async (inputs: string[], flags: Flags) => {
    if (flags.output === "") program.error("error: --output is empty; for the current folder, write .");
    const printer = new Printer(flags);
    const request = { ...flags, inputs, output: outputOf(flags) };
    process.exitCode = await runRounds(printer, flags.watch, (session) =>
      generateOnce(request, flags, session, printer),
    );
  });
}

function outputOf(flags: Flags): Partial<Output> {
  const { server, client, grpc, openapi, swagger, docs, asyncapi, format, language } = flags;
  const output: Partial<Output> = {
    folder: flags.output,
    ...{ server, client, grpc, openapi, swagger, docs, asyncapi, format },
    language: language === "typescript" ? "ts" : language,
    goPackage: flags.go_package ?? flags.package,
    importExtension: flags.import_extension,
    openapiVersion: flags.openapi_version,
    openapiFormat: flags.openapi_format,
  };
  return Object.fromEntries(Object.entries(output).filter(([, value]) => value !== undefined));
}

async function generateOnce(request: Request, { check }: Flags, session: Session, printer: Printer): Promise<number> {
  const jobs = await selectJobs(request, printer, session.onRead);
  const plans = jobs && (await planJobs(jobs, session, (found) => printer.diagnostics(found, "nothing was written")));
  if (!plans) return 1;
  if (check && plans.some(({ write, remove }) => write.length || remove.length)) return (printDrift(plans, printer), 1);
  if (!check) applyPlans(plans);
  for (const { untouched } of plans) {
    const message = `${untouched.join(", ")} may no longer fit the files beside them; generate both parts, or remove these`;
    if (untouched.length) printer.problem({ severity: "warning", code: "untouched", message });
  }
  const outputs = plans.filter(({ isLock }) => !isLock);
  const subject =
    outputs.length === 1 ? outputs[0]!.folder : `${count(jobs.length, "job")}, ${count(outputs.length, "output")}`;
  const locks = plans.flatMap(({ isLock, folder, write }) =>
    isLock ? [`; commit ${join(folder, write[0]!.path)}`] : [],
  );
  printer.summary(`${subject}: ${summaryOf(outputs)}${locks.join("")}`);
  return 0;
}

function printDrift(plans: OutputPlan[], printer: Printer): void {
  const drift = plans.flatMap(({ folder, write, remove }) => [
    ...write.map(({ path }) => ({
      code: "out-of-date",
      path: join(folder, path),
      message: "this file is missing, or is not what the IDL generates",
    })),
    ...remove.map((path) => ({
      code: "stale",
      path: join(folder, path),
      message: "the IDL no longer generates this file",
    })),
  ]);
  for (const each of drift)
    printer.problem({ severity: "error", ...each }, `${each.code.replaceAll("-", " ")}: ${each.path}`);
  printer.note(`run the same command without --check to update ${count(drift.length, "file")}`);
}

function summaryOf(plans: OutputPlan[]): string {
  const total = (key: "write" | "remove" | "unchanged"): number =>
    plans.reduce((sum, plan) => sum + plan[key].length, 0);
  const [written, removed, unchanged] = [total("write"), total("remove"), total("unchanged")];
  if (!written && !removed) return `${count(unchanged, "file")} up to date`;
  return [`${count(written, "file")} written`, unchanged && `${unchanged} unchanged`, removed && `${removed} removed`]
    .filter(Boolean)
    .join(", ");
}
