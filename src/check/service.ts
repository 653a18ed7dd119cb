import { code } from "../diagnostics/catalogue/entry.js";
import type { Service } from "../model/service.js";
import type * as ast from "../syntax/ast.js";
import { isIdentifier, pascalCase } from "../common/casing.js";
import type { SourceFile, Span } from "../common/source-file.js";
import { listOf, namedBy, readAnnotations, reportInvalid, type Annotations, type Setting } from "./annotations.js";
import type { WrittenRoute } from "./bindings.js";
import type { Context } from "./context.js";
import { readMeta, type Meta } from "./meta.js";
import { formatPath, parsePath, type WrittenSegment } from "./paths.js";

export interface CheckedService {
  service: Service;
  base: WrittenSegment[];
  /** The route of the OpenAPI document. */
  docs?: WrittenRoute;
  block?: { span: Span; annotations: Annotations };
}

/** Also sets the context's dialect. A `dialect` that is given outranks the project's own. */
export function checkService(
  context: Context,
  definitions: ast.Definition[],
  metaFiles: SourceFile[],
  dialect: 1 | 2 | undefined,
): CheckedService {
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

  context.dialect = dialect ?? dialectOf(context, definitions, annotations?.get("dialect") ?? meta.dialect);
  const base = literalPath(context, annotations?.get("base_path"))?.filter(({ text }) => text) ?? [];
  const docsPath = annotations?.get("docs_path");
  const segments = literalPath(context, docsPath);
  const docs = segments && { rpc: "docs_path", method: "GET" as const, segments, span: docsPath!.span };
  const name = block?.name.text ?? nameFrom(context, meta);
  const service = {
    name,
    title: annotations?.get("title")?.text ?? block?.name.text ?? (meta.name?.text || name),
    version: annotations?.get("version")?.text ?? meta.version?.text ?? "",
    doc: (block && namedBy(block.name, block, annotations).doc) || (meta.description?.text ?? ""),
    tags: listOf(annotations?.get("tags")),
    basePath: base.length ? formatPath(base) : "",
    basePathSpan: annotations?.get("base_path")?.span,
    docsPath: segments && formatPath(segments),
    jsonInText: context.dialect === 2,
  };
  return { service, base, docs, block: block && { span: block.name.span, annotations: annotations! } };
}

function literalPath(context: Context, setting: Setting | undefined): WrittenSegment[] | undefined {
  const segments = setting?.text ? parsePath(setting, context.reporter) : undefined;
  return segments?.some(({ kind }) => kind !== "literal")
    ? reportInvalid(context, setting!, "can have no parameter")
    : segments;
}

function nameFrom({ reporter }: Context, { name }: Meta): string {
  if (!name?.text) return "API";
  if (isIdentifier(name.text)) return name.text;
  const words = name.text.normalize("NFKD").replace(/\p{M}/gu, "");
  if (/[A-Za-z0-9]/.test(words)) return pascalCase(words);
  const cause = `${code(name.text)} has no ASCII letters, so generated code calls the service \`API\``;
  return reporter.report("ignored-meta", name.span, cause, "name it in a `service` block") ?? "API";
}

function dialectOf(
  { reporter }: Context,
  definitions: ast.Definition[],
  pinned: { text: string; span: Span } | undefined,
): 1 | 2 {
  if (pinned) {
    if (pinned.text !== "1" && pinned.text !== "2")
      reporter.report("invalid-annotation", pinned.span, "dialect", "is 1 or 2");
    return pinned.text === "2" ? 2 : 1;
  }
  const rpcs = definitions.filter((definition) => definition.kind === "rpc");
  const marks = rpcs.map(({ annotations }) => annotations.find(({ name }) => name.text === "connTimeout"));
  if (!marks[0] || !marks.every(Boolean) || definitions.flatMap(typeRefsOf).some(hasOptional)) return 1;
  return reporter.report("inferred-dialect", marks[0].span) ?? 2;
}

function typeRefsOf(definition: ast.Definition): ast.TypeRef[] {
  if (definition.kind === "rpc") return [definition.request, definition.response].filter((ref) => ref !== undefined);
  if ("fields" in definition) return definition.fields.map((field) => field.type);
  return "type" in definition ? [definition.type] : [];
}

function hasOptional(ref: ast.TypeRef): boolean {
  return ref.optional || ref.arguments.some(hasOptional);
}
