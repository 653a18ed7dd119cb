import { readdirSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { CompletionItemKind as Kind, type CompletionItem } from "vscode-languageserver";
import { shorthands } from "../../check/cron-expressions.js";
import { zoneNames } from "../../check/time-zone-names.js";
import { SourceFile } from "../../common/source-file.js";
import { Reporter } from "../../diagnostics/reporter.js";
import { isIdlName } from "../../project/inputs.js";
import { builtInFunctions } from "../../rules/functions.js";
import { scanRule } from "../../rules/scanner.js";
import type * as ast from "../../syntax/ast.js";
import { parse } from "../../syntax/parser.js";
import { entityItem, keywordItems, symbolItems, wordItem } from "./completion-items.js";
import { customFunctionDescription, functionDescriptions } from "./descriptions.js";
import { isNamed, Names, typed, type Named } from "./names.js";
import { isRuleAnnotation } from "./occurrences.js";
import type { Surroundings } from "./surroundings.js";
import type { View } from "./workspace.js";

const methods = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"];
const choices = new Map(
  Object.entries({
    method: methods,
    route: methods,
    contentType: ["json", "form", "multipart"],
    auth: ["bearer", "basic", "apikey"],
    request: ["RemoteAddr"],
    "ts.type": ["bigint", "number"],
  }),
);

export function completeInString(view: View, at: Surroundings, offset: number): CompletionItem[] {
  const written = at.string!;
  if (at.head[0] === "import") return pathItems(view.document.file, written);
  if (!at.annotation) return [];
  const name = at.annotation.tokens.slice(0, -1).join("");
  if (choices.has(name) && /^\w*$/.test(written)) return choices.get(name)!.map((word) => wordItem(word, Kind.Value));
  if (at.head[0] === "cron") {
    const words = name === "zone" ? zoneNames : name === "expr" ? [...shorthands.keys(), "@every"] : [];
    return /^@?[\w/-]*$/.test(written) ? words.map((word) => wordItem(word, Kind.Value)) : [];
  }
  if (name === "json")
    return written.includes(",")
      ? ["omitempty", "omitzero", "non-omitempty", "string"].map((word) => wordItem(word, Kind.Value))
      : [];

  const { names, owner, field } = mend(view, at, offset);
  if (name === "go.type") return written.includes(".") ? [] : symbolItems(names, "struct", "named", "enum", "oneof");
  if (name === "errors") {
    const isError = ({ label }: CompletionItem): boolean =>
      names.symbols.get(label)!.annotations.some(({ name }) => name.text === "error");
    return symbolItems(names, "struct", "named").filter(isError);
  }
  if (owner?.kind === "rpc") {
    const namesField =
      name === "body" || name === "response_body" || (/^(route|path)$/.test(name) && /\/[{:]\w*$/.test(written));
    const ref = name === "response_body" ? owner.response : owner.request;
    return namesField ? names.fieldsOf(ref && typed(ref)).map(entityItem) : [];
  }
  if (!isRuleAnnotation(name)) return [];

  const rule = written.replace(/\\(.)/g, "$1");
  if (scanRule(rule).at(-2)?.kind === "unclosedString") return [];
  const [, root, path = ""] = /(\$|\b\w+)((?:\.\w+)*)\.\w*$/.exec(rule) ?? [];
  if (root === undefined) return operandItems(view, names);
  if (root !== "$") return names.membersOf(root).map(entityItem);
  let fields = owner ? names.subjectsOf(owner, field, name).flatMap((type) => names.fieldsOf(type)) : [];
  for (const step of path.split(".").slice(1))
    fields = fields.filter(({ name }) => name.text === step).flatMap(({ type }) => names.fieldsOf(type));
  return fields.map(entityItem);
}

function operandItems({ unit }: View, names: Names): CompletionItem[] {
  const enums = symbolItems(names, "enum");
  return [
    wordItem("$", Kind.Variable, "The value that the rule is about."),
    ...symbolItems(names, "const"),
    ...enums,
    ...enums.map(({ label }) => wordItem(`OneOf${label}`, Kind.Function, `Holds for a member of \`${label}\`.`)),
    ...(unit.model?.customFunctions ?? []).map(({ name }) => wordItem(name, Kind.Function, customFunctionDescription)),
    ...builtInFunctions.map((name) => wordItem(name, Kind.Function, functionDescriptions.get(name))),
    ...keywordItems("true", "false", "nil", "in"),
  ];
}

/** Parses the file without the annotations at the cursor, which may be what breaks their field or definition. */
function mend(
  { unit, document }: View,
  at: Surroundings,
  offset: number,
): { names: Names; owner?: Named; field?: ast.Field } {
  const { path, text } = document.file;
  const open = at.annotation?.open;
  let mended = document;
  if (open !== undefined) {
    const rest = text.slice(offset);
    const closed =
      /^(?:[^"\\\n]|\\.)*"(?:[^"(){}]|"(?:[^"\\\n]|\\.)*")*\)/.exec(rest)?.[0] ?? /^[^\n{}]*/.exec(rest)![0];
    const file = new SourceFile(path, text.slice(0, open) + rest.slice(closed.length));
    mended = parse(file, new Reporter());
  }
  const startsBefore = ({ span }: ast.Item): boolean => span.start < (open ?? offset);
  const last = mended.definitions.findLast(startsBefore);
  const owner = last && isNamed(last) ? last : undefined;
  return {
    names: new Names(unit.documents.map((each) => (each === document ? mended : each))),
    owner,
    field: at.item && owner && "fields" in owner ? owner.fields.findLast(startsBefore) : undefined,
  };
}

function pathItems(file: SourceFile, written: string): CompletionItem[] {
  const folder = resolve(dirname(file.path), written.slice(0, written.lastIndexOf("/") + 1));
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => (entry.isFile() ? isIdlName(entry.name) : !entry.name.startsWith(".")))
      .filter(({ name }) => resolve(folder, name) !== file.path)
      .map((entry) => wordItem(entry.name, entry.isFile() ? Kind.File : Kind.Folder));
  } catch {
    // The folder's name may be half typed.
    return [];
  }
}
