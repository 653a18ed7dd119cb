import type { Named } from "../../model/declarations.js";

/** One line that nothing below would change. */
const plainSentence = /^[A-Z][\w ,.*(){}/-]*[\w.}]$/;

/**
 * Markdown as the lines of a Go comment. gofmt rewrites doc comments, so they are given a form that it leaves alone:
 * paragraphs without indentation, and code between empty lines.
 */
export function commentLines(markdown: string): string[] {
  if (!markdown) return [];
  if (plainSentence.test(markdown)) return [`// ${markdown}`];
  const blocks = blocksOf(defuse(markdown));
  const hasProse = blocks.some((block) => !block.isCode);
  return blocks.flatMap(({ lines, isCode }, index) => {
    const separator = index > 0 ? ["//"] : [];
    // gofmt takes indented text that starts like a list for one.
    if (isCode && hasProse && !/^\s*([-*+•]|\d+[.)])\s/.test(lines[0]!)) {
      return [...separator, ...lines.map((line) => (line ? `//\t${line}` : "//"))];
    }
    const prose = lines.filter(Boolean).map(proseLine);
    const isHeading = prose.length === 1 && index > 0 && index < blocks.length - 1 && looksLikeHeading(prose[0]!);
    return [...separator, ...prose.map((line) => `// ${isHeading ? "# " : ""}${line}`)];
  });
}

export function docOf({ doc, deprecated }: Pick<Named, "doc" | "deprecated">): string {
  return deprecated === undefined ? doc : `${doc}\n\nDeprecated: ${deprecated || "do not use."}`.trim();
}

/** Takes out what Go's tools would act on, or refuse, inside a comment. */
function defuse(text: string): string {
  return text
    .replaceAll("\t", "    ")
    .replace(/[^\S\n]/g, " ")
    .replace(/(?!\n)[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, " ")
    .replaceAll("+build", "+ build")
    .replaceAll("//go:", "// go:")
    .replace(/^( *)(go:[a-z]\S*)/gm, "$1`$2`");
}

interface Block {
  lines: string[];
  isCode: boolean;
}

function blocksOf(text: string): Block[] {
  const blocks: Block[] = [];
  let [fenced, afterBreak] = [false, true];
  for (const line of text.split("\n").map((each) => each.trimEnd())) {
    const isFence = /^\s*(```[^`]*|~~~.*)$/.test(line);
    if (isFence) fenced = !fenced;
    if (isFence || !line) {
      afterBreak = true;
      continue;
    }
    const last = blocks.at(-1);
    const isCode = fenced || (line.startsWith("    ") && (afterBreak || !!last?.isCode));
    if (last?.isCode && isCode) last.lines.push(...(afterBreak ? ["", line] : [line]));
    else if (last && !last.isCode && !isCode && !afterBreak) last.lines.push(line);
    else blocks.push({ lines: [line], isCode });
    afterBreak = false;
  }
  for (const block of blocks) {
    const indent = block.lines.reduce((least, line) => (line ? Math.min(least, line.search(/\S/)) : least), Infinity);
    block.lines = block.lines.map((line) => line.slice(indent));
  }
  return blocks;
}

/** gofmt would curl doubled quotes, tidy a heading, and move a link's definition to the end. */
function proseLine(line: string): string {
  return line
    .trim()
    .replace(/`{2,}/g, "`")
    .replaceAll("''", '""')
    .replace(/^# +/, "# ")
    .replace(/^\[.*/, (text) => text.replaceAll("]: ", "] "));
}

/** Covers what gofmt takes for a heading of the old style. */
function looksLikeHeading(line: string): boolean {
  return /^\p{Lu}([^;:!?+*/=[\]{}_^°&§~%#@<">\\]*[\p{L}\p{Nd}])?$/u.test(line) && !/\. /.test(line);
}
