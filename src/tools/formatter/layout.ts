import type { Doc } from "prettier";
import { printer } from "prettier/doc";
import { SourceFile } from "../../common/source-file.js";
import { hasErrors, Reporter } from "../../diagnostics/reporter.js";
import type * as ast from "../../syntax/ast.js";
import { documentationOf } from "../../syntax/comments.js";
import { parse } from "../../syntax/parser.js";
import { isSeparator, piecesOf } from "./pieces.js";
import { printDocument } from "./printer.js";
import type { Style } from "./style.js";

/** Lays out a document, and reads the result again. If that means anything else, it reports so and gives nothing. */
export function layOut(
  document: ast.Document,
  { printWidth, tabWidth, useTabs }: Style,
  reporter: Reporter,
): { doc: Doc; text: string } | undefined {
  const doc = printDocument(document);
  const text = printer.printDocToString(doc, { printWidth, tabWidth, useTabs }).formatted;
  if (text === document.file.text) return { doc, text };

  const faults = new Reporter();
  const result = parse(new SourceFile(document.file.path, text), faults);
  const changed = document.definitions.find((each, index) => meaningOf(each) !== meaningOf(result.definitions[index]));
  if (!changed && !hasErrors(faults.diagnostics) && wordsOf(document) === wordsOf(result)) return { doc, text };
  const start = changed?.span.start ?? 0;
  return reporter.report("unformattable", { file: document.file, start, end: start });
}

function meaningOf(definition: ast.Definition | undefined): string {
  return JSON.stringify(definition ?? null, (key, value: unknown) => {
    if (key === "span") return undefined;
    if (key === "comments") return documentationOf(value as ast.Comment[]);
    return typeof value === "bigint" ? String(value) : value;
  });
}

/** The tokens and comments in their order, without the margins of a comment's lines. */
function wordsOf(document: ast.Document): string {
  const pieces = piecesOf(document).filter((piece) => !isSeparator(piece));
  return JSON.stringify(pieces.map(({ text }) => text.split("\n").map((line) => line.trim())));
}
