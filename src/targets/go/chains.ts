import { join, precedence, primary, type Code } from "../../emit/expressions.js";

/** A condition, with what go vet sees in it. */
export interface Test extends Code {
  /** The operands of a chain. */
  links?: Test[];
  /** Of a comparison: the sides that are not constant. */
  compares?: { operator: string; sides: string[] };
}

/** Joins by `&&` or `||`. go vet refuses `a || a` and `a == 1 && a == 2`, also where chains have merged into one. */
export function chain(kind: "all" | "some", parts: Test[]): Test {
  if (parts.length === 1) return parts[0]!;
  const seen = new Set<string>();
  const links = parts
    .flatMap((part) => (part.precedence === precedence[kind] && part.links) || part)
    .map((link) => {
      const sides = link.compares?.operator === (kind === "all" ? "==" : "!=") ? link.compares.sides : [];
      const keys = [link.text, ...sides.map((side) => `side ${side}`)];
      const repeats = keys.some((key) => seen.has(key));
      for (const key of keys) seen.add(key);
      return repeats ? primary(`opaque(${link.text})`) : link;
    });
  return { ...join(kind, links), links };
}
