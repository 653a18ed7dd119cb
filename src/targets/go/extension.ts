import type { Model } from "../../model/service.js";
import type { TargetOptions } from "../target.js";
import type { GoPackage } from "./file.js";
import type { RuntimeSection } from "./runtime.js";

/** A feature beyond HTTP. It adds files to the package, and takes names in it, only in a project that uses it. */
export interface GoExtension {
  isUsed(model: Model): boolean;
  /** Files of `package runtime`, which may use the core's and import other modules. */
  runtime: RuntimeSection[];
  /** The names that `emit` declares whatever the IDL says, to be asked for with `names.fixed`. */
  fixedNames: string[];
  emit(pkg: GoPackage, model: Model, options: TargetOptions): void;
}
