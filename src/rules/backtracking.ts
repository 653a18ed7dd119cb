import { visitRegExpAST, type AST } from "@eslint-community/regexpp";
import { stronglyConnected } from "../common/graph.js";
import { printElement } from "./pattern-printer.js";

/** A place in the pattern that consumes one character. */
interface Position {
  /** A bit for each sample character that it accepts. */
  accepts: bigint;
  /** A position is listed once for each way to reach it. */
  next: number[];
}

interface Fragment {
  first: number[];
  last: number[];
  nullable: boolean;
}

/** Past these sizes the search would be slow, and no warning is given. */
const maxPositions = 300;
const maxSteps = 1_000_000;
/** A repeat with a lower bound than this cannot multiply into a long search. */
const manyRepeats = 20;

/**
 * A search can take exponential time exactly when a position leads back to itself by two different paths over the
 * same text. Walking two copies of the automaton in step finds such a pair of paths.
 */
export function backtracksExponentially(tree: AST.Pattern): boolean {
  const positions = automatonOf(tree);
  const size = positions.length;
  if (size > maxPositions) return false;
  let steps = 0;
  const successors = (pair: number): number[] => {
    const [a, b] = [positions[Math.floor(pair / size)]!.next, positions[pair % size]!.next];
    if ((steps += a.length * b.length) > maxSteps) return [];
    return a.flatMap((p) => b.filter((q) => positions[p]!.accepts & positions[q]!.accepts).map((q) => p * size + q));
  };
  const together = positions.map((_, index) => index * size + index);
  return stronglyConnected(together, successors).some((component) => {
    const loop = new Set(component.filter((pair) => pair % (size + 1) === 0).map((pair) => pair % size));
    if (loop.size && loop.size < component.length) return true;
    return [...loop].some((index) => {
      const inLoop = positions[index]!.next.filter((next) => loop.has(next));
      return new Set(inLoop).size < inLoop.length;
    });
  });
}

function automatonOf(tree: AST.Pattern): Position[] {
  const positions: Position[] = [];
  const samples = samplesFor(tree);
  const link = (from: number[], to: number[]): void => {
    if (positions.length <= maxPositions) for (const index of from) positions[index]!.next.push(...to);
  };
  const either = (alternatives: AST.Alternative[]): Fragment => {
    const parts = alternatives.map(({ elements }) =>
      elements.map(build).reduce(follow, { first: [], last: [], nullable: true }),
    );
    return {
      first: parts.flatMap((part) => part.first),
      last: parts.flatMap((part) => part.last),
      nullable: parts.some((part) => part.nullable),
    };
  };
  const follow = (a: Fragment, b: Fragment): Fragment => {
    link(a.last, b.first);
    return {
      first: a.nullable ? [...a.first, ...b.first] : a.first,
      last: b.nullable ? [...a.last, ...b.last] : b.last,
      nullable: a.nullable && b.nullable,
    };
  };
  const build = (node: AST.Element): Fragment => {
    if (node.type === "Assertion") return { first: [], last: [], nullable: true };
    if (node.type === "Group" || node.type === "CapturingGroup") return either(node.alternatives);
    if (node.type === "Quantifier") {
      const inner = build(node.element);
      if (node.max >= manyRepeats && node.min < node.max) link(inner.last, inner.first);
      return { ...inner, nullable: inner.nullable || node.min === 0 };
    }
    const matcher = new RegExp(printElement(node), "u");
    const accepts = BigInt(`0b${samples.map((sample) => Number(matcher.test(sample))).join("")}`);
    const index = positions.push({ accepts, next: [] }) - 1;
    return { first: [index], last: [index], nullable: false };
  };
  either(tree.alternatives);
  return positions;
}

/** Two sets that overlap share one of these: ASCII, a few others, and the ends of the pattern's own ranges. */
function samplesFor(tree: AST.Pattern): string[] {
  const samples = new Set([
    ...Array.from({ length: 128 }, (_, code) => String.fromCharCode(code)),
    ..."éÉ雪١\u0301\u00a0😀",
  ]);
  visitRegExpAST(tree, { onCharacterEnter: ({ value }) => samples.add(String.fromCodePoint(value)) });
  return [...samples];
}
