/** Three significant digits, since timings are not repeatable beyond that. */
export const figure = (value) => Number(value.toPrecision(3)).toLocaleString("en-US", { maximumFractionDigits: 4 });

export const times = (ratio) => `${ratio.toFixed(ratio < 9.995 ? 2 : 1)}×`;

/** A row of the summary: a ratio, and the bound that it should keep. */
export function goal(work, ratio, { atLeast, below }) {
  const isMet = atLeast === undefined ? ratio < below : ratio >= atLeast;
  return [work, times(ratio), atLeast === undefined ? `under ${below}×` : `${atLeast}×`, isMet ? "met" : "short"];
}

export function table([header, ...rows]) {
  const widths = header.map((_, column) => Math.max(3, ...[header, ...rows].map((row) => `${row[column]}`.length)));
  const line = (cells) => `| ${cells.map((cell, column) => `${cell}`.padEnd(widths[column])).join(" | ")} |`;
  return [header, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n");
}
