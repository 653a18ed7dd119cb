import type { Location, Position } from "vscode-languageserver";
import type { Span } from "../../common/source-file.js";
import { InputReader, realPathOf } from "../../project/inputs.js";
import { offsetOf, type Buffers } from "./buffers.js";
import type { Occurrence } from "./occurrences.js";
import type { Unit } from "./unit.js";
import type { Workspace } from "./workspace.js";

export interface Cursor {
  textDocument: { uri: string };
  position: Position;
}

export const covers = ({ start, end }: Span, offset: number): boolean => start <= offset && offset <= end;

/** The name at the cursor, as each job understands it. Those that mean something defined come first. */
export function occurrencesAt(
  workspace: Workspace,
  { textDocument, position }: Cursor,
): (Occurrence & { unit: Unit })[] {
  return workspace
    .viewsOf(textDocument.uri)
    .flatMap(({ unit, document: { file } }) => {
      const offset = offsetOf(file, position);
      return unit.occurrences
        .filter(({ span }) => span.file === file && covers(span, offset))
        .map((each) => ({ ...each, unit }));
    })
    .sort((a, b) => Number(!a.entity) - Number(!b.entity));
}

/**
 * Every declaration and use of what `starts` mean. A name in a shared file, or in a generic's rule, can mean several
 * things at once, and ties them together.
 */
export function relatedOccurrences(units: Unit[], buffers: Buffers, starts: Occurrence[]): Occurrence[] {
  const spelling = starts[0]?.entity?.name.text;
  const candidates = units.flatMap(({ occurrences }) =>
    occurrences.filter(({ entity }) => entity && entity.name.text === spelling),
  );
  const meant = new Set(starts.flatMap(({ entity }) => (entity ? [buffers.keyOf(entity.name.span)] : [])));
  const found = new Map<string, Occurrence>();
  for (let known = -1; known < meant.size + found.size;) {
    known = meant.size + found.size;
    for (const each of candidates) {
      const [place, target] = [buffers.keyOf(each.span), buffers.keyOf(each.entity!.name.span)];
      if (meant.has(target)) found.set(place, each);
      else if (found.has(place)) meant.add(target);
    }
  }
  return [...found.values()];
}

export function referencesAt(workspace: Workspace, cursor: Cursor): Occurrence[] {
  return relatedOccurrences(workspace.snapshot.units, workspace.buffers, occurrencesAt(workspace, cursor));
}

export function definitionsAt(workspace: Workspace, cursor: Cursor): Location[] {
  const { buffers } = workspace;
  const spans = occurrencesAt(workspace, cursor).flatMap(({ entity }) => entity?.name.span ?? []);
  if (!spans.length) return importedAt(workspace, cursor);
  return [...new Map(spans.map((span) => [buffers.keyOf(span), buffers.locationOf(span)])).values()];
}

function importedAt(workspace: Workspace, { textDocument, position }: Cursor): Location[] {
  const { buffers } = workspace;
  const [view] = workspace.viewsOf(textDocument.uri);
  if (!view) return [];
  const { file, definitions } = view.document;
  const offset = offsetOf(file, position);
  const written = definitions.find((each) => each.kind === "import" && covers(each.path.span, offset));
  if (written?.kind !== "import") return [];
  const sources = new InputReader(undefined, buffers.texts).resolveImport(written.path.value, buffers.idOf(file));
  const start = { line: 0, character: 0 };
  return ("failure" in sources ? [] : sources).flatMap(({ path }) => {
    const id = realPathOf(path);
    const imported = view.unit.documents.find((each) => buffers.idOf(each.file) === id);
    return imported ? [{ uri: buffers.uriOf(imported.file), range: { start, end: start } }] : [];
  });
}
