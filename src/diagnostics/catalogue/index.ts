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

export type DiagnosticCode = keyof typeof catalogue;
export type ArgumentsOf<Code extends DiagnosticCode> = Parameters<(typeof catalogue)[Code]["word"]>;
