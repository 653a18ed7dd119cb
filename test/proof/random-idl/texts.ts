import type { Dice } from "./dice.js";

/** What means something in a string, a comment, a struct tag, a format, Markdown or YAML. */
const fragments = [
  ..."*/ /* // ` `` ``` ~~~ '' \" ' \\ \\n \\u ${a} $& $1 %s %d %! {{ }} < > </script> <!-- & | # ## - * + 1. : ; , ? ~".split(
    " ",
  ),
  ..."@ts-ignore @ts-expect-error @deprecated @param @internal {@link +build go:build //go:embed line export nolint".split(
    " ",
  ),
  ..."é ß 名字 😀 \u00a0 \u2028 \u2029 \u202e \ufeff \u200d \u0085 \u0301 \u007f \u001b \ufffd • null true 0 1e3 __proto__".split(
    " ",
  ),
  ...[
    "Deprecated: no",
    "A Title",
    "[a]: http://a.example",
    "[Name]",
    "TODO(a): b",
    "a: b",
    "Some words.",
    "word",
    "Word",
  ],
  ...[" ", "  ", "\t", "\n", "\n", "\n\n", "\n\n", "\n    ", "\n\t", "\n - ", "\n 1. ", "\n# "],
];

export function awkwardText(dice: Dice, most = 6): string {
  return dice.some(1, most, () => dice.pick(fragments) + dice.pick(["", " "])).join("");
}

/** JSON's escapes are among Go's. */
export const quote = (text: string): string => JSON.stringify(text);

export const awkwardString = (dice: Dice): string =>
  quote(dice.chance(0.1) ? dice.pick(["", "\0", "\r", "\r\n"]) : awkwardText(dice));

/** Often nothing, and else a comment with its line break. */
export function commentAbove(dice: Dice): string {
  if (!dice.chance(0.25)) return "";
  const text = awkwardText(dice, 12);
  const mark = dice.pick(["//", "// ", "# ", "/*", "/**"]);
  if (mark.includes("*")) return `${mark} ${text.replaceAll("*/", "* /")} */\n`;
  return text.split("\n").reduce((lines, line) => `${lines}${mark}${line}\n`, "") + (dice.chance(0.1) ? "\n" : "");
}

export function commentAfter(dice: Dice): string {
  return dice.chance(0.08) ? ` // ${awkwardText(dice).replaceAll("\n", " ")}` : "";
}

/** The annotations that may stand anywhere. */
export function remarks(dice: Dice): string[] {
  return [
    ...(dice.chance(0.08) ? [`desc=${awkwardString(dice)}`] : []),
    ...(dice.chance(0.06) ? [dice.chance(0.5) ? "deprecated" : `deprecated=${awkwardString(dice)}`] : []),
    ...(dice.chance(0.02) ? [`x.note=${dice.word('1 -2.5 true word "text"')}`] : []),
  ];
}

export function inParentheses(dice: Dice, annotations: string[]): string {
  if (!annotations.length) return "";
  if (dice.chance(0.9)) return ` (${annotations.join(dice.pick([", ", ",", "; "]))})`;
  return ` (\n${annotations.map((each) => `${commentAbove(dice)}${each}${dice.pick(["", ","])}${commentAfter(dice)}\n`).join("")})`;
}
