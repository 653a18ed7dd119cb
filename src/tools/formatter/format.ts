import { hasErrors, Reporter, type Diagnostic } from "../../diagnostics/reporter.js";
import { decodeSource } from "../../syntax/decode.js";
import { parse } from "../../syntax/parser.js";
import { resolveStyle, type Style } from "./style.js";

export type FormatOptions = Partial<Style>;

export interface Formatting {
  /** Absent if there is an error among the diagnostics. */
  text?: string;
  diagnostics: Diagnostic[];
}

/** Formats one source, which needs only to be free of syntax errors. It reads no configuration. */
export async function format(
  { path, content }: { path: string; content: string },
  options: FormatOptions = {},
): Promise<Formatting> {
  const style = resolveStyle(options);
  const reporter = new Reporter();
  const file = decodeSource(path, content, reporter);
  const document = file && parse(file, reporter);
  if (!document || hasErrors(reporter.diagnostics)) return { diagnostics: reporter.diagnostics };

  const { layOut } = await import("./layout.js");
  const laidOut = layOut(document, style, reporter);
  if (!laidOut) return { diagnostics: reporter.diagnostics };
  const mark = content.startsWith("\ufeff") ? "\ufeff" : "";
  return { text: mark + laidOut.text.replaceAll("\n", lineEndOf(content, style)), diagnostics: reporter.diagnostics };
}

function lineEndOf(content: string, { endOfLine }: Style): string {
  if (endOfLine !== "auto") return { lf: "\n", crlf: "\r\n", cr: "\r" }[endOfLine];
  return /\r\r?\n|\r|\n/.exec(content)?.[0].slice(-2) ?? "\n";
}
