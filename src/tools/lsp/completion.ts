import { CompletionItemKind as Kind, type CompletionItem } from "vscode-languageserver";
import { builtInTypes } from "../../check/type-refs.js";
import { definitionKeywords } from "../../syntax/tokens.js";
import { offsetOf, rangeOf } from "./buffers.js";
import { entityItem, keywordItems, symbolItems, wordItem } from "./completion-items.js";
import { annotationRules, describeAnnotation, typeDescriptions } from "./descriptions.js";
import { typed, type Names } from "./names.js";
import type { Cursor } from "./navigation.js";
import { completeInString } from "./string-completion.js";
import { placeOf, surroundingsOf, type Surroundings } from "./surroundings.js";
import type { View, Workspace } from "./workspace.js";

export function completeAt(workspace: Workspace, { textDocument, position }: Cursor): CompletionItem[] {
  const views = workspace.viewsOf(textDocument.uri);
  const file = views[0]?.document.file;
  if (!file) return [];
  const offset = offsetOf(file, position);
  const at = surroundingsOf(file, offset);
  if (!at) return [];
  const items = views.flatMap((view) =>
    at.string === undefined ? completeInCode(view, at) : completeInString(view, at, offset),
  );

  // Editors differ in what they take for a word, so each item says what it replaces.
  const isAnnotationName = at.annotation && !at.annotation.tokens.includes("=");
  const isPath = at.head[0] === "import";
  const isJobText = at.head[0] === "cron" && at.string !== undefined;
  const letter = isPath ? /[^/"]/ : isJobText ? /[^"]/ : isAnnotationName ? /[\w.]/ : /[\w$]/;
  let start = offset;
  while (start > 0 && letter.test(file.text[start - 1]!)) start--;
  const range = rangeOf({ file, start, end: offset });
  const unique = new Map(items.map((item) => [item.label, item]));
  return [...unique.values()].map((item) => ({ ...item, textEdit: { range, newText: item.label } }));
}

function completeInCode(view: View, at: Surroundings): CompletionItem[] {
  const { names } = view.unit;
  const { head, item, annotation } = at;
  const tokens = annotation?.tokens ?? item ?? head;
  const last = tokens.at(-1) ?? "";
  if (tokens.includes("=")) {
    if (last === ".") return names.membersOf(tokens.at(-2)).map(entityItem);
    if (last !== "=" || (head[0] === "enum" && !annotation)) return [];
    if (!annotation) return valueItems(view, item ? item.find((word) => !isModifier(word)) : head[1]);
    const isFlag = annotationRules.get(tokens.slice(0, -1).join(""))?.takes === "flag";
    return isFlag ? keywordItems("true", "false") : symbolItems(names, "const");
  }
  if (annotation) return annotationItems(names, at);
  if (item) {
    if (head[0] === "enum") return [];
    if (!item.length)
      return [...typeItems(names, head), ...(head[0] === "oneof" ? [] : keywordItems("required", "optional"))];
    return last === "<" || last === "," || (item.length === 1 && isModifier(last)) ? typeItems(names, head) : [];
  }
  return headItems(names, head);
}

const isModifier = (word: string): boolean => word === "required" || word === "optional";

function headItems(names: Names, head: string[]): CompletionItem[] {
  const last = head.at(-1);
  const opensArgument = last === "<" || last === ",";
  switch (head[0]) {
    case undefined:
      return keywordItems(...definitionKeywords);
    case "const":
      return head.length === 1 ? ["bool", "int", "float", "string"].map(builtInItem) : [];
    case "enum":
      return head.length === 1 ? keywordItems("extends") : last === "extends" ? symbolItems(names, "enum") : [];
    case "type":
      return head.length === 2 || (opensArgument && head[2] !== "<") ? typeItems(names, []) : [];
    case "rpc":
    case "sse":
    case "event":
      if (last === "(" && head[0] === "event") return symbolItems(names, "struct", "named", "oneof");
      if (last === "(") return symbolItems(names, "struct", "named");
      if (last === ")" && head[0] === "rpc") return [...typeItems(names, []), builtInItem("stream")];
      return opensArgument || (head[0] === "sse" && last === ")") ? typeItems(names, []) : [];
    default:
      return [];
  }
}

const builtInItem = (name: string): CompletionItem => wordItem(name, Kind.Keyword, typeDescriptions.get(name));

function typeItems(names: Names, head: string[]): CompletionItem[] {
  const parameters = head[2] === "<" ? head.slice(3).filter((word) => /^\w/.test(word)) : [];
  return [
    ...builtInTypes.map(builtInItem),
    ...symbolItems(names, "struct", "named", "enum", "oneof"),
    ...parameters.map((name) => wordItem(name, Kind.TypeParameter)),
  ];
}

function valueItems({ unit: { names }, document: { file } }: View, typeName = ""): CompletionItem[] {
  const span = { file, start: 0, end: 0 };
  const type = names.resolve(typed({ name: { text: typeName, span }, arguments: [], optional: false, span }));
  const name = type?.ref.name.text;
  if (type?.definition?.kind === "enum")
    return names.membersOf(name).map((member) => ({ ...entityItem(member), label: `${name}.${member.name.text}` }));
  const fitting = name === "float" ? ["float", "int"] : name === "time" || name === "duration" ? ["string"] : [name];
  const consts = symbolItems(names, "const").filter(({ label }) => {
    const definition = names.symbols.get(label);
    return definition?.kind === "const" && fitting.includes(definition.type.name.text);
  });
  return name === "bool" ? [...keywordItems("true", "false"), ...consts] : consts;
}

function annotationItems(names: Names, at: Surroundings): CompletionItem[] {
  const { tokens, earlier } = at.annotation!;
  if (tokens.length && tokens.at(-1) !== ".") return [];
  // A name for a struct is a struct of its own.
  const isStruct = placeOf(at) === "named type" && names.symbols.get(at.head[2]!)?.kind === "struct";
  const place = isStruct ? "struct" : placeOf(at);
  return [...annotationRules]
    .filter(
      ([name, { on, repeatable }]) => on.some((each) => each === place) && (repeatable || !earlier.includes(name)),
    )
    .map(([name, { takes }]) => ({
      ...wordItem(name, Kind.Property, describeAnnotation(name)),
      detail: takes === "flag" ? name : `${name}=${takes.endsWith("text") ? '"..."' : "..."}`,
    }));
}
