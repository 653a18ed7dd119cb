import type { Command } from "commander";
import { writeStarter } from "../project/starter.js";
import { statusOf } from "./exits.js";
import { Printer } from "./printing.js";

export function addInitCommand(program: Command): void {
  program
    .command("init")
    .description("write a project file, and a first IDL if there is none")
    .argument("[folder]", "where to write them", ".")
    .action(async (folder: string) => {
      const printer = new Printer({});
      process.exitCode = await statusOf(printer, () => {
        const written = writeStarter(folder).join(" and ");
        printer.summary(`wrote ${written}; run gs-http-gen${folder === "." ? "" : ` in ${folder}`} to generate`);
        return 0;
      });
    });
}
