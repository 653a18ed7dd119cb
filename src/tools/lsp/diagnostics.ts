import * as lsp from "vscode-languageserver";
import type { Diagnostic } from "../../diagnostics/reporter.js";
import { sourceOf } from "../../syntax/ast.js";
import { rangeOf, type Buffers } from "./buffers.js";
import type { Workspace } from "./workspace.js";

/** The diagnostics of all jobs by URI, without the repeats that come from the files that they share. */
function diagnosticsByUri({ snapshot, buffers }: Workspace): Map<string, Diagnostic[]> {
  const byUri = new Map<string, Diagnostic[]>();
  const seen = new Set<string>();
  for (const each of [...snapshot.diagnostics, ...snapshot.units.flatMap((unit) => unit.diagnostics)]) {
    const key = `${each.code} ${buffers.keyOf(each.span)} ${each.message}`;
    if (seen.has(key)) continue;
    seen.add(key);
    const uri = buffers.uriOf(each.span.file);
    if (!byUri.get(uri)?.push(each)) byUri.set(uri, [each]);
  }
  return byUri;
}

function convert({ span, severity, code, message, hint, related }: Diagnostic, buffers: Buffers): lsp.Diagnostic {
  return {
    range: rangeOf(span),
    severity: severity === "error" ? lsp.DiagnosticSeverity.Error : lsp.DiagnosticSeverity.Warning,
    code,
    source: "gs-http-gen",
    message: hint ? `${message}\nhint: ${hint}` : message,
    relatedInformation: related && [{ location: buffers.locationOf(related), message: "the other place" }],
  };
}

/** Remembers what the client shows, so as to send only what differs. */
export class Publisher {
  #shown = new Map<string, string>();

  /** Each new version of an open document gets an answer, even if it is the same as the last. */
  changes(workspace: Workspace): lsp.PublishDiagnosticsParams[] {
    const { buffers } = workspace;
    const found = diagnosticsByUri(workspace);
    const ours = buffers.all.map(({ uri }) => uri);
    const shown = new Map<string, string>();
    const changes: lsp.PublishDiagnosticsParams[] = [];
    for (const uri of new Set([...this.#shown.keys(), ...found.keys(), ...ours])) {
      const diagnostics = found.get(uri)?.map((each) => convert(each, buffers)) ?? [];
      const params = { uri, version: buffers.get(uri)?.version, diagnostics };
      const text = JSON.stringify(params);
      if (text !== this.#shown.get(uri)) changes.push(params);
      if (diagnostics.length || buffers.get(uri)) shown.set(uri, text);
    }
    this.#shown = shown;
    // A client may take two spellings of a URI for one file, so the old one is cleared before the new one is filled.
    return changes.sort((a, b) => Math.sign(a.diagnostics.length) - Math.sign(b.diagnostics.length));
  }
}

export function quickFixes(workspace: Workspace, uri: string, wanted: lsp.Range): lsp.CodeAction[] {
  return (diagnosticsByUri(workspace).get(uri) ?? []).flatMap((each) => {
    const range = rangeOf(each.span);
    if (isBefore(range.end, wanted.start) || isBefore(wanted.end, range.start)) return [];
    const written = sourceOf(each.span);
    // The place of a fault in a string's whole value has the quotes too.
    const quote = /^".*"$/.test(written) ? '"' : "";
    const own = each.code === "unknown-annotation" ? `x.${written}` : undefined;
    return [each.replacement, own].flatMap((text) =>
      text === undefined
        ? []
        : {
            title: `Change to ${text}`,
            kind: lsp.CodeActionKind.QuickFix,
            isPreferred: text === each.replacement,
            diagnostics: [convert(each, workspace.buffers)],
            edit: { changes: { [uri]: [{ range, newText: quote + text + quote }] } },
          },
    );
  });
}

const isBefore = (a: lsp.Position, b: lsp.Position): boolean => (a.line - b.line || a.character - b.character) < 0;
