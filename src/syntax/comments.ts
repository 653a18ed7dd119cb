import type { Comment } from "./ast.js";

/** The Markdown in an item's comments, without their markers and common indentation. */
export function documentationOf(comments: readonly Comment[]): string {
  if (!comments.length) return "";
  const lines: string[] = [];
  let run: string[] = [];
  for (const { text } of comments) {
    if (text.startsWith("/*")) {
      lines.push(...dedent(run), ...blockLines(text));
      run = [];
    } else run.push(text.replace(/^(\/\/+|#)/, ""));
  }
  return [...lines, ...dedent(run)]
    .map((line) => line.trimEnd())
    .join("\n")
    .replace(/\p{Cs}/gu, "\ufffd")
    .trim();
}

function blockLines(text: string): string[] {
  const [first = "", ...rest] = text.slice(2, -2).replace(/^\*+/, "").trimEnd().split("\n");
  const starred = rest.every((line) => /^\s*(\*|$)/.test(line));
  const others = dedent(starred ? rest.map((line) => line.replace(/^\s*\*/, "")) : rest);
  return first.trim() ? [first.trim(), ...others] : others;
}

function dedent(lines: string[]): string[] {
  const indent = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return lines.map((line) => line.slice(indent));
}
