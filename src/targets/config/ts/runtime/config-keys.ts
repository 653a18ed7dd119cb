/** A word of a key, or an index. */
export type KeyStep = string | number;
export type KeyPath = readonly KeyStep[];

/** Cuts `a.b[0]`. Brackets around anything but an index stay in their word. */
export function parseKey(key: string): KeyStep[] {
  return key.split(".").flatMap((part) => {
    const indexes: number[] = [];
    for (let match; (match = /\[(\d{1,9})\]$/.exec(part.slice(-11))); part = part.slice(0, -match[0].length))
      indexes.push(Number(match[1]));
    return part || !indexes.length ? [part, ...indexes.reverse()] : indexes.reverse();
  });
}

/** The empty key is the top. */
export function parsePrefix(key: string): KeyStep[] {
  return key ? parseKey(key) : [];
}

export function formatKey(path: KeyPath): string {
  return path.map((step, at) => (typeof step === "number" ? `[${step}]` : at ? `.${step}` : step)).join("");
}

export function startsWithPath(path: KeyPath, prefix: KeyPath): boolean {
  return prefix.every((step, at) => path[at] === step);
}

/** A variable's name without its prefix. */
export function variableName(path: KeyPath): string {
  return path
    .join("_")
    .replace(/[^A-Za-z0-9]/gu, "_")
    .toUpperCase();
}

/** The candidate that `key` is likely a slip for. */
export function nearestKey(key: string, candidates: Iterable<string>): string | undefined {
  const plain = (text: string): string => text.toLowerCase().replace(/[-_.]/g, "");
  const wanted = plain(key);
  let [best, least]: [string | undefined, number] = [undefined, wanted.length > 4 ? 3 : 2];
  for (const candidate of candidates) {
    const other = plain(candidate);
    const distance = Math.abs(other.length - wanted.length) < least ? editDistance(wanted, other) : least;
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best;
}

/** Two letters that have changed places count as one edit. */
function editDistance(a: string, b: string): number {
  let [before, last]: [number[], number[]] = [[], Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? before[j - 2]! + 1 : Infinity;
      row.push(Math.min(last[j]! + 1, row[j - 1]! + 1, last[j - 1]! + Number(a[i - 1] !== b[j - 1]), swapped));
    }
    [before, last] = [last, row];
  }
  return last[b.length]!;
}
