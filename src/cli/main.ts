import { Command, CommanderError } from "commander";
import { version } from "../common/version.js";
import { handOverOptions, recordWrongCall, refuseMistypedCommand } from "./arguments.js";
import { addBreakingCommand } from "./breaking.js";
import { addCheckCommand } from "./check.js";
import { addFmtCommand } from "./fmt.js";
import { addGeneration } from "./generation.js";
import { addInitCommand } from "./init.js";
import { addLspCommand } from "./lsp.js";
import { addMockCommand } from "./mock.js";

const description = "An IDL compiler for Go and TypeScript HTTP servers and clients";

export async function main(): Promise<void> {
  // A reader such as `head` may close the pipe early.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

  const program = new Command("gs-http-gen")
    .description(description)
    // Go-Spring's `gs` tool reads exactly these two lines.
    .version(`${description}\n${version}`, "--version", "print the version")
    .showHelpAfterError("(--help lists the options)")
    .exitOverride()
    .enablePositionalOptions()
    .hook("preSubcommand", handOverOptions)
    .hook("preAction", refuseMistypedCommand);
  addGeneration(program);
  addInitCommand(program);
  addCheckCommand(program);
  addFmtCommand(program);
  addBreakingCommand(program);
  addMockCommand(program);
  addLspCommand(program);

  try {
    await program.parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.code === "missing-input" ? 1 : error.exitCode && 2;
    if (process.exitCode) recordWrongCall(error);
  }
}

export { warmUp } from "./warm-up.js";
