import { InvalidArgumentError, Option, type Command } from "commander";
import { resolveOptions } from "../generate.js";
import { diagnosticFormats } from "./printing.js";

export function packageName(goPackage: string): string {
  try {
    return resolveOptions({ goPackage }).goPackage;
  } catch {
    throw new InvalidArgumentError("A Go package's name is a plain identifier, such as myservice.");
  }
}

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It takes a whole number from ${min} to ${max}.`);
  };
}

/** Adds the argument and the options that `selectJobs` reads. */
export function withInputs(command: Command): Command {
  return command
    .argument("[inputs...]", ".idl files, and folders of them (default: the project file's, or the current folder)")
    .option("--project <file>", "the project file (default: the nearest gs-http-gen.yaml, here or above)")
    .option(
      "--job <name>",
      "take only this job of the project file; it may be repeated",
      (name: string, names: string[] = []) => [...names, name],
    )
    .addOption(
      new Option("--dialect <1|2>", "how to read the IDL, whatever the project says").argParser(wholeNumber(1, 2)),
    );
}

/** Adds the options that a `Printer` reads. */
export function withPrinting(command: Command): Command {
  return command
    .addOption(new Option("--diagnostics <format>", 'how to print faults (default: "text")').choices(diagnosticFormats))
    .option("--quiet", "print no summary");
}
