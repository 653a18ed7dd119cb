import { existsSync } from "node:fs";
import type { Command, CommanderError } from "commander";
import { suggest } from "../diagnostics/suggest.js";
import { Printer } from "./printing.js";

/** An option before a command's name is the command's too. Dropped, `--check fmt` would rewrite files. */
export function handOverOptions(program: Command, command: Command): void {
  for (const [name, value] of Object.entries(program.opts())) {
    if (command.options.some((option) => option.attributeName() === name))
      command.setOptionValueWithSource(name, value, "cli");
    // The mock writes nothing, and a wrapper may put the flags of generating before it.
    else if (command.name() !== "mock")
      program.error(`error: the command '${command.name()}' has no option '--${name}'`);
  }
}

const otherNames = new Map([
  ["format", "gs-http-gen fmt"],
  ["lint", "gs-http-gen check"],
  ["watch", "gs-http-gen --watch"],
  ["help", "gs-http-gen --help"],
  ...["generate", "build", "compile"].map((name) => [name, "gs-http-gen"] as const),
]);

/** A word that is no command would be taken for an input that cannot be read. */
export function refuseMistypedCommand(program: Command, command: Command): void {
  const [first] = program.args;
  if (command !== program || !first || existsSync(first)) return;
  const near = suggest(
    first,
    program.commands.map((each) => each.name()),
  );
  const meant = otherNames.get(first) ?? (near && `gs-http-gen ${near.name}`);
  // The status is that of any missing input.
  if (meant)
    program.error(`error: there is no command, file or folder '${first}'; did you mean '${meant}'?`, {
      code: "missing-input",
    });
}

/** Commander has told people, and may have stopped before it read the flag that asks for records. */
export function recordWrongCall({ code, message }: CommanderError): void {
  const diagnostics = /\0--diagnostics[\0=](json|github)(\0|$)/.exec(process.argv.join("\0"))?.[1];
  if (diagnostics !== "json" && diagnostics !== "github") return;
  new Printer({ diagnostics }).problem({
    severity: "error",
    code: code === "missing-input" ? "failure" : "wrong-call",
    message: message.replace(/^error: /, ""),
  });
}
