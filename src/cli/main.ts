import { Command, CommanderError, Option } from "commander";
import { version } from "../common/version.js";
import { languages, type Language } from "../generate.js";
import { ProjectFailure } from "../project/failure.js";
import { openApiVersions } from "../targets/openapi/versions.js";
import { defaultMockPort } from "../common/ports.js";
import { runGeneration } from "./generation.js";
import type { MockJob } from "./mock.js";
import { dialectOption, packageName, wholeNumber } from "./options.js";

const description = "An IDL compiler for Go and TypeScript HTTP servers and clients";

const inputsHelp = ".idl files, and folders of them (default: the current folder)";

/** Kept free for commands, so that adding one breaks no script. */
const commandNames = ["breaking", "check", "fmt", "init", "lsp"];

interface Flags {
  server?: boolean;
  client?: boolean;
  openapi?: boolean;
  swagger?: boolean;
  docs?: boolean;
  openapi_version?: "3.1" | "3.0";
  openapi_format?: "yaml" | "json";
  dialect?: 1 | 2;
  output: string;
  language: Language | "typescript";
  import_extension?: "js" | "ts" | "none";
  format?: boolean;
  go_package?: string;
  package?: string;
  check?: boolean;
  quiet?: boolean;
}

const program = new Command("gs-http-gen")
  .description(description)
  // Go-Spring's `gs` tool reads exactly these two lines.
  .version(`${description}\n${version}`, "--version", "print the version")
  .argument("[inputs...]", inputsHelp)
  .option("--server", "generate the server (the default, if no part is named)")
  .option("--client", "generate the client")
  .option("--openapi", "write the OpenAPI document")
  .option("--swagger", "write the Swagger 2.0 document")
  .option("--docs", "write a reference page that works offline")
  .option("--output <dir>", "the folder to write to", ".")
  .addOption(
    new Option("--language <name>", "the language to generate").choices([...languages, "typescript"]).default("go"),
  )
  .option("--go_package <name>", 'the name of the Go package (default: "proto")', packageName)
  .addOption(new Option("--package <name>").argParser(packageName).hideHelp())
  .addOption(
    new Option("--import_extension <end>", 'how TypeScript imports end (default: "js")').choices(["js", "ts", "none"]),
  )
  .option("--format", "run Prettier over TypeScript (the default, if it has a configuration above the output)")
  .option("--no-format", "never run Prettier")
  .addOption(new Option("--openapi_version <version>", 'for --openapi (default: "3.1")').choices(openApiVersions))
  .addOption(
    new Option("--openapi_format <format>", 'for --openapi and --swagger (default: "yaml")').choices(["yaml", "json"]),
  )
  .addOption(dialectOption())
  .option("--check", "write nothing, and exit with 1 if the output is out of date")
  .option("--quiet", "print no summary")
  .showHelpAfterError("(--help lists the options)")
  .exitOverride()
  .enablePositionalOptions()
  .action(async (inputs: string[], flags: Flags, command: Command) => {
    const [first = ""] = inputs;
    if (commandNames.includes(first))
      command.error(`error: there is no command '${first}'; for a folder of that name, write ./${first}`);
    if (!flags.output) command.error("error: --output is empty; for the current folder, write .");
    if (flags.openapi_version && !flags.openapi) command.error("error: --openapi_version needs --openapi");
    if (flags.openapi_format && !flags.openapi && !flags.swagger)
      command.error("error: --openapi_format needs --openapi or --swagger");
    const job = {
      ...flags,
      inputs: inputs.length ? inputs : ["."],
      language: flags.language === "typescript" ? "ts" : flags.language,
      goPackage: flags.go_package ?? flags.package,
      importExtension: flags.import_extension,
      openapiVersion: flags.openapi_version,
      openapiFormat: flags.openapi_format,
    };
    process.exitCode = await runGeneration(job, flags);
  });

program
  .command("mock")
  .description("serve the API on loopback with sample data, and with its reference page")
  .argument("[inputs...]", inputsHelp)
  .option("--port <number>", "the port; 0 takes a free one", wholeNumber(0, 65535), defaultMockPort)
  .option("--interval <ms>", "the time between the events of a stream", wholeNumber(0, 3_600_000), 500)
  .addOption(dialectOption())
  .option("--quiet", "print no line for a call")
  .action(async (inputs: string[], flags: MockJob) => {
    const { runMock } = await import("./mock.js");
    process.exitCode = await runMock({ ...flags, inputs: inputs.length ? inputs : ["."] });
  });

export async function main(): Promise<void> {
  // A reader such as `head` may close the pipe early.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof ProjectFailure) console.error(`error: ${error.message}`);
    else if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error instanceof CommanderError ? error.exitCode && 2 : 1;
  }
}

export { warmUp } from "./warm-up.js";
