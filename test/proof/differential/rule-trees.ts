// Well-typed random rules, as trees and as text.
import { patternOf } from "./patterns.js";
import { constantOf } from "./rule-reference.js";
import { durationOf, floatOf, intBetween, members, stringOf, timeOf } from "./rule-subjects.js";

const consts = [
  { kind: "int", text: "SEVEN", value: 7n, spelt: "7" },
  { kind: "int", text: "LEAST", value: -(2n ** 63n), spelt: "-9223372036854775808" },
  { kind: "int", text: "ODD", value: 2n ** 53n + 1n, spelt: "0x20000000000001" },
  { kind: "float", text: "TENTH", value: 0.1, spelt: "0.1" },
  { kind: "float", text: "TWO", value: 2, spelt: "2" },
  { kind: "string", text: "SMILE", value: "😀", spelt: '"😀"' },
  { kind: "bool", text: "YES", value: true, spelt: "true" },
];
export const constDeclarations = consts.map(({ kind, text, spelt }) => `const ${kind} ${text} = ${spelt}`).join("\n");

export const quoteForIdl = (text) =>
  JSON.stringify(text).replace(/[\u2028\ufeff\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16)}`);

function placesIn(type, path = []) {
  const below = Object.entries(type.fields ?? {}).flatMap(([name, field]) => placesIn(field, [...path, name]));
  return [{ op: "read", path, type, kind: type.kind }, ...below];
}

const ordering = ["<", "<=", ">", ">=", "==", "!="];

export class RuleMaker {
  /** `type` is that of `$`. */
  constructor(dice, type) {
    this.dice = dice;
    this.places = placesIn(type);
    this.mayMentionNil = dice.chance(0.5);
    this.used = [];
  }

  condition(depth) {
    const { dice } = this;
    if (depth <= 0 || dice.chance(0.3)) return this.#test(depth);
    if (dice.chance(0.2)) return { op: "!", operands: [this.condition(depth - 1)] };
    return { op: dice.pick(["&&", "||"]), operands: [this.condition(depth - 1), this.condition(depth - 1)] };
  }

  /** A place is often read again, so that a test for nil meets the value that it guards. */
  #read(fits) {
    const again = this.used.filter(fits);
    const place = this.dice.pick(again.length && this.dice.chance(0.4) ? again : this.places.filter(fits));
    if (place) this.used.push(place);
    return place;
  }

  #readKind(...kinds) {
    return this.#read(({ kind }) => kinds.includes(kind));
  }

  #test(depth) {
    const { dice } = this;
    const call = (name, ...operands) => (operands.every(Boolean) ? { op: "call", name, operands } : undefined);
    const compare = (operators, first, other) => {
      if (!first) return undefined;
      if (dice.chance(0.2)) return { op: "in", operands: [first, ...dice.several(1, 3, other)] };
      return { op: dice.pick(operators), operands: dice.shuffled([first, other()]) };
    };
    const numbers = () => compare(ordering, this.#number(2), () => this.#number(dice.between(0, 2)));
    const temporal = (kind) => compare(ordering, this.#readKind(kind), () => this.#operand(kind));
    const string = () => this.#readKind("string");
    const match = () => {
      const pattern = patternOf(dice);
      return call(dice.pick(["match", "regexp"]), string(), { ...this.#quoted(pattern.text), value: pattern });
    };
    const nil = () => {
      const place = this.mayMentionNil && this.#read(({ type }) => type.isOptional);
      return place && { op: dice.pick(["==", "!="]), operands: dice.shuffled([place, { op: "nil" }]) };
    };
    const tests = [
      ...[numbers, numbers, numbers, numbers, match, match, nil, nil, nil],
      () => temporal("time"),
      () => temporal("duration"),
      () => compare(["==", "!="], string(), () => this.#operand("string")),
      () => depth > 0 && compare(["==", "!="], this.condition(depth - 1), () => this.condition(depth - 1)),
      () => this.#operand("bool"),
      () => call(dice.pick(["contains", "startsWith", "endsWith"]), string(), this.#operand("string")),
      () => call(dice.pick(["Email", "URL", "UUID", "IP", "Short"]), string()),
      () => call("OneOfLevel", this.#readKind("enum", "int")),
      () => call("unique", this.#readKind("list")),
      () => {
        const list = this.#readKind("list");
        return list && call("contains", list, this.#operand(list.type.element.kind));
      },
    ];
    return dice.pick(tests)() || this.#test(depth);
  }

  #number(depth) {
    const { dice } = this;
    if (depth <= 0 || dice.chance(0.35)) {
      const measured = dice.chance(0.2) && this.#readKind("string", "string", "bytes", "list", "map");
      if (!measured) return this.#operand(dice.pick(["int", "int", "int", "float", "float", "enum"]));
      const name = measured.kind === "string" && dice.chance(0.4) ? "byteLen" : "len";
      return { op: "call", name, operands: [measured] };
    }
    const op = dice.pick(["+", "-", "*", "/", "%", "negate"]);
    const operands = dice.several(...(op === "negate" ? [1, 1] : [2, 2]), () => this.#number(depth - 1));
    // The compiler refuses arithmetic that can only fail.
    const dividesByZero = "/%".includes(op) && Number(constantOf(operands[1])) === 0;
    const overflows =
      operands.every((each) => constantOf(each) !== undefined) && constantOf({ op, operands }) === undefined;
    return dividesByZero || overflows ? this.#number(depth) : { op, operands };
  }

  #operand(kind) {
    return (this.dice.chance(0.6) && this.#readKind(kind)) || { op: "literal", ...this.#literal(kind) };
  }

  #quoted(value) {
    const isSingle = this.dice.chance(0.6);
    return { op: "literal", value, text: isSingle ? `'${value.replace(/['\\]/g, "\\$&")}'` : quoteForIdl(value) };
  }

  #literal(kind) {
    const { dice } = this;
    const named = dice.chance(0.15) && dice.pick(consts.filter((each) => each.kind === kind));
    if (named) return named;
    if (kind === "string") return this.#quoted(stringOf(dice));
    if (kind === "enum")
      return dice.pick(Object.entries(members).map(([name, value]) => ({ text: `Level.${name}`, value })));
    if (kind === "time" || kind === "duration") {
      const { value, text } = (kind === "time" ? timeOf : durationOf)(dice);
      return { value, text: `'${text}'` };
    }
    if (kind === "float") {
      const value = floatOf(dice) + 0;
      return { value, text: `${value}`.replace(/^-?\d+$/, "$&.0") };
    }
    const value = kind === "bool" ? dice.chance(0.5) : intBetween(dice, -(2n ** 63n), 2n ** 63n - 1n);
    return { value, text: `${value}` };
  }
}

const levels = [
  ["||"],
  ["&&"],
  ["==", "!="],
  ["<", "<=", ">", ">=", "in"],
  ["+", "-"],
  ["*", "/", "%"],
  ["!", "negate"],
];

/** With only the parentheses that precedence calls for. `least` is the level that can stand here without them. */
export function textOf(node, least = 0) {
  const { op, operands } = node;
  if (op === "nil") return "nil";
  if (op === "literal") return node.text;
  if (op === "read") return ["$", ...node.path].join(".");
  const listed = (nodes) => nodes.map((each) => textOf(each)).join(", ");
  if (op === "call") return `${node.name}(${listed(operands)})`;
  const level = levels.findIndex((operators) => operators.includes(op));
  // Comparisons do not chain.
  const left = textOf(operands[0], level === 2 || level === 3 ? level + 1 : level);
  let text;
  if (op === "in") text = `${left} in [${listed(operands.slice(1))}]`;
  else if (operands.length === 1) text = `${op === "!" ? "!" : "- "}${left}`;
  else text = `${left} ${op} ${textOf(operands[1], level + 1)}`;
  return level < least ? `(${text})` : text;
}
