import { resolve } from "node:path";
import { code } from "../diagnostics/catalogue/entry.js";
import { Reporter, type Diagnostic } from "../diagnostics/reporter.js";
import { hasCode, parts, type Job, type Output } from "./job.js";

/** Refuses two outputs that write the same kind of file to one folder, as each would undo the other's work. */
export function checkFolders(jobs: Job[]): Diagnostic[] {
  const reporter = new Reporter();
  const owners = new Map<string, Output>();
  for (const output of jobs.flatMap(({ outputs }) => outputs)) {
    for (const [what, folder] of claimsOf(output)) {
      const key = `${what} ${resolve(output.folder, folder)}`;
      const related = owners.get(key)?.span;
      if (!related) owners.set(key, output);
      else {
        const message = `another output already writes ${what} to this folder${folder === "." ? "" : `'s ${code(folder)}`}`;
        const hint = "choose another folder, or list the parts in one output";
        reporter.report("invalid-project", output.span!, { message, hint, related });
        break;
      }
    }
  }
  return reporter.diagnostics;
}

/** The kinds of files that an output replaces, each with the folder below its own where it does. */
function claimsOf(output: Output): [what: string, folder: string][] {
  const documents = parts
    .filter((part) => output[part] && part !== "server" && part !== "client" && part !== "grpc")
    .map((part): [string, string] => [code(part), "."]);
  const [language, folders] =
    output.language === "ts" ? ["TypeScript", [".", "models", "runtime"]] : ["Go", [".", "natsbroker", "natslock"]];
  return [...(hasCode(output) ? folders : []).map((folder): [string, string] => [language, folder]), ...documents];
}
