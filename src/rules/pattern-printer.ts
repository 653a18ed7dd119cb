import type { AST } from "@eslint-community/regexpp";

export class PatternFault extends Error {
  readonly start: number;
  readonly end: number;

  constructor(cause: string, at: { start: number; end: number }) {
    super(cause);
    ({ start: this.start, end: this.end } = at);
  }
}

/** RE2's bound on a repeat count, and on the product of nested ones. */
const maxRepeat = 1000;
/** RE2's `\s`. JavaScript's also has Unicode's spaces. */
const spaces = "\\t\\n\\f\\r ";
const nonSpaces = "\\x00-\\x08\\x0b\\x0e-\\x1f!-\u{10ffff}";
/** Without C, which holds unassigned characters in one engine only. */
const generalCategory = /^(L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|S[mcko]?|Z[slp]?|C[cfo])$/;

export function printPattern(tree: AST.Pattern): string {
  return printAlternatives(tree.alternatives, 1);
}

function printAlternatives(alternatives: AST.Alternative[], repeats: number): string {
  return alternatives
    .map(({ elements }) => elements.map((element) => printElement(element, repeats)).join(""))
    .join("|");
}

export function printElement(node: AST.Element, repeats = 1): string {
  switch (node.type) {
    case "Character":
      return printCharacter(node, /[\\^$.*+?()[\]{}|]/);
    case "CharacterSet":
      if (node.kind === "any") return "[^\\n]";
      return node.kind === "space" ? `[${node.negate ? "^" : ""}${spaces}]` : printSet(node);
    case "CharacterClass":
      return `[${node.negate ? "^" : ""}${node.elements.map(printClassElement).join("")}]`;
    case "Group":
    case "CapturingGroup":
      return `(?:${printAlternatives(node.alternatives, repeats)})`;
    case "Quantifier":
      return printQuantifier(node, repeats);
    case "Assertion":
      if (node.kind !== "lookahead" && node.kind !== "lookbehind") return node.raw;
      throw new PatternFault(
        `RE2 has no ${node.kind.replace("look", "look-")}; combine two matches with && or !`,
        node,
      );
    default:
      throw new PatternFault("RE2 has no back-references", node);
  }
}

function printQuantifier(node: AST.Quantifier, repeats: number): string {
  const { min, max } = node;
  const total = repeats * Math.max(1, max === Infinity ? min : max);
  if (total > maxRepeat)
    throw new PatternFault(`RE2 repeats at most ${maxRepeat} times; use len($) for a length`, node);
  // Whether it is greedy makes no difference to a verdict.
  const counts = min === max ? `{${min}}` : `{${min},${max === Infinity ? "" : max}}`;
  return printElement(node.element, total) + ({ "{0,}": "*", "{1,}": "+", "{0,1}": "?" }[counts] ?? counts);
}

function printClassElement(node: AST.CharacterClassElement): string {
  const special = /[\\\][^-]/;
  if (node.type === "Character") return printCharacter(node, special);
  if (node.type === "CharacterClassRange")
    return `${printCharacter(node.min, special)}-${printCharacter(node.max, special)}`;
  if (node.type !== "CharacterSet") throw new PatternFault("RE2 has no set operations", node);
  return node.kind === "space" ? (node.negate ? nonSpaces : spaces) : printSet(node);
}

function printSet(node: AST.EscapeCharacterSet | AST.UnicodePropertyCharacterSet): string {
  if (node.kind !== "property" || generalCategory.test(node.raw.slice(3, -1))) return node.raw;
  throw new PatternFault(
    "of Unicode's properties, only general categories such as \\p{L} and \\p{Nd} are shared",
    node,
  );
}

function printCharacter(node: AST.Character, special: RegExp): string {
  const { value } = node;
  if (value >= 0xd800 && value <= 0xdfff) throw new PatternFault("half a surrogate pair is no character", node);
  if (value < 0x20 || (value >= 0x7f && value <= 0xa0)) return `\\x${value.toString(16).padStart(2, "0")}`;
  const character = String.fromCodePoint(value);
  return special.test(character) ? `\\${character}` : character;
}
