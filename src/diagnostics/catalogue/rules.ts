import type { Span } from "../../common/source-file.js";
import { code, error, place, warning } from "./entry.js";

/** Faults inside a rule. */
export const ruleEntries = {
  "rule-syntax": error((expected: string, found: string, hint?: string) => ({
    message: `expected ${expected} in this rule, found ${found}`,
    hint,
  })),
  "rule-type": error((cause: string, hint?: string) => ({ message: cause, hint })),
  "rule-arithmetic": error((cause: string) => ({ message: `this ${cause}, so the rule could never hold` })),
  "function-signature": error((name: string, here: string, there: string, first: Span) => ({
    message: `${code(name)} is called with (${here}) here, but with (${there}) at ${place(first)}`,
    related: first,
    hint: "a function of your own has one signature; use a second name",
  })),
  "custom-function": warning((name: string, builtIn: string) => ({
    message: `${code(name)} is not built in, so your program has to supply it`,
    hint: `did you mean ${code(builtIn)}?`,
    replacement: builtIn,
  })),
  "invalid-pattern": error((cause: string) => ({
    message: `this pattern cannot be used: ${cause}`,
    hint: "a pattern may use only what Go's RE2 and JavaScript share",
  })),
  "slow-pattern": warning(() => ({
    message: "this pattern can backtrack exponentially in JavaScript",
    hint: "a repeated part can match the same text in two ways, as in `(a+)+`; leave it only one",
  })),
};
