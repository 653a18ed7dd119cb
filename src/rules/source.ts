import type { Span } from "../common/source-file.js";

/** Text that stands inside a string of the IDL. */
export interface Excerpt {
  text: string;
  /** The place in the file of a part of the text. */
  spanAt: (start: number, end: number) => Span;
}

export interface RuleSource extends Excerpt {
  message?: string;
}
