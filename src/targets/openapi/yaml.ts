import type { Json, JsonObject } from "../../common/json.js";

/** Writes JSON data in YAML's block style. The `yaml` package took as long for this as all the rest of a run. */
export function writeYaml(document: JsonObject): string {
  return `${mapping(document, "\n")}\n`;
}

/** `lineStart` is a line break with the indentation after it. The first line is continued, and not begun. */
function mapping(object: JsonObject, lineStart: string): string {
  let text = "";
  for (const key in object) {
    const value = object[key];
    if (value === undefined) continue;
    const name = inlineYaml(key);
    // A longer key is not recognised without its `?`.
    const head = name.length < 1000 ? name : `? ${name}${lineStart}`;
    const inner = `${lineStart}  `;
    const block = collection(value, inner);
    text += `${text && lineStart}${head}:${block ? inner + block : ` ${scalar(value, inner)}`}`;
  }
  return text;
}

/** Empty, unless the value has something in it. */
function collection(value: Json, lineStart: string): string {
  if (typeof value !== "object" || !value) return "";
  if (!Array.isArray(value)) return mapping(value, lineStart);
  const inner = `${lineStart}  `;
  return value.map((item) => `- ${collection(item, inner) || scalar(item, inner)}`).join(lineStart);
}

function scalar(value: Json, lineStart: string): string {
  if (typeof value === "string") {
    if (!value.includes("\n") || !fitsBlock(value)) return inlineYaml(value);
    return `|-${value.replace(/(?:^|\n)(\n*)/g, (_, emptyLines: string) => emptyLines + lineStart)}`;
  }
  if (typeof value === "object" && value) return Array.isArray(value) ? "[]" : "{}";
  // YAML 1.1 takes an exponent only after a point.
  return String(value).replace(/^(-?\d+)e/, "$1.0e");
}

// eslint-disable-next-line no-control-regex
const unprintable = /[\0-\t\v-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff\p{Cs}]/gu;
const fitsBlock = (text: string): boolean => !/^\s|\s$| \n/.test(text) && text.search(unprintable) < 0;

/** Many tools read YAML 1.1, in which these are not strings. Nor are `1:30` and `2026-01-01`. */
const keyword = /^(?:y|n|yes|no|on|off|true|false|null|e[-+]?\d+)$/i;
const plain = /^[A-Za-z$/](?:[!"$-9;-~]|:(?=[!-~])| (?=[!"$-~]))*$/;

export function inlineYaml(text: string): string {
  if (text.length < 10_000 && plain.test(text) && !keyword.test(text)) return text;
  return JSON.stringify(text).replace(unprintable, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}
