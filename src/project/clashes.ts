import { resolve } from "node:path";
import { code } from "../diagnostics/catalogue/entry.js";
import { Reporter, type Diagnostic } from "../diagnostics/reporter.js";
import { hasCode, parts, type Job, type Output } from "./job.js";

/** Refuses two outputs that write the same kind of file to one folder, as each would undo the other's work. */
export function checkFolders(jobs: Job[]): Diagnostic[] {
  const reporter = new Reporter();
  const owners = new Map<string, Output>();
  for (const output of jobs.flatMap(({ outputs }) => outputs)) {
    for (const what of kindsOf(output)) {
      const key = `${what} ${resolve(output.folder)}`;
      const related = owners.get(key)?.span;
      if (!related) owners.set(key, output);
      else {
        const message = `another output already writes ${what} to this folder`;
        const hint = "choose another folder, or list the parts in one output";
        reporter.report("invalid-project", output.span!, { message, hint, related });
      }
    }
  }
  return reporter.diagnostics;
}

function kindsOf(output: Output): string[] {
  const documents = parts
    .filter((part) => output[part] && part !== "server" && part !== "client" && part !== "grpc")
    .map(code);
  return hasCode(output) ? [output.language === "ts" ? "TypeScript" : "Go", ...documents] : documents;
}
