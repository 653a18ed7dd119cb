import { SymbolKind, SymbolTag, type DocumentSymbol, type SymbolInformation } from "vscode-languageserver";
import { sourceOf, type Document } from "../../syntax/ast.js";
import { rangeOf } from "./buffers.js";
import { isDeprecated } from "./hover.js";
import { annotationText, entityOf, isNamed, type Entity, type Named } from "./names.js";
import type { Workspace } from "./workspace.js";

const kinds: Record<Named["kind"] | Exclude<Entity["kind"], "definition">, SymbolKind> = {
  service: SymbolKind.Module,
  const: SymbolKind.Constant,
  enum: SymbolKind.Enum,
  struct: SymbolKind.Struct,
  named: SymbolKind.Class,
  oneof: SymbolKind.Interface,
  rpc: SymbolKind.Method,
  event: SymbolKind.Event,
  cron: SymbolKind.Function,
  config: SymbolKind.Struct,
  field: SymbolKind.Field,
  member: SymbolKind.EnumMember,
  parameter: SymbolKind.TypeParameter,
};

const kindOf = (entity: Entity): SymbolKind => kinds[entity.kind === "definition" ? entity.node.kind : entity.kind];

/** A few words beside a name in a list. */
export function detailOf(entity: Entity): string | undefined {
  if (entity.kind === "parameter") return undefined;
  const { node } = entity;
  if ("value" in node) return `= ${sourceOf(node.value.span)}`;
  if ("type" in node) return sourceOf(node.type.span);
  if (node.kind !== "rpc") return node.kind === "enum" && node.extends ? "enum extends" : node.kind;
  return (
    annotationText(node, "route") ?? ["method", "path"].flatMap((name) => annotationText(node, name) ?? []).join(" ")
  );
}

function childrenOf(owner: Named): Entity[] {
  if (owner.kind === "enum") return owner.members.map((node) => ({ kind: "member", name: node.name, node, owner }));
  const fields = "fields" in owner ? owner.fields : [];
  return fields.map((node) => ({ kind: "field", name: node.name ?? node.type.name, node, owner }));
}

export function documentSymbols({ definitions }: Document): DocumentSymbol[] {
  const symbolOf = (entity: Entity): DocumentSymbol => ({
    name: entity.name.text,
    detail: detailOf(entity),
    kind: kindOf(entity),
    tags: isDeprecated(entity) ? [SymbolTag.Deprecated] : undefined,
    range: rangeOf(("node" in entity ? entity.node : entity.name).span),
    selectionRange: rangeOf(entity.name.span),
    children: entity.kind === "definition" ? childrenOf(entity.node).map(symbolOf) : undefined,
  });
  return definitions.filter(isNamed).map(entityOf).map(symbolOf);
}

const maxSymbols = 1000;

/** Those whose names have the letters of the query in order, the shortest first. */
export function workspaceSymbols({ snapshot, buffers }: Workspace, query: string): SymbolInformation[] {
  const letters = query.toLowerCase().replace(/\s/g, "");
  const matches = ({ name }: Entity): boolean =>
    [...name.text.toLowerCase()].reduce((at, letter) => at + Number(letters[at] === letter), 0) === letters.length;
  const entities = snapshot.units
    .flatMap(({ names }) => names.definitions)
    .flatMap((definition) => [entityOf(definition), ...childrenOf(definition)])
    .filter((entity) => (entity.kind !== "field" || entity.node.name) && matches(entity));
  return [...new Map(entities.map((entity) => [buffers.keyOf(entity.name.span), entity])).values()]
    .sort((a, b) => a.name.text.length - b.name.text.length)
    .slice(0, maxSymbols)
    .map((entity) => ({
      name: entity.name.text,
      kind: kindOf(entity),
      location: buffers.locationOf(entity.name.span),
      containerName: "owner" in entity ? entity.owner.name.text : undefined,
    }));
}
