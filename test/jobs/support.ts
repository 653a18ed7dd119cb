import { join } from "node:path";
import { expect } from "vitest";
import { generate } from "../../src/index.js";
import { modelOf } from "../support/model.js";
import { writeFiles } from "../support/tools.js";

/** Writes the Go server into `api/`, and the TypeScript one into `gen/`. */
export function generateBoth(folder, idl) {
  for (const [language, name] of Object.entries({ go: "api", ts: "gen" })) {
    const { files, diagnostics } = generate(modelOf(idl), { language, goPackage: "api" });
    expect(diagnostics).toEqual([]);
    writeFiles(join(folder, name), Object.fromEntries(files.map(({ path, content }) => [path, content])));
  }
  return folder;
}

export const scheduleOf = (expr, zone = "UTC") =>
  modelOf(`cron A { expr="${expr}"; zone="${zone}" }`).crons[0].schedule;
