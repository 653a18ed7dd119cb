import { distance } from "fastest-levenshtein";
import type { Span } from "../common/source-file.js";

export interface Suggestion {
  name: string;
  span?: Span;
}

const sortedLetters = (word: string): string => [...word].sort().join("");

/** The candidate that `name` is most likely a misspelling of. */
export function suggest(name: string, candidates: Iterable<Suggestion | string>): Suggestion | undefined {
  const typed = name.toLowerCase();
  let best: Suggestion | undefined;
  let bound = Math.min(3, Math.floor(typed.length / 3)) + 1;
  for (const item of candidates) {
    const candidate = typeof item === "string" ? { name: item } : item;
    if (candidate.name === name || Math.abs(candidate.name.length - typed.length) >= bound) continue;
    const known = candidate.name.toLowerCase();
    const edits = distance(typed, known);
    // Two swapped letters are one slip, though two edits.
    const slips = edits === 2 && sortedLetters(typed) === sortedLetters(known) ? 1 : edits;
    if (slips < bound) [best, bound] = [{ name: candidate.name, span: candidate.span }, slips];
  }
  return best;
}
