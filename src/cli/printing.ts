import { relative, sep } from "node:path";
import { githubCommandOf, recordOf, type DiagnosticRecord } from "../diagnostics/records.js";
import { formatDiagnostic } from "../diagnostics/render.js";
import type { Diagnostic } from "../diagnostics/reporter.js";

export const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? "" : "s"}`;

export const diagnosticFormats = ["text", "json", "github"] as const;

export interface PrintFlags {
  diagnostics?: (typeof diagnosticFormats)[number];
  quiet?: boolean;
}

/** All that a command says. Text for people goes to stderr, and the formats for programs have stdout to themselves. */
export class Printer {
  readonly #format: NonNullable<PrintFlags["diagnostics"]>;
  readonly #isQuiet: boolean;
  #showsProgress = false;

  constructor({ diagnostics = "text", quiet = false }: PrintFlags) {
    this.#format = diagnostics;
    this.#isQuiet = quiet;
  }

  /** `consequence` follows the count of the errors, if there are any. `isVirtual` tells a path that is not on disk. */
  diagnostics(diagnostics: Diagnostic[], consequence?: string, isVirtual?: (path: string) => boolean): void {
    const color = process.stderr.isTTY && process.stderr.hasColors();
    for (const diagnostic of diagnostics) {
      if (this.#format === "text") this.note(`${formatDiagnostic(diagnostic, { color })}\n`);
      else if (this.#format === "github" && isVirtual?.(diagnostic.path)) {
        // A pull request has no line for it, so its place goes into the message.
        const { severity, code, path, line, message, hint } = diagnostic;
        this.#record({ severity, code, message: `${path}:${line}: ${message}`, hint });
      } else this.#record(recordOf(diagnostic));
    }
    const errors = diagnostics.filter(({ severity }) => severity === "error").length;
    if (errors) this.note(`${count(errors, "error")}${consequence ? `; ${consequence}` : ""}`);
  }

  /** A fault of a whole file or of the run. `text` is its line for people. */
  problem(record: DiagnosticRecord, text = `${record.severity}: ${record.message}`): void {
    if (this.#format === "text") this.note(text);
    else this.#record(record);
  }

  /** The last line of a run that went well. */
  summary(text: string): void {
    this.#endProgress();
    if (!this.#isQuiet) (this.#format === "text" ? console.log : console.error)(text);
  }

  note(text: string): void {
    this.#endProgress();
    console.error(text);
  }

  /** On a terminal, shows the current step until something else is printed. A short run erases it before it is seen. */
  readonly progress = (step: string): void => {
    const { isTTY, columns } = process.stderr;
    if (!isTTY || this.#isQuiet || process.env.TERM === "dumb") return;
    // A line that wraps could not be erased.
    process.stderr.write(`\r\x1b[K${step.replace(/\p{Cc}/gu, " ").slice(0, (columns || 80) - 4)}...`);
    this.#showsProgress = true;
  };

  #endProgress(): void {
    if (this.#showsProgress) process.stderr.write("\r\x1b[K");
    this.#showsProgress = false;
  }

  #record(record: DiagnosticRecord): void {
    this.#endProgress();
    if (this.#format === "json") return console.log(JSON.stringify(record));
    // GitHub looks for the file from the repository's root, wherever the step runs.
    const path = record.path && relative(process.env.GITHUB_WORKSPACE ?? ".", record.path).replaceAll(sep, "/");
    console.log(githubCommandOf({ ...record, path }));
  }
}
