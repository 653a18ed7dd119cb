import { CompletionItemKind as Kind, CompletionItemTag, type CompletionItem } from "vscode-languageserver";
import { documentationFor, isDeprecated } from "./hover.js";
import { entityOf, type Entity, type Named, type Names } from "./names.js";
import { detailOf } from "./symbols.js";

const kinds: Partial<Record<string, Kind>> = {
  const: Kind.Constant,
  enum: Kind.Enum,
  field: Kind.Field,
  member: Kind.EnumMember,
};

export function wordItem(label: string, kind: Kind, description?: string): CompletionItem {
  return { label, kind, documentation: description ? { kind: "markdown", value: description } : undefined };
}

export const keywordItems = (...words: string[]): CompletionItem[] => words.map((word) => wordItem(word, Kind.Keyword));

export function entityItem(entity: Entity): CompletionItem {
  const kind = kinds[entity.kind === "definition" ? entity.node.kind : entity.kind] ?? Kind.Struct;
  return {
    ...wordItem(entity.name.text, kind, documentationFor(entity)),
    detail: detailOf(entity),
    tags: isDeprecated(entity) ? [CompletionItemTag.Deprecated] : undefined,
  };
}

export function symbolItems(names: Names, ...wanted: Named["kind"][]): CompletionItem[] {
  return [...names.symbols.values()]
    .filter(({ kind }) => wanted.includes(kind))
    .map(entityOf)
    .map(entityItem);
}
