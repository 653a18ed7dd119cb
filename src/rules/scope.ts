import type { Reporter } from "../diagnostics/reporter.js";
import type { Enum, Struct, Value } from "../model/declarations.js";
import type { CustomFunction } from "../model/rules.js";
import type { Span } from "../common/source-file.js";

interface Reference {
  text: string;
  span: Span;
}

/** What rules need from the rest of the project. A look-up that gives nothing has reported why. */
export interface RuleScope {
  reporter: Reporter;
  /** The functions that earlier rules have called, by name. */
  functions: Map<string, CustomFunction>;
  value(name: Reference, member?: Reference): Value | undefined;
  enum(name: Reference): Enum | undefined;
  /** Whether the struct lost a field to a fault. */
  isDamaged(struct: Struct): boolean;
}
