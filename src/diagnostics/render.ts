import type { Span } from "../common/source-file.js";
import type { Diagnostic } from "./reporter.js";

const frameWidth = 140;
const wide = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\p{Emoji_Presentation}]/u;

/** The headline, a code frame and a hint. With `color`, it has ANSI escapes. */
export function formatDiagnostic(diagnostic: Diagnostic, { color = false }: { color?: boolean } = {}): string {
  const { path, line, column, severity, code, message, hint, span, related } = diagnostic;
  const paint = (style: string, text: string): string => (color ? `\x1b[${style}m${text}\x1b[0m` : text);
  const accent = severity === "error" ? "1;31" : "1;33";
  const frame = (at: Span, mark: string, style: string): string[] => {
    const { number, before, marked, after } = excerpt(at);
    const gutter = " ".repeat(String(number).length);
    const marks = paint(style, mark.repeat(Math.max(1, widthOf(marked))));
    return [
      `  ${number} | ${before}${marked}${after}`.trimEnd(),
      `  ${gutter} | ${" ".repeat(widthOf(before))}${marks}`,
    ];
  };
  return [
    `${printable(path)}:${line}:${column}: ${paint(accent, `${severity} ${code}`)}: ${printable(message)}`,
    ...frame(span, "^", accent),
    ...(related && related.file !== span.file ? [`  in ${printable(related.file.path)}:`] : []),
    ...(related ? frame(related, "-", "36") : []),
    ...(hint ? [`  ${paint("36", "hint")}: ${printable(hint)}`] : []),
  ].join("\n");
}

function excerpt({ file, start, end }: Span): { number: number; before: string; marked: string; after: string } {
  const { line, column } = file.position(start);
  const lineStart = start - column + 1;
  const newline = file.text.indexOf("\n", start);
  const lineEnd = newline < 0 ? file.text.length : newline;
  const from = lineEnd - lineStart > frameWidth ? Math.max(lineStart, start - frameWidth / 2) : lineStart;
  const to = Math.min(lineEnd, from + frameWidth);
  const markEnd = Math.min(end, to);
  return {
    number: line,
    before: (from > lineStart ? "..." : "") + printable(file.text.slice(from, start)),
    marked: printable(file.text.slice(start, markEnd)),
    after: printable(file.text.slice(markEnd, to)) + (to < lineEnd ? "..." : ""),
  };
}

/** Source text must not steer the terminal. */
function printable(text: string): string {
  return text.replaceAll("\t", "    ").replace(/[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/gu, "\ufffd");
}

function widthOf(text: string): number {
  let width = 0;
  for (const character of text) width += wide.test(character) ? 2 : /[\p{Mn}\p{Cf}]/u.test(character) ? 0 : 1;
  return width;
}
