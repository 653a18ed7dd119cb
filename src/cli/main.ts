import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { version } from "../common/version.js";
import { languages, resolveOptions, type Language } from "../generate.js";
import { runGeneration } from "./generation.js";

const description = "An IDL compiler for Go and TypeScript HTTP servers and clients";

/** Kept free for commands, so that adding one breaks no script. */
const commandNames = ["breaking", "check", "fmt", "init", "lsp", "mock"];

interface Flags {
  server?: boolean;
  client?: boolean;
  output: string;
  language: Language | "typescript";
  import_extension?: "js" | "ts" | "none";
  format?: boolean;
  go_package?: string;
  package?: string;
  check?: boolean;
  quiet?: boolean;
}

function packageName(goPackage: string): string {
  try {
    return resolveOptions({ goPackage }).goPackage;
  } catch {
    throw new InvalidArgumentError("A Go package's name is a plain identifier, such as myservice.");
  }
}

const program = new Command("gs-http-gen")
  .description(description)
  // Go-Spring's `gs` tool reads exactly these two lines.
  .version(`${description}\n${version}`, "--version", "print the version")
  .argument("[inputs...]", ".idl files, and folders of them (default: the current folder)")
  .option("--server", "generate the server (the default, if no part is named)")
  .option("--client", "generate the client")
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
  .option("--check", "write nothing, and exit with 1 if the output is out of date")
  .option("--quiet", "print no summary")
  .showHelpAfterError("(--help lists the options)")
  .exitOverride()
  .action(async (inputs: string[], flags: Flags, command: Command) => {
    const [first = ""] = inputs;
    if (commandNames.includes(first))
      command.error(`error: there is no command '${first}'; for a folder of that name, write ./${first}`);
    if (!flags.output) command.error("error: --output is empty; for the current folder, write .");
    const job = {
      ...flags,
      inputs: inputs.length ? inputs : ["."],
      language: flags.language === "typescript" ? "ts" : flags.language,
      goPackage: flags.go_package ?? flags.package,
      importExtension: flags.import_extension,
    };
    process.exitCode = await runGeneration(job, flags);
  });

// A reader such as `head` may close the pipe early.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode === 0 ? 0 : 2;
}
