import { rmSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import type { GeneratedFile } from "../../../src/index.js";
import { goModuleWithDeps } from "../../support/go-deps.js";
import { root, run, strictestOptions, writeFiles } from "../../support/tools.js";
import { withoutRepeats } from "./go-repeats.js";
import { foreignPackages } from "./types.js";

/** Generated files, by the name of their project. */
export type Batch = Map<string, GeneratedFile[]>;

/** Each tool's process is short, so collecting its garbage would be most of its work. */
const env = { ...process.env, GOGC: "off", GOMEMLIMIT: "1GiB", GOMAXPROCS: "1" };

function complaintsOf(command: string, args: string[], cwd: string): string[] {
  const { status, text } = run(command, args, { cwd, env });
  return status === 0 && !text ? [] : [`${command} ended with ${status}:\n${text}`];
}

export class GoToolchain {
  constructor(private readonly folder: string) {
    goModuleWithDeps(folder);
    for (const path of foreignPackages)
      writeFiles(folder, { [`foreign/${path}/t.go`]: "package other\n\ntype T struct{ A []int }\n" });
  }

  check(batch: Batch): string[] {
    const folder = join(this.folder, "batch");
    const seen = new Set<string>();
    for (const [name, files] of batch) writeFiles(join(folder, name), withoutRepeats(files, seen));
    const complaints = [...complaintsOf("go", ["vet", "./..."], folder), ...complaintsOf("gofmt", ["-d", "."], folder)];
    for (const [name, files] of batch) {
      if (!files.some(({ path }) => path.endsWith(".proto"))) continue;
      complaints.push(...complaintsOf(join(root, "node_modules/.bin/buf"), ["build", name], folder));
    }
    rmSync(folder, { recursive: true });
    return complaints;
  }
}

/** Checks the projects' own files in one program, in which they share a runtime. Nothing is written. */
export class TypeScriptToolchain {
  readonly #folder = join(root, "random-projects").replaceAll("\\", "/");
  readonly #texts = new Map<string, string>();
  readonly #options = ts.convertCompilerOptionsFromJson(strictestOptions(), root).options;
  readonly #host = ts.createCompilerHost(this.#options);

  constructor() {
    const host = this.#host;
    const { getSourceFile, fileExists, readFile, directoryExists } = host;
    const shared = new Map<string, ts.SourceFile>();
    const isOwn = (path: string) => path.startsWith(this.#folder);
    host.getCurrentDirectory = () => root;
    // As the command has it.
    host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
    host.directoryExists = (path) => isOwn(path) || directoryExists(path);
    host.fileExists = (path) => (isOwn(path) ? this.#texts.has(path) : fileExists(path));
    host.readFile = (path) => (isOwn(path) ? this.#texts.get(path) : readFile(path));
    host.getSourceFile = (path, ...rest) => {
      if (isOwn(path) && !path.startsWith(`${this.#folder}/runtime/`)) return getSourceFile(path, ...rest);
      if (!shared.has(path)) shared.set(path, getSourceFile(path, ...rest));
      return shared.get(path);
    };
  }

  check(batch: Batch): string[] {
    const own: string[] = [];
    for (const [name, files] of batch) {
      for (const { path, content } of files.filter((file) => file.path.endsWith(".ts"))) {
        if (path.startsWith("runtime/")) this.#texts.set(`${this.#folder}/${path}`, content);
        else {
          own.push(`${this.#folder}/${name}/${path}`);
          const prefix = path.includes("/") ? "../" : "./";
          this.#texts.set(own.at(-1), content.replaceAll(`from "${prefix}runtime/`, `from "${prefix}../runtime/`));
        }
      }
    }
    const program = ts.createProgram(own, this.#options, this.#host);
    const diagnostics = own.flatMap((path) => {
      const file = program.getSourceFile(path);
      return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
    });
    for (const path of own) this.#texts.delete(path);
    return [...program.getOptionsDiagnostics(), ...diagnostics].map((each) => {
      const line = each.file?.text.split("\n")[each.file.getLineAndCharacterOfPosition(each.start).line] ?? "";
      return `${ts.formatDiagnostic(each, this.#host)}${line}`;
    });
  }
}
