import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import type { Piece } from "./pieces.js";

const { hardline, indent, join, lineSuffix, literalline } = builders;

/** In an annotation `=` has no spaces, and in an rpc or an event `(` has none before it. */
export type Spacing = "declaration" | "annotation" | "signature";

/** Prints pieces on one line or, with `keepsLines`, on the lines that the author gave them. */
export function printRun(pieces: Piece[], spacing: Spacing, keepsLines: boolean): Doc {
  let isInAnnotation = spacing === "annotation";
  const isTight = (before: Piece, { text, isComment }: Piece): boolean => {
    if (isComment) return false;
    if (/^[,;<>?.)]$/.test(text)) return true;
    if (before.isComment) return false;
    if (text === "(") return spacing === "signature";
    return /^[<.(]$/.test(before.text) || (isInAnnotation && (text === "=" || before.text === "="));
  };
  return pieces.map((piece, index): Doc => {
    const before = pieces[index - 1];
    if (piece.text === "(") isInAnnotation = true;
    if (!before) return printPiece(piece);
    if (!keepsLines || !piece.newlines) return isTight(before, piece) ? printPiece(piece) : printAfterSpace(piece);
    const onItsLine = [hardline, printPiece(piece)];
    return piece.text === ")" || piece.text === "{" ? onItsLine : indent(onItsLine);
  });
}

/** A comment that ends a line does not count towards its width. */
export function printAfterSpace(piece: Piece): Doc {
  const spaced = [" ", printPiece(piece)];
  return piece.isComment && !piece.text.startsWith("/*") ? lineSuffix(spaced) : spaced;
}

export function printPiece({ text, isComment }: Piece): Doc {
  if (!isComment) return text;
  const [first, ...rest] = text.split("\n").map(withoutEndSpaces) as [string, ...string[]];
  // Without a margin of stars, indentation may be the comment's Markdown.
  if (!rest.every((line) => /^[ \t]*\*/.test(line))) return join(literalline, [first, ...rest]);
  return join(hardline, [first, ...rest.map((line) => ` ${line.trimStart()}`)]);
}

/** Other white space stays, because in a legacy encoding its bytes may be part of a letter. */
function withoutEndSpaces(line: string): string {
  let end = line.length;
  while (line[end - 1] === " " || line[end - 1] === "\t") end--;
  return line.slice(0, end);
}
