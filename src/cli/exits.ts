import { ProjectFailure } from "../project/failure.js";
import type { Printer } from "./printing.js";

/** Arguments that make no sense together, or for this project. */
export class WrongCall extends Error {}

/** Runs a command's work, prints a failure that is no bug, and gives the exit status. */
export async function statusOf(printer: Printer, work: () => number | Promise<number>): Promise<number> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof ProjectFailure || error instanceof WrongCall)) throw error;
    printer.problem({
      severity: "error",
      code: error instanceof WrongCall ? "wrong-call" : "failure",
      message: error.message,
    });
    return error instanceof WrongCall ? 2 : 1;
  }
}
