// Whose documentation a comment is depends on the lines around it (see `itemFrom`). So no comment moves past a token,
// and where joining or splitting lines would give one to another item, the author's lines stay.
import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import type * as ast from "../../syntax/ast.js";
import { indexAt, isComment, isSeparator, piecesOf, type Piece } from "./pieces.js";
import { printAfterSpace, printPiece, printRun, type Spacing } from "./runs.js";

const { group, hardline, ifBreak, indent, join, line, softline } = builders;

type Node = ast.Definition | ast.Field | ast.EnumMember | ast.Annotation;

/** An item of a list, with the comments and separators between it and the one before. */
interface Entry {
  gap: Piece[];
  node: Node;
  pieces: Piece[];
  spacing: Spacing;
}

interface List {
  entries: Entry[];
  /** What follows the last item. */
  tail: Piece[];
}

export function printDocument(document: ast.Document): Doc {
  const pieces = piecesOf(document);
  const lines = printLines(listOf(pieces, document.definitions), "", "");
  return lines.length ? [lines, hardline] : "";
}

function listOf(pieces: Piece[], nodes: Node[], owner?: Node): List {
  let end = 0;
  const entries = nodes.map((node): Entry => {
    const start = indexAt(pieces, node.span.start);
    const gap = pieces.slice(end, start);
    end = indexAt(pieces, node.span.end);
    return { gap, node, pieces: pieces.slice(start, end), spacing: spacingOf(node, owner) };
  });
  return { entries, tail: pieces.slice(end) };
}

function spacingOf(node: Node, owner: Node | undefined): Spacing {
  if ("kind" in node) return node.kind === "rpc" || node.kind === "event" ? "signature" : "declaration";
  const isInService = owner && "kind" in owner && owner.kind === "service";
  return "comments" in node || isInService ? "declaration" : "annotation";
}

function printItem({ node, pieces, spacing }: Entry): Doc {
  const annotations = "annotations" in node ? node.annotations : [];
  const brace = pieces.findIndex(({ text }) => text === "{");
  if (brace < 0) return printHead(pieces, annotations, spacing, false);

  const inside = pieces.slice(brace + 1, -1);
  const isBraceCommented = !!inside[0]?.isComment && !inside[0].newlines;
  const items = "fields" in node ? node.fields : "members" in node ? node.members : annotations;
  return [
    printHead(pieces.slice(0, brace + 1), annotations, spacing, isBraceCommented),
    printList(listOf(inside, items, node), "}"),
  ];
}

/** An item, up to and with its `{` if it has one. */
function printHead(pieces: Piece[], annotations: ast.Annotation[], spacing: Spacing, isBraceCommented: boolean): Doc {
  const open = spacing === "declaration" ? pieces.findIndex(({ text }) => text === "(") : -1;
  if (open < 0 || isBraceCommented) return printRun(pieces, spacing, isBraceCommented || pieces.some(isComment));

  const close = pieces.findIndex(({ text }) => text === ")");
  const [before, inside, after] = [pieces.slice(0, open + 1), pieces.slice(open + 1, close), pieces.slice(close + 1)];
  const firstLineEndsAtParen =
    !before.slice(1).some(({ startsLine }) => startsLine) &&
    pieces.find((piece, index) => index > open && !piece.isComment)!.startsLine;
  if ([...before, ...after].some(isComment) || (inside.some(isComment) && !firstLineEndsAtParen))
    return printRun(pieces, spacing, true);
  return [printRun(before, spacing, false), printList(listOf(inside, annotations), ")"), after.map(printAfterSpace)];
}

/** What follows an opening bracket. It stays on one line if it was written so, fits, and has no comments. */
function printList(list: List, closer: "}" | ")"): Doc {
  const { entries, tail } = list;
  const comma = closer === ")" ? "," : "";
  const needsLines = ({ gap, pieces }: Entry): boolean =>
    pieces[0]!.startsLine || gap.some(isComment) || pieces.some(isComment);
  if (entries.some(needsLines) || tail.some(isComment))
    return [indent(printLines(list, hardline, comma)), hardline, closer];
  if (!entries.length) return closer;
  const [margin, separator] = comma ? [softline, comma] : [line, ifBreak("", ";")];
  return group([indent([margin, join([separator, line], entries.map(printItem))]), margin, closer]);
}

/** An item a line, with the comments between them. Of several empty lines one stays, and none at either end. */
function printLines({ entries, tail }: List, firstBreak: Doc, comma: string): Doc[] {
  const parts: Doc[] = [];
  let isFirstLine = true;
  const startLine = ({ newlines }: Piece): void => {
    parts.push(isFirstLine ? firstBreak : newlines > 1 ? [hardline, hardline] : hardline);
    isFirstLine = false;
  };
  const printGap = (gap: Piece[]): void => {
    for (const piece of gap) {
      if (piece.newlines || (isFirstLine && !firstBreak)) {
        startLine(piece);
        parts.push(printPiece(piece));
      } else parts.push(piece.isComment ? printAfterSpace(piece) : piece.text);
      if (piece.text.includes("\n")) isFirstLine = false;
    }
  };
  for (const [index, entry] of entries.entries()) {
    const [first, gap] = [entry.pieces[0]!, withoutSeparators(entry.gap, index > 0)];
    if (index > 0 && !gap.some(isSeparator)) parts.push(comma);
    printGap(gap);
    if (first.isLed && !first.newlines) parts.push(" ");
    else startLine(first);
    parts.push(printItem(entry));
  }
  printGap(withoutSeparators(tail, entries.length > 0));
  return parts;
}

/** A stray `;` or `,` among comments stays, because without it they would document a neighbour, or cease to. */
function withoutSeparators(gap: Piece[], followsItem: boolean): Piece[] {
  const comments = gap.filter(isComment);
  const [separator, another] = gap.filter(isSeparator);
  return !comments.length || (followsItem && !another && !separator?.startsLine) ? comments : gap;
}
