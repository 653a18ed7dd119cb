export interface RuleToken {
  kind: "number" | "name" | "string" | "unclosedString" | "symbol" | "end";
  text: string;
  start: number;
  end: number;
}

const pattern = /(\.?\d(?:[eE][+-]\d|[\w.])*)|([A-Za-z_]\w*)|(['"])|[=!]==?|[<>]=|&&|\|\||\S/gu;

export function scanRule(text: string): RuleToken[] {
  const tokens: RuleToken[] = [];
  pattern.lastIndex = 0;
  for (let match; (match = pattern.exec(text));) {
    const [, number, name, quote] = match;
    let kind: RuleToken["kind"] = number ? "number" : name ? "name" : "symbol";
    if (quote) {
      let at = pattern.lastIndex;
      while (at < text.length && text[at] !== quote) at += text[at] === "\\" ? 2 : 1;
      kind = at < text.length ? "string" : "unclosedString";
      pattern.lastIndex = Math.min(at + 1, text.length);
    }
    tokens.push({ kind, text: text.slice(match.index, pattern.lastIndex), start: match.index, end: pattern.lastIndex });
  }
  return [...tokens, { kind: "end", text: "", start: text.length, end: text.length }];
}

/** Between `'`, only `\'` and `\\` are escapes, so that a pattern keeps its backslashes. */
export function unescapeSingleQuoted(text: string): { value: string; offsets: number[] } {
  let value = "";
  const offsets: number[] = [];
  for (let at = 0; at < text.length; at++) {
    offsets.push(at);
    if (text[at] === "\\" && (text[at + 1] === "'" || text[at + 1] === "\\")) at++;
    value += text[at];
  }
  return { value, offsets: [...offsets, text.length] };
}
