/** A condition in Go or TypeScript, and how tightly its outermost operator binds. */
export interface Code {
  text: string;
  precedence: number;
  /** The expression that this one negates. */
  negates?: Code;
}

export const precedence = { some: 1, all: 2, compare: 3, primary: 4 };

export const primary = (text: string): Code => ({ text, precedence: precedence.primary });
export const comparison = (text: string): Code => ({ text, precedence: precedence.compare });
export const within = (code: Code, least: number): string => (code.precedence >= least ? code.text : `(${code.text})`);
export const not = (code: Code): Code =>
  code.negates ?? { negates: code, ...primary(`!${within(code, precedence.primary)}`) };

export function join(kind: "all" | "some", parts: Code[]): Code {
  if (parts.length === 1) return parts[0]!;
  // `&&` inside `||` gets parentheses too, for the reader.
  const texts = parts.map((part) =>
    part.precedence === precedence[kind] ? part.text : within(part, precedence.compare),
  );
  return { text: texts.join(kind === "all" ? " && " : " || "), precedence: precedence[kind] };
}
