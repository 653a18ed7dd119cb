import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { SourceFile } from "../src/common/source-file.js";
import { Reporter } from "../src/diagnostics/reporter.js";
import { IdlParser, parse } from "../src/syntax/parser.js";

/** Each rule as a tree of `{ oneOf }`, `{ all }`, `{ optional }`, `{ repeat }` and symbols. */
function readEbnf() {
  const text = readFileSync(new URL("../grammar/idl.ebnf", import.meta.url), "utf8").replace(/\(\*[^]*?\*\)/g, "");
  const tokens = text.match(/"[^"]+"|\w+|\S/g);
  const choice = () => {
    const oneOf = [{ all: [] }];
    for (let token; !")]}.".includes((token = tokens.shift()));) {
      if (token === "|") oneOf.push({ all: [] });
      else
        oneOf
          .at(-1)
          .all.push(
            token === "("
              ? choice()
              : token === "["
                ? { optional: choice() }
                : token === "{"
                  ? { repeat: choice() }
                  : token,
          );
    }
    return { oneOf };
  };
  const rules = {};
  while (tokens.length) {
    const [name] = tokens.splice(0, 2);
    rules[name] = choice();
  }
  return rules;
}

const rules = readEbnf();
const samples = { NAME: ["Abc", "x_1"], STRING: ['"s"'], INTEGER: ["-1", "0x1F"], FLOAT: ["1.5e3"], END: ["\n", ";"] };

test("the EBNF has the parser's rules, each with the same symbols", () => {
  const symbolsOf = (node) => (typeof node === "string" ? [node] : Object.values(node).flat().flatMap(symbolsOf));
  const terminals = { "a name": "NAME", "a string": "STRING", "an integer": "INTEGER", "a number": "FLOAT" };
  const recorded = (node) => {
    if (node.nonTerminalName) return [node.nonTerminalName];
    const label = (node.terminalType ?? node.separator)?.LABEL;
    return [
      ...(label ? [terminals[label] ?? label.replaceAll("`", '"')] : []),
      ...(node.definition ?? []).flatMap(recorded),
    ];
  };
  // The parser consumes the ends of items outside Chevrotain's grammar.
  const tidy = (entries, read) =>
    entries.map(([name, rule]) => [name, [...new Set(read(rule))].filter((s) => s !== "END" && s !== '","').sort()]);
  const parsers = tidy(Object.entries(new IdlParser().getGAstProductions()), recorded);
  expect(Object.fromEntries(tidy(Object.entries(rules), symbolsOf))).toEqual(Object.fromEntries(parsers));
});

test("the parser accepts what the EBNF derives", () => {
  let seed = 1;
  const random = (bound) => (seed = (seed * 48271) % 2147483647) % bound;
  const derive = (node, depth) => {
    if (typeof node === "string") {
      if (rules[node]) return derive(rules[node], depth + 1);
      return samples[node]?.[random(samples[node].length)] ?? node.slice(1, -1);
    }
    if (node.oneOf) return derive(node.oneOf[random(node.oneOf.length)], depth);
    const count = depth > 8 ? 0 : random(node.repeat ? 3 : 2);
    return (node.all ?? Array(count).fill(node.repeat ?? node.optional)).map((part) => derive(part, depth)).join(" ");
  };
  const kinds = new Set();
  for (let round = 0; round < 2000; round++) {
    const [text, reporter] = [derive("document", 0), new Reporter()];
    for (const { kind } of parse(new SourceFile("a.idl", text), reporter).definitions) kinds.add(kind);
    expect(
      reporter.diagnostics.map(({ message }) => message),
      text,
    ).toEqual([]);
  }
  expect(kinds.size).toBe(11);
});
