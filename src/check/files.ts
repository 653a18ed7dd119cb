import type { Span } from "../common/source-file.js";
import { code } from "../diagnostics/catalogue/entry.js";
import type { Field, Oneof, Struct } from "../model/declarations.js";
import { describeType, isFile, leafOf, withoutOptional, type Type } from "../model/types.js";
import { compositeOf } from "../model/walk.js";
import type { Context } from "./context.js";

const hasFiles = (type: Type): boolean => !!compositeOf(leafOf(type))?.fields.some((field) => isFile(field.type));

/** JSON cannot hold a file, so one stands only among the own fields of a request or a response. */
export function checkFileFields({ reporter }: Context, composites: (Struct | Oneof)[]): void {
  for (const composite of composites) {
    for (const { type, required, span, name } of composite.fields) {
      const leaf = leafOf(type);
      if (leaf.kind !== "file" && leaf.kind !== "struct") continue;
      const inner = withoutOptional(type);
      const isAllowed =
        inner.kind === "list" ? inner.element.kind === "file" : inner.kind === "file" && (required || inner !== type);
      if (isFile(type) && composite.kind === "struct" && composite.errorStatus) {
        reporter.report("invalid-field", span, "a declared error cannot hold a file", "remove the field");
      } else if (isFile(type) && !isAllowed) {
        reporter.report(
          "invalid-field",
          span,
          `the file ${code(name)} has no zero value to stand for its absence`,
          "a file is `required file`, `file?` or `list<file>`",
        );
      } else if (hasFiles(type)) {
        reporter.report(
          "invalid-field",
          span,
          `${code(describeType(leafOf(type)))} has a file, so it cannot be nested`,
          "embed it, so that the file is a field of the request",
        );
      }
    }
  }
}

/** A response may be one file, alone or as the `body` of a struct. */
export function checkResponseFiles(
  { reporter }: Context,
  response: Type,
  body: Field | undefined,
  streaming: boolean,
  span: Span,
): void {
  const isSound = body
    ? !isFile(body.type) || body.type.kind === "file"
    : response.kind === "file"
      ? !streaming
      : !isFile(response) && !hasFiles(response);
  const hint = "a download is the response `file`, or a `required file` field that `response_body` names";
  if (!isSound) reporter.report("invalid-binding", span, "a file cannot travel in this response", hint);
}
