import type { Span } from "../../common/source-file.js";
import { code } from "../../diagnostics/catalogue/entry.js";
import { mergeDiagnostics, Reporter, type Diagnostic } from "../../diagnostics/reporter.js";
import type { Finding } from "./flow.js";

/** What a finding reaches, such as the `request` of `GetUser`. */
export interface Use {
  part: string;
  name: string;
}

const keyOf = ({ file, start }: Span): string => `${file.path}:${start}`;
const namesShown = 3;

/** The names that are reached, by their part. */
type Reach = Map<string, Set<string>>;

/** Gathers findings so that one cause is one diagnostic, however many rpcs it reaches. */
export class Findings {
  readonly #byCause = new Map<string, { finding: Finding; effects: Map<string, Reach> }>();

  add(finding: Finding, uses: Use[] = []): void {
    const key = `${finding.code} ${keyOf(finding.isGone ? finding.old! : finding.span)} ${finding.change}`;
    if (!this.#byCause.has(key)) this.#byCause.set(key, { finding, effects: new Map() });
    const { effects } = this.#byCause.get(key)!;
    const reach = effects.get(finding.effect) ?? new Map<string, Set<string>>();
    effects.set(finding.effect, reach);
    for (const { part, name } of uses) reach.set(part, (reach.get(part) ?? new Set<string>()).add(name));
  }

  get diagnostics(): Diagnostic[] {
    return mergeDiagnostics(
      [...this.#byCause.values()].flatMap(({ finding, effects }) => {
        const effect = [...effects].map(([text, reach]) => text + describeReach(reach)).join(", and ");
        // A reporter keeps one diagnostic of a code at each place, and several things can be gone from one struct.
        const reporter = new Reporter();
        reporter.report(finding.code, finding.span, { ...finding, effect });
        return reporter.diagnostics;
      }),
    );
  }
}

function describeReach(reach: Reach): string {
  const parts = [...reach].map(([part, names]) => `the ${part} of ${listOf([...names].sort())}`);
  return parts.length ? ` (${parts.join("; ")})` : "";
}

function listOf(names: string[]): string {
  const shown = names.slice(0, namesShown).map(code).join(", ");
  return names.length > namesShown ? `${shown} and ${names.length - namesShown} more` : shown;
}
