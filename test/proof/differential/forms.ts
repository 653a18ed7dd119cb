// Values as the pairs of a query, a form or a multipart body.
import { bytesOf } from "./connection.js";
import { textOf } from "./scalars.js";
import { isNull, jsonOf } from "./values.js";

/** In dialect 2, `jsonInText` holds. The outermost object has no key. */
export function pairsOf(dice, node, key, jsonInText) {
  if (isNull(node)) return [];
  const isJson = node.entries || node.type?.byName;
  if (key && (node.isAny || (jsonInText && isJson && dice.chance(0.6)))) return [{ key, value: jsonOf(dice, node) }];
  if (node.items) {
    const isRepeated = (jsonInText || node.items.every((item) => "text" in item)) && dice.chance(0.5);
    const suffix = dice.chance(0.8) ? "" : "[]";
    if (isRepeated && jsonInText && key)
      return node.items.flatMap((item) =>
        "text" in item ? pairsOf(dice, item, key + suffix, true) : [{ key: key + suffix, value: jsonOf(dice, item) }],
      );
    return node.items.flatMap((item, index) =>
      pairsOf(dice, item, `${key ?? ""}${isRepeated ? suffix : `[${index}]`}`, jsonInText),
    );
  }
  if (!node.entries) return [{ key: key ?? "", value: node.text, isFile: node.isFile }];
  return node.entries.flatMap(({ key: wireName, field, value }) => {
    const name = dice.pick(field?.formKeys ?? []) ?? wireName;
    const inBrackets = dice.chance(node.isMap ? 0.7 : 0.1) || (node.isMap && /[.[]/.test(name));
    return pairsOf(
      dice,
      value,
      key === undefined ? name : inBrackets ? `${key}[${name}]` : `${key}.${name}`,
      jsonInText,
    );
  });
}

const steps = [
  ".",
  "[",
  "]",
  "[]",
  "[0]",
  "[1]",
  "[00]",
  "[-1]",
  "[99999999999999999999]",
  ".0",
  ".x",
  "[x]",
  "[0][0]",
];

/** Makes one change to the pairs. */
export function mutatePairs(dice, pairs) {
  const pair = dice.pick(pairs) ?? { key: "", value: "" };
  const insert = (added) => pairs.splice(dice.between(0, pairs.length), 0, added);
  const shorter = pair.key.replace(/[.[][^.[]*$/, "");
  dice.either(
    () => pairs.splice(pairs.indexOf(pair), 1),
    () => insert({ ...pair, value: dice.pick([pair.value, "", textOf(dice)]) }),
    () => insert({ key: dice.pick([shorter, pair.key + dice.pick(steps)]), value: dice.pick(["", pair.value]) }),
    () => (pair.value = ""),
    () => (pair.key += dice.pick(steps)),
    () => (pair.key = shorter + dice.pick(["", ...steps])),
    () => (pair.isFile = !pair.isFile),
    () => pairs.reverse(),
  );
}

export function escaped(dice, text, space = "%20") {
  const pattern = dice.pick([/[^\w.~-]/g, /[^\w.~-]/g, /[^!-~]|[%&+=#?/]/g, /[^a-m]/g]);
  const hex = (byte) => byte.charCodeAt(0).toString(16).padStart(2, "0");
  return bytesOf(text).replace(pattern, (byte) => (byte === " " ? space : `%${hex(byte)}`));
}

export function formOf(dice, pairs) {
  const spell = (text) => escaped(dice, text, dice.pick(["+", "%20"]));
  return pairs.map(({ key, value }) => spell(key) + (value || dice.chance(0.7) ? `=${spell(value)}` : "")).join("&");
}

/** As browsers quote the names of parts and files. */
const quote = (text) => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`;

export function fileNameParameter(dice) {
  const name = dice.pick([
    "a.png",
    "a.png",
    "",
    "雪 1.txt",
    "dir/a",
    "C:\\dir\\a.txt",
    "..",
    'a"b',
    "a;b",
    textOf(dice),
  ]);
  if (dice.chance(0.8)) return `; filename=${quote(name)}`;
  return dice.pick(["; filename=a.png", `; filename="b"; filename*=UTF-8''${encodeURIComponent(name)}`]);
}

export function multipartOf(dice, pairs, boundary) {
  const parts = pairs.map(({ key, value, isFile }) => {
    const name = /^\w+$/.test(key) && dice.chance(0.1) ? key : quote(key);
    const type = isFile && dice.chance(0.7) ? `Content-Type: ${dice.pick(["image/png", "text/plain; a=b"])}\r\n` : "";
    const content = isFile && dice.chance(0.2) ? `${value}\r\n--${boundary}${dice.pick(["x", "-"])}` : value;
    return `--${boundary}\r\nContent-Disposition: form-data; name=${name}${isFile ? fileNameParameter(dice) : ""}\r\n${type}\r\n${content}\r\n`;
  });
  const preamble = dice.chance(0.1) ? "preamble\r\n" : "";
  return bytesOf(`${preamble}${parts.join("")}--${boundary}--${dice.pick(["\r\n", "\r\n", "", "\r\nepilogue"])}`);
}
