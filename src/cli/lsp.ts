import { Option, type Command } from "commander";

export function addLspCommand(program: Command): void {
  program
    .command("lsp")
    .description("run the language server for an editor")
    .option("--stdio", "talk over standard input and output (the default)")
    // vscode-languageserver reads this one from the process's arguments.
    .addOption(new Option("--clientProcessId <id>", "exit when this process has ended"))
    .action(async () => (await import("../tools/lsp/server.js")).serve(process.stdin, process.stdout));
}
