import { baseName, type SourceFile } from "../common/source-file.js";
import { Reporter, type Diagnostic } from "../diagnostics/reporter.js";
import type { Document } from "../syntax/ast.js";
import { decodeSource } from "../syntax/decode.js";
import { parse } from "../syntax/parser.js";
import type { Source } from "./load.js";

export interface ParsedSource {
  /** Absent if it could not be decoded. */
  file?: SourceFile;
  /** Absent for a meta.json too. */
  document?: Document;
  diagnostics: Diagnostic[];
}

/** Keeps the latest tree of each path, for jobs that share files and for runs after an edit. No one changes a tree. */
export class ParseCache {
  readonly #byPath = new Map<string, { content: Source["content"]; parsed: ParsedSource }>();

  parse({ path, content }: Source): ParsedSource {
    const known = this.#byPath.get(path);
    if (known && isSame(known.content, content)) return known.parsed;
    const reporter = new Reporter();
    const file = decodeSource(path, content, reporter);
    const document = file && baseName(path) !== "meta.json" ? parse(file, reporter) : undefined;
    const parsed = { file, document, diagnostics: reporter.diagnostics };
    this.#byPath.set(path, { content, parsed });
    return parsed;
  }
}

function isSame(a: Source["content"], b: Source["content"]): boolean {
  if (typeof a === "string" || typeof b === "string" || a.length !== b.length) return a === b;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}
