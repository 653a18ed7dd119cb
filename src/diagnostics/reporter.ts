import { compareText, type Span } from "../common/source-file.js";
import type { Entry, Severity, Wording } from "./catalogue/entry.js";
import { catalogue, type ArgumentsOf, type DiagnosticCode, type ReportedCode } from "./catalogue/index.js";

export interface Diagnostic extends Wording {
  code: DiagnosticCode;
  severity: Severity;
  path: string;
  line: number;
  column: number;
  span: Span;
}

/** Collects the diagnostics of one run. */
export class Reporter {
  // Keyed by place, because a generic type is checked once for each instance.
  readonly #byPlace = new Map<string, Diagnostic>();

  /** How often `report` has been called. */
  reports = 0;

  report<Code extends ReportedCode>(code: Code, span: Span, ...args: ArgumentsOf<Code>): undefined {
    this.reports++;
    const key = keyOf({ code, span });
    if (this.#byPlace.has(key)) return;
    const { severity, word } = catalogue[code] as unknown as Entry<ArgumentsOf<Code>>;
    const position = span.file.position(span.start);
    this.#byPlace.set(key, { code, severity, ...word(...args), path: span.file.path, ...position, span });
  }

  /** Takes over what another reporter has collected. */
  adopt(diagnostics: readonly Diagnostic[]): void {
    for (const diagnostic of diagnostics) this.#byPlace.set(keyOf(diagnostic), diagnostic);
  }

  /** In the order of the sources. */
  get diagnostics(): Diagnostic[] {
    return sortDiagnostics([...this.#byPlace.values()]);
  }
}

const keyOf = ({ code, span }: Pick<Diagnostic, "code" | "span">): string => `${code}:${span.start}:${span.file.path}`;

/** Sorts the diagnostics of several runs, and drops the repeats that come from the files that they share. */
export function mergeDiagnostics(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return sortDiagnostics([...new Map(diagnostics.map((each) => [`${keyOf(each)} ${each.message}`, each])).values()]);
}

function sortDiagnostics(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.toSorted((a, b) => compareText(a.path, b.path) || a.span.start - b.span.start);
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some((diagnostic) => diagnostic.severity === "error");
}
