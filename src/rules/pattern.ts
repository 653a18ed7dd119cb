import { RegExpParser, RegExpSyntaxError, type AST } from "@eslint-community/regexpp";
import type { Reporter } from "../diagnostics/reporter.js";
import { limits } from "../common/limits.js";
import { backtracksExponentially } from "./backtracking.js";
import { printPattern, PatternFault } from "./pattern-printer.js";
import type { Excerpt } from "./source.js";

/** Checks a pattern, and respells it so that RE2 and JavaScript (with the `u` flag) read it alike. */
export function compilePattern(source: Excerpt, reporter: Reporter): string | undefined {
  const whole = source.spanAt(0, source.text.length);
  if (source.text.length > limits.patternLength) {
    return reporter.report("limit-exceeded", whole, "this pattern has too many characters", limits.patternLength);
  }
  let origins: number[] = [];
  const reject = (cause: string, start: number, end: number): undefined => {
    const at = (offset: number): number => origins[offset] ?? Math.min(offset, source.text.length);
    return reporter.report("invalid-pattern", source.spanAt(at(start), at(end)), cause);
  };
  try {
    const strict = toStrictSyntax(source.text);
    origins = strict.origins;
    const tree: AST.Pattern = new RegExpParser().parsePattern(strict.text, 0, strict.text.length, { unicode: true });
    const pattern = printPattern(tree);
    if (backtracksExponentially(tree)) reporter.report("slow-pattern", whole);
    return pattern;
  } catch (thrown) {
    if (thrown instanceof PatternFault) return reject(thrown.message, thrown.start, thrown.end);
    if (!(thrown instanceof RegExpSyntaxError)) throw thrown;
    const cause = thrown.message.replace(/^[^]*: /, "").toLowerCase();
    return reject(cause, Math.max(0, thrown.index - 1), thrown.index);
  }
}

const piece = /\\[pPu]\{[^}]*\}|\\[^]|\{\d+(?:,\d*)?\}|\[:\^?[a-z]+:\]|\(\?[imsU-]+[:)]|\(\?P|\[\^?\]|[^]/guy;
const maxGroupDepth = 100;

/** Both engines take `\-`, `\@` and a lone `{` literally, but JavaScript's `u` flag refuses them. */
function toStrictSyntax(pattern: string): { text: string; origins: number[] } {
  let text = "";
  const origins: number[] = [];
  let inClass = false;
  let afterSet = false;
  let depth = 0;
  for (const { 0: written, index } of pattern.matchAll(piece)) {
    const refuse = (cause: string): never => {
      throw new PatternFault(cause, { start: index, end: index + written.length });
    };
    if (written.startsWith("[:")) refuse(`JavaScript has no ${written}; list the characters`);
    if (/^\\[AzQEC]$/.test(written)) refuse(`JavaScript has no ${written}`);
    if (!inClass) {
      if (/^\(\?[^P]/.test(written)) refuse("JavaScript has no inline flags; for either case, write [aA]");
      if (written === "(?P") refuse("JavaScript spells a named group (?<name>...)");
      if (/^\[\^?\]$/.test(written)) refuse(`the two engines read ${written} differently; escape the bracket`);
      depth += written[0] === "(" ? 1 : written === ")" ? -1 : 0;
      if (depth > maxGroupDepth) refuse(`groups nest more than ${maxGroupDepth} deep`);
    }
    const isLiteral: boolean = inClass ? written === "-" && afterSet : /^[{}\]]$/.test(written);
    const escapes = isLiteral || /^\\[ -/:-@[-`{-~]$/.test(written);
    text += escapes ? `\\x${written.charCodeAt(written.length - 1).toString(16)}` : written;
    while (origins.length < text.length) origins.push(index);
    if (!escapes && written[0] !== "\\") inClass = inClass ? !written.endsWith("]") : written === "[";
    afterSet = /^\\[dDwWsSpP]/.test(written);
  }
  return { text, origins: [...origins, pattern.length] };
}
