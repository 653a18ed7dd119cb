import { awkwardString, awkwardText, quote } from "./texts.js";
import { valueOf } from "./types.js";
import type { Type, World } from "./world.js";

interface Subject {
  path: string;
  type: Type;
}

const patterns = [
  "^[a-z]+$",
  "\\d{2,3}",
  "a|b",
  "`",
  "/",
  "\\p{L}*",
  '[^\\s"]',
  "^$",
  ".",
  "(?:é|😀)+",
  "\\$\\{",
  "[\\]/-]",
  "",
  "\\bx\\.",
  "(?<a>b)",
];
const inQuotes = (text: string): string => `'${text.replace(/['\\]/g, "\\$&")}'`;

/** The annotations of a rule whose `$` has this type. */
export function ruleOn(world: World, type: Type, annotation = "validate"): string {
  return `${annotation}=${quote(condition(world, subjectsIn({ path: "$", type }, 2), 0))}`;
}

export const messageOf = ({ dice }: World): string[] => (dice.chance(0.25) ? [`message=${awkwardString(dice)}`] : []);

function subjectsIn(subject: Subject, depth: number): Subject[] {
  const fields = (depth && subject.type.fields) || [];
  return [
    subject,
    ...fields.flatMap(({ name, type }) => subjectsIn({ path: `${subject.path}.${name}`, type }, depth - 1)),
  ];
}

function condition(world: World, subjects: Subject[], depth: number): string {
  const { dice } = world;
  if (depth > 2 || dice.chance(0.55)) return test(world, dice.pick(subjects), subjects);
  const inner = () => condition(world, subjects, depth + 1);
  return dice.oneOf(
    () => dice.some(2, 3, inner).join(" && "),
    () => dice.some(2, 3, inner).join(" || "),
    () => `(${inner()} || ${inner()}) && ${inner()}`,
    () => `!(${inner()})`,
    () => `(${inner()}) ${dice.word("== !=")} (${dice.chance(0.3) ? dice.word("true false") : inner()})`,
  );
}

function test(world: World, { path, type }: Subject, subjects: Subject[]): string {
  const { dice } = world;
  const kind = dice.slips() ? dice.word("int float string bool time list map bytes") : type.kind;
  const literal = (of: Type): string => {
    const value = of.kind === "string" && dice.chance(0.7) ? undefined : valueOf(world, of);
    if (value === undefined) return inQuotes(dice.chance(0.5) ? dice.word("a b") : awkwardText(dice, 2));
    return value.startsWith('"') ? inQuotes(JSON.parse(value)) : value;
  };
  const peers = subjects.filter((each) => each.type.kind === kind && each.type.enum === type.enum);
  const other = (): string => (peers.length && dice.chance(0.25) ? dice.pick(peers).path : literal({ ...type, kind }));
  const order = () => dice.word("== != < <= > >=");
  const either = (left: string, operator: string, right: string) =>
    dice.chance(0.8) ? `${left} ${operator} ${right}` : `${right} ${operator} ${left}`;
  const is = (kinds: string) => kinds.split(" ").includes(kind);
  const enums = world.types.filter((each) => each.enum);
  const { element } = type;
  // Only a built-in type is sure to be the same wherever its text is.
  const signature =
    /^(string|bool|time|duration)$/.test(type.text) && !type.isNarrow && type.kind !== "opaque"
      ? type.text
      : `${dice.below(1e9)}`;

  if (dice.chance(0.02)) return dice.pick(["true", "false", "1 < 2", `${world.functionFor("")}()`]);
  if (dice.tries(0.25, (type.optional || is("any list map bytes")) && !(type.isForeign && !type.optional)))
    return either(path, dice.word("== !="), "nil");
  return dice.oneOf(
    (dice.chance(0.4) || !is("int float enum string bool time duration list map bytes binary file")) &&
      (() =>
        dice.chance(0.7)
          ? `${world.functionFor(signature)}(${path})`
          : `${world.functionFor(`${dice.below(1e9)}`)}(${path}, ${dice.pick(subjects).path}, ${literal(type)})`),
    is("int float enum time duration") && (() => either(path, order(), other())),
    is("string bool") && (() => either(path, dice.word("== !="), other())),
    is("int float enum string bool time duration") && (() => `${path} in [${dice.some(1, 3, other).join(", ")}]`),
    is("int float enum") &&
      (() =>
        either(
          `${dice.pick(["", "", "-"])}${path} ${dice.word("+ - * / %")} ${dice.word(`2 -3 0.5 ${path}`)}`,
          order(),
          dice.word("0 1 2.5 -7"),
        )),
    is("int float enum") && (() => either(path, order(), dice.word("0 1 -1 300 0.5"))),
    is("enum") && (() => `OneOf${type.enum.name}(${path})`),
    is("int") && enums.length && (() => `OneOf${dice.pick(enums).enum.name}(${path})`),
    is("bool") && (() => dice.pick(["", "!"]) + path),
    is("string bytes binary list map file") &&
      (() =>
        either(
          `len(${path})`,
          order(),
          dice.chance(0.7) ? dice.word("0 1 3 -1 2.5") : literal({ text: "", kind: "int" }),
        )),
    is("string bytes binary") && (() => either(`byteLen(${path}) ${dice.word("+ * %")} 2`, order(), "4")),
    is("string") && (() => `${dice.word("match regexp")}(${path}, ${inQuotes(dice.pick(patterns))})`),
    is("string") && (() => `${dice.word("contains startsWith endsWith")}(${path}, ${other()})`),
    is("string") && (() => `${dice.word("Email URL UUID IP")}(${path})`),
    is("list") && element?.kind !== "file" && (() => `unique(${path})`),
    is("list") &&
      element &&
      ((/^(string|bool|time|duration|enum|int|float)$/.test(element.kind) &&
        !element.optional &&
        !element.isNarrow &&
        !type.isNarrow) ||
        dice.slips()) &&
      (() => `contains(${path}, ${literal(element)})`),
  );
}
