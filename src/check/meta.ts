import { findNodeAtLocation, parseTree, printParseErrorCode, type ParseError } from "jsonc-parser";
import { code } from "../diagnostics/catalogue/entry.js";
import type { Reporter } from "../diagnostics/reporter.js";
import { suggest } from "../diagnostics/suggest.js";
import { notUtf8, undecodablePattern } from "../syntax/decode.js";
import { lookAlikes } from "../common/look-alikes.js";
import type { SourceFile, Span } from "../common/source-file.js";

const keys = ["name", "version", "description", "dialect"] as const;
const maxDepth = 500;

export type Meta = Partial<Record<(typeof keys)[number], { text: string; span: Span }>>;

/** Reads meta.json. Comments and trailing commas are allowed, and other keys are other tools' business. */
export function readMeta(file: SourceFile, reporter: Reporter): Meta {
  const spanOf = ({ offset, length }: { offset: number; length: number }): Span => ({
    file,
    start: offset,
    end: offset + length,
  });
  const invalid = (at: { offset: number; length: number }, cause: string): Meta =>
    reporter.report("invalid-meta", spanOf(at), cause) ?? {};
  const start = { offset: 0, length: 1 };
  // The parser recurses.
  if (file.text.split(/[[{]/).length > maxDepth)
    return invalid(start, `meta.json has more than ${maxDepth} objects and arrays`);

  const errors: ParseError[] = [];
  const root = parseTree(file.text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [error] = errors;
  if (error) {
    const character = file.text[error.offset] ?? "";
    if (Object.hasOwn(lookAlikes, character))
      return reporter.report("look-alike", spanOf(error), character, lookAlikes[character]!) ?? {};
    const cause = printParseErrorCode(error.error).replace(/\B[A-Z]/g, " $&");
    return invalid(error, `meta.json is not valid JSON: ${cause.toLowerCase()}`);
  }
  if (!root) return {};
  if (root.type !== "object") return invalid(start, "meta.json must hold an object");

  const meta: Meta = {};
  for (const key of keys) {
    const node = findNodeAtLocation(root, [key]);
    if (!node || node.type === "null") continue;
    const text =
      node.type === "string" ? String(node.value).trim() : file.text.slice(node.offset, node.offset + node.length);
    if (node.type !== "string" && (node.type !== "number" || key === "name"))
      invalid(node, `${code(key)} must be a string`);
    else if (undecodablePattern.test(text)) reporter.report("invalid-encoding", spanOf(node), notUtf8);
    else meta[key] = { text, span: spanOf(node) };
  }
  for (const { children: [key] = [] } of root.children ?? []) {
    const near = suggest(
      String(key?.value).trim(),
      keys.filter((known) => !findNodeAtLocation(root, [known])),
    );
    if (key && near)
      reporter.report(
        "ignored-meta",
        spanOf(key),
        `the key ${code(String(key.value))} is ignored`,
        `did you mean ${code(near.name)}?`,
      );
  }
  return meta;
}
