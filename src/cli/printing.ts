import { formatDiagnostic } from "../diagnostics/render.js";
import type { Diagnostic } from "../diagnostics/reporter.js";

export const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? "" : "s"}`;

/** `consequence` follows the count of the errors, if there are any. */
export function printDiagnostics(diagnostics: Diagnostic[], consequence: string): void {
  const color = process.stderr.isTTY && process.stderr.hasColors();
  for (const diagnostic of diagnostics) console.error(`${formatDiagnostic(diagnostic, { color })}\n`);
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  if (errors) console.error(`${count(errors, "error")}; ${consequence}`);
}
