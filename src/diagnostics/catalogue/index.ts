import { breakingEntries } from "./breaking.js";
import { cronEntries } from "./crons.js";
import { grpcEntries } from "./grpc.js";
import { eventEntries } from "./events.js";
import { routeEntries } from "./routes.js";
import { ruleEntries } from "./rules.js";
import { sourceEntries } from "./sources.js";
import { typeEntries } from "./types.js";

/** Every diagnostic, by its code. Codes are stable; wording is not. */
export const catalogue = {
  ...sourceEntries,
  ...typeEntries,
  ...ruleEntries,
  ...routeEntries,
  ...breakingEntries,
  ...cronEntries,
  ...grpcEntries,
  ...eventEntries,
};

export type ReportedCode = keyof typeof catalogue;
/** Nothing reports `unsupported`, but a user's program may name it. */
export type DiagnosticCode = ReportedCode | "unsupported";
export type ArgumentsOf<Code extends ReportedCode> = Parameters<(typeof catalogue)[Code]["word"]>;
