import type { Span } from "../common/source-file.js";
import type { Severity } from "./catalogue/entry.js";
import type { Diagnostic } from "./reporter.js";

interface Place {
  path: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

/** A diagnostic as plain data, for other programs. A fault of a whole file or run has less of a place, or none. */
export interface DiagnosticRecord extends Partial<Place> {
  severity: Severity;
  code: string;
  message: string;
  hint?: string;
  replacement?: string;
  related?: Place;
}

export function recordOf({ severity, code, message, hint, replacement, span, related }: Diagnostic): DiagnosticRecord {
  return { severity, code, message, ...placeOf(span), hint, replacement, related: related && placeOf(related) };
}

function placeOf({ file, start, end }: Span): Place {
  const { line: endLine, column: endColumn } = file.position(end);
  return { path: file.path, ...file.position(start), endLine, endColumn };
}

/** A workflow command, which GitHub Actions shows on the lines of a pull request. */
export function githubCommandOf(record: DiagnosticRecord): string {
  const { severity, code, message, hint, path, line, column, endLine, endColumn } = record;
  // GitHub refuses columns on a range of several lines.
  const columns = line === endLine && { col: column, endColumn };
  const properties = Object.entries({ file: path, line, endLine, ...columns, title: code })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}=${String(value).replace(/[%\r\n:,]/g, encodeURIComponent)}`);
  const text = hint ? `${message}\nhint: ${hint}` : message;
  return `::${severity} ${properties.join(",")}::${text.replace(/[%\r\n]/g, encodeURIComponent)}`;
}
