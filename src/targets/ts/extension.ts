import type { Part } from "../../emit/generated-file.js";
import type { Model } from "../../model/service.js";
import type { TsFile } from "./file.js";

/** A feature beyond HTTP. It adds modules, and takes names, only in a project that uses it. */
export interface TsExtension {
  isUsed(model: Model): boolean;
  part: Part;
  /** Sources by the name of their module in `runtime/`. They may import the core's runtime, and packages. */
  runtime: Record<string, string>;
  /** The names that its modules export whatever the IDL says, to be asked for with `names.fixed`. */
  fixedNames: string[];
  /** `file` starts a module of the extension's part. */
  emit(file: (module: string) => TsFile, model: Model): void;
}
