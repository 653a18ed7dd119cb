// Random patterns, each with its text and a matcher of its own that follows docs/rules.md.
// `step` takes the code points of a string and a place among them, and gives the places at which a match can end.

export const alphabet = [..."aabbAZ07_ -.]^\\'\"\t\n\r\v\f\xa0éÉ٣雪\u2028\ufeff\ue000\uffff😀😁𝐀"];

const isWord = (character) => /^[A-Za-z0-9_]$/.test(character ?? "");
const inCategory = (name) => (character) => new RegExp(`\\p{${name}}`, "u").test(character);
const sets = [
  ["d", "D", (character) => "0123456789".includes(character)],
  ["w", "W", isWord],
  ["s", "S", (character) => "\t\n\f\r ".includes(character)],
  ...["L", "Lu", "Nd", "So", "Z", "P"].map((name) => [`p{${name}}`, `P{${name}}`, inCategory(name)]),
].flatMap(([name, opposite, has]) => [
  { text: `\\${name}`, has },
  { text: `\\${opposite}`, has: (character) => !has(character) },
]);

const escapes = { "\t": "\\t", "\n": "\\n", "\r": "\\r", "\v": "\\v", "\f": "\\f", "\xa0": "\\xa0" };
const spell = (character, special) =>
  escapes[character] ?? (special.includes(character) ? `\\${character}` : character);

function literalOf(dice, special) {
  const wanted = dice.pick(alphabet);
  return { text: spell(wanted, special), has: (character) => character === wanted };
}

function classOf(dice) {
  const special = "\\]^-";
  const range = () => {
    const ends = [dice.pick(alphabet), dice.pick(alphabet)].sort((a, b) => a.codePointAt(0) - b.codePointAt(0));
    const [low, high] = ends.map((end) => end.codePointAt(0));
    const has = (character) => character.codePointAt(0) >= low && character.codePointAt(0) <= high;
    return { text: ends.map((end) => spell(end, special)).join("-"), has };
  };
  const members = dice.several(1, 3, () =>
    dice.either(
      range,
      () => literalOf(dice, special),
      () => dice.pick(sets),
    ),
  );
  const isNegated = dice.chance(0.3);
  return {
    text: `[${isNegated ? "^" : ""}${members.map(({ text }) => text).join("")}]`,
    has: (character) => members.some(({ has }) => has(character)) !== isNegated,
  };
}

const assertions = [
  ["^", (_, at) => at === 0],
  ["$", (input, at) => at === input.length],
  ["\\b", (input, at) => isWord(input[at - 1]) !== isWord(input[at])],
  ["\\B", (input, at) => isWord(input[at - 1]) === isWord(input[at])],
].map(([text, holds]) => ({ text, step: (input, at) => (holds(input, at) ? [at] : []) }));

const advance = (node, input, places) => [...new Set(places.flatMap((at) => node.step(input, at)))];

function atomOf(dice, depth) {
  if (depth < 2 && dice.chance(0.2)) {
    const { text, step } = choiceOf(dice, depth + 1);
    return { text: `(${dice.pick(["", "?:"])}${text})`, step };
  }
  const { text, has } = dice.either(
    () => literalOf(dice, "\\.]^"),
    () => classOf(dice),
    () => dice.pick(sets),
    () => ({ text: ".", has: (character) => character !== "\n" }),
  );
  return { text, step: (input, at) => (at < input.length && has(input[at]) ? [at + 1] : []) };
}

const repeats = [
  ["*", 0, Infinity],
  ["+", 1, Infinity],
  ["?", 0, 1],
  ["{2}", 2, 2],
  ["{1,3}", 1, 3],
  ["{2,}", 2, Infinity],
  ["{0}", 0, 0],
];

function termOf(dice, depth) {
  if (dice.chance(0.25)) return dice.pick(assertions);
  const atom = atomOf(dice, depth);
  if (dice.chance(0.6)) return atom;
  const [suffix, least, most] = dice.pick(repeats);
  const step = (input, at) => {
    const ends = [];
    for (let times = 0, places = [at]; times <= Math.min(most, least + input.length); times++) {
      if (times >= least) ends.push(...places);
      places = advance(atom, input, places);
    }
    return ends;
  };
  return { text: `${atom.text}${suffix}${dice.chance(0.1) ? "?" : ""}`, step };
}

function choiceOf(dice, depth) {
  const branches = dice.several(1, 2, () => dice.several(depth ? 0 : 1, 3, () => termOf(dice, depth)));
  return {
    text: branches.map((terms) => terms.map(({ text }) => text).join("")).join("|"),
    step: (input, at) =>
      branches.flatMap((terms) => terms.reduce((places, term) => advance(term, input, places), [at])),
  };
}

export function patternOf(dice) {
  const { text, step } = choiceOf(dice, 0);
  const isFoundIn = (string) => {
    const input = [...string];
    return Array.from({ length: input.length + 1 }).some((_, at) => step(input, at).length > 0);
  };
  return { text, isFoundIn };
}
