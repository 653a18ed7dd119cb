import { code } from "../diagnostics/catalogue/entry.js";
import type { Service } from "../model/service.js";
import type * as ast from "../syntax/ast.js";
import { isIdentifier, pascalCase } from "../common/casing.js";
import type { SourceFile, Span } from "../common/source-file.js";
import { listOf, namedBy, readAnnotations } from "./annotations.js";
import type { Context } from "./context.js";
import { readMeta, type Meta } from "./meta.js";

export function checkService(context: Context, definitions: ast.Definition[], metaFiles: SourceFile[]): Service {
  const { reporter } = context;
  const [block, ...repeats] = definitions.filter((definition) => definition.kind === "service");
  for (const { name } of repeats) reporter.report("duplicate-name", name.span, "keyword", "service", block!.name.span);
  const annotations = block && readAnnotations(context, block.annotations, "service");

  const [meta = {}, ...others] = metaFiles.map((file) => readMeta(file, reporter));
  for (const { name } of block ? [] : others) {
    if (!name || name.text === meta.name?.text) continue;
    const cause = `this name is ignored: the service is described by ${metaFiles[0]!.path}`;
    reporter.report("ignored-meta", name.span, cause, "reach shared files with `import`, or add a `service` block");
  }

  checkDialect(context, definitions, annotations?.get("dialect") ?? meta.dialect);
  const name = block?.name.text ?? nameFrom(context, meta);
  return {
    name,
    title: annotations?.get("title")?.text ?? block?.name.text ?? (meta.name?.text || name),
    version: annotations?.get("version")?.text ?? meta.version?.text ?? "",
    doc: (block && namedBy(block.name, block, annotations).doc) || (meta.description?.text ?? ""),
    tags: listOf(annotations?.get("tags")),
  };
}

function nameFrom({ reporter }: Context, { name }: Meta): string {
  if (!name?.text) return "API";
  if (isIdentifier(name.text)) return name.text;
  const words = name.text.normalize("NFKD").replace(/\p{M}/gu, "");
  if (/[A-Za-z0-9]/.test(words)) return pascalCase(words);
  const cause = `${code(name.text)} has no ASCII letters, so generated code calls the service \`API\``;
  return reporter.report("ignored-meta", name.span, cause, "name it in a `service` block") ?? "API";
}

function checkDialect(
  { reporter }: Context,
  definitions: ast.Definition[],
  pinned: { text: string; span: Span } | undefined,
): void {
  if (pinned) {
    if (pinned.text === "2") reporter.report("unsupported", pinned.span, "dialect 2");
    else if (pinned.text !== "1") reporter.report("invalid-annotation", pinned.span, "dialect", "is 1 or 2");
    return;
  }
  const rpcs = definitions.filter((definition) => definition.kind === "rpc");
  const marks = rpcs.map(({ annotations }) => annotations.find(({ name }) => name.text === "connTimeout"));
  if (marks[0] && marks.every(Boolean) && !definitions.flatMap(typeRefsOf).some(hasOptional)) {
    const feature =
      'dialect 2, which `connTimeout` on every rpc implies (if it is not meant, put "dialect": 1 in meta.json)';
    reporter.report("unsupported", marks[0].span, feature);
  }
}

function typeRefsOf(definition: ast.Definition): ast.TypeRef[] {
  if (definition.kind === "rpc") return [definition.request, definition.response].filter((ref) => ref !== undefined);
  if ("fields" in definition) return definition.fields.map((field) => field.type);
  return "type" in definition ? [definition.type] : [];
}

function hasOptional(ref: ast.TypeRef): boolean {
  return ref.optional || ref.arguments.some(hasOptional);
}
