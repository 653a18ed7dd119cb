import { Reporter } from "../../diagnostics/reporter.js";
import type { Comment, Document } from "../../syntax/ast.js";
import { tokenize } from "../../syntax/lexer.js";

/** A token or a comment. The tree says where each item lies; printing its pieces keeps their order and spelling. */
export interface Piece {
  text: string;
  start: number;
  isComment: boolean;
  /** The line breaks between it and the piece before. */
  newlines: number;
  /** It is a token, and no other stands before it on its line. */
  startsLine: boolean;
  /** It is a token, and the comment before it is its own rather than the previous token's. */
  isLed: boolean;
}

export function piecesOf({ file, comments }: Document): Piece[] {
  const { tokens } = tokenize(file, new Reporter());
  const fromComment = ({ text, span }: Comment): Piece => {
    return { text, start: span.start, isComment: true, newlines: 0, startsLine: false, isLed: false };
  };
  const pieces = tokens
    .map(({ image: text, startOffset: start, startsLine, leading }): Piece => {
      return { text, start, isComment: false, newlines: 0, startsLine, isLed: !!leading };
    })
    .concat(comments.map(fromComment))
    .sort((a, b) => a.start - b.start);
  let end = 0;
  for (const piece of pieces) {
    for (let at = end; at < piece.start; at++) if (file.text[at] === "\n") piece.newlines++;
    end = piece.start + piece.text.length;
  }
  return pieces;
}

export const isSeparator = ({ text }: Piece): boolean => text === ";" || text === ",";
export const isComment = (piece: Piece): boolean => piece.isComment;

/** The index of the first piece that starts at or after an offset. */
export function indexAt(pieces: Piece[], offset: number): number {
  let [low, high] = [0, pieces.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (pieces[middle]!.start < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}
