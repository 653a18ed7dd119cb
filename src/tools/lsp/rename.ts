import { readFileSync } from "node:fs";
import { LSPErrorCodes, ResponseError, type Range, type WorkspaceEdit } from "vscode-languageserver";
import { ParseCache } from "../../check/parse-cache.js";
import type { Span } from "../../common/source-file.js";
import { code, place } from "../../diagnostics/catalogue/entry.js";
import type { Diagnostic } from "../../diagnostics/reporter.js";
import { sourceOf } from "../../syntax/ast.js";
import { rangeOf, type Buffers } from "./buffers.js";
import { occurrencesAt, referencesAt, type Cursor } from "./navigation.js";
import type { Occurrence } from "./occurrences.js";
import { Unit } from "./unit.js";
import type { Workspace } from "./workspace.js";

function refuse(message: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, message);
}

export function prepareRename(workspace: Workspace, cursor: Cursor): { range: Range; placeholder: string } | null {
  const [found] = occurrencesAt(workspace, cursor);
  if (!found) return null;
  if (!found.entity) refuse(`${code(sourceOf(found.span))} is not defined in the IDL, so it cannot be renamed`);
  return { range: rangeOf(found.span), placeholder: found.entity.name.text };
}

export function rename(workspace: Workspace, cursor: Cursor, newName: string): WorkspaceEdit | null {
  const oldName = prepareRename(workspace, cursor)?.placeholder;
  if (oldName === undefined) return null;
  if (!/^[A-Za-z_]\w*$/.test(newName))
    refuse(`${code(newName)} is not a name: use ASCII letters, digits and \`_\`, and start with no digit`);
  const { buffers, snapshot } = workspace;
  const found = referencesAt(workspace, cursor);
  const texts = editedTexts(buffers, found, newName);
  for (const id of texts.keys()) {
    // The compiler counts CR CR LF as one line end and editors as two, so the edits would land on other lines.
    if (!buffers.texts.has(id) && readFileSync(id).includes("\r\r\n"))
      refuse(`${id} has lines that end in CR CR LF; open it first`);
  }
  const cache = new ParseCache();
  for (const unit of snapshot.units.filter((unit) => [...texts.keys()].some((id) => unit.reaches(id)))) {
    requireParsed(unit, oldName);
    const after = new Unit(unit.subject, cache, new Map([...buffers.texts, ...texts]));
    const fault = newFault(unit.diagnostics, after.diagnostics);
    if (fault) refuse(`cannot rename to ${code(newName)}: ${fault.message} (${place(fault.span)})`);
    requireSameMeanings(unit, after, newName);
  }
  const changes: WorkspaceEdit["changes"] = {};
  for (const { span } of found)
    (changes[buffers.uriOf(span.file)] ??= []).push({ range: rangeOf(span), newText: newName });
  return { changes };
}

function editedTexts(buffers: Buffers, found: Occurrence[], newName: string): Map<string, string> {
  const texts = new Map<string, string>();
  for (const { file, start, end } of found.map(({ span }) => span).sort((a, b) => b.start - a.start)) {
    const text = texts.get(buffers.idOf(file)) ?? file.text;
    texts.set(buffers.idOf(file), text.slice(0, start) + newName + text.slice(end));
  }
  return texts;
}

/** A use in text that the parser dropped would be left behind. */
function requireParsed({ documents, occurrences }: Unit, name: string): void {
  for (const definition of documents.flatMap(({ definitions }) => definitions)) {
    if (definition.kind !== "broken" && !("damaged" in definition && definition.damaged)) continue;
    const { file, start } = definition.span;
    for (const { index } of sourceOf(definition.span).matchAll(new RegExp(`(?<=\\b|OneOf)${name}\\b`, "g"))) {
      const at: Span = { file, start: start + index, end: start + index };
      if (!occurrences.some(({ span }) => span.file === file && span.start === at.start))
        refuse(`${code(name)} may be used at ${place(at)}, in a definition with a syntax error; mend that first`);
    }
  }
}

/** Messages and columns change with the name, but a fault keeps its code and its line. */
function newFault(before: Diagnostic[], after: Diagnostic[]): Diagnostic | undefined {
  const keyOf = ({ code, path, line }: Diagnostic): string => `${code} ${line} ${path}`;
  const known = new Set(before.map(keyOf));
  return after.find((each) => !known.has(keyOf(each)));
}

/** A name can hide another without a fault, as a type parameter hides a type, or a type of your own hides `time`. */
function requireSameMeanings(before: Unit, after: Unit, newName: string): void {
  const meaningOf = ({ span, entity, role }: Occurrence): string =>
    `${place(span)} ${entity ? `${entity.kind} ${place(entity.name.span)}` : role}`;
  const left = new Map<string, number>();
  for (const meaning of after.occurrences.map(meaningOf)) left.set(meaning, (left.get(meaning) ?? 0) + 1);
  // An unknown name that gains a meaning is a fault that the rename mends.
  const unknown = new Set(before.diagnostics.map(({ span }) => `${span.start} ${span.file.path}`));
  for (const each of before.occurrences) {
    const { span } = each;
    const count = left.get(meaningOf(each));
    if (count) left.set(meaningOf(each), count - 1);
    else if (!unknown.has(`${span.start} ${span.file.path}`))
      refuse(`cannot rename to ${code(newName)}: a name at ${place(span)} would mean something else`);
  }
}
