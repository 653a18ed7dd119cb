import { needsNoEscape } from "../../common/escapes.js";

export const keywords = (
  "break case chan const continue default defer else fallthrough for func go goto if import interface map package " +
  "range return select struct switch type var"
).split(" ");

export function isPackageName(name: string): boolean {
  return /^[A-Za-z_]\w*$/.test(name) && name !== "_" && !keywords.includes(name);
}

/** Characters that Go source must not hold raw, or that a reader would not see. */
const invisible = /[\p{C}\p{Zl}\p{Zp}]/gu;

export function quote(text: string): string {
  if (needsNoEscape(text)) return `"${text}"`;
  return JSON.stringify(text).replace(invisible, (character) => {
    const hex = character.codePointAt(0)!.toString(16);
    return hex.length > 4 ? `\\U${hex.padStart(8, "0")}` : `\\u${hex.padStart(4, "0")}`;
  });
}

/** Between backquotes where that is possible, which spares JSON and patterns their escapes. */
export function quoteRaw(text: string): string {
  return /[^ -_a-~]/.test(text) && (text.includes("`") || text.search(invisible) >= 0) ? quote(text) : `\`${text}\``;
}

/** Pads cells as gofmt does: a column is aligned over each run of consecutive rows that have a cell after it. */
export function alignRows(rows: string[][]): string[] {
  const padded = rows.map((row) => [...row]);
  for (let column = 0; padded.some((row) => row.length > column + 1); column++) {
    let run: string[][] = [];
    for (const row of [...padded, []]) {
      if (row.length > column + 1) run.push(row);
      else {
        const width = run.reduce((widest, cells) => Math.max(widest, cells[column]!.length), 0);
        for (const cells of run) cells[column] = cells[column]!.padEnd(width);
        run = [];
      }
    }
  }
  return padded.map((row) => row.join(" "));
}

/** The keys of a literal, without those that are zero. */
export function keyedValues(values: Record<string, string | number | boolean | undefined>): string {
  let text = "";
  for (const key in values) if (values[key]) text += `${text && ", "}${key}: ${values[key]}`;
  return text;
}
