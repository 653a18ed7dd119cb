import type { Reporter } from "../diagnostics/reporter.js";
import { unescapeString } from "../common/escapes.js";
import type { Span } from "../common/source-file.js";
import type { StringLiteral } from "./ast.js";
import { notUtf8, undecodablePattern } from "./decode.js";

/** A leading zero does not make it octal. */
export function integerValue(image: string): bigint {
  const magnitude = BigInt(image.replace(/^[+-]/, ""));
  return image.startsWith("-") ? -magnitude : magnitude;
}

export function stringLiteral(image: string, span: Span, reporter: Reporter): StringLiteral {
  const inner = image.slice(1, -1);
  const part = (start: number, end: number): Span => ({
    ...span,
    start: span.start + 1 + start,
    end: span.start + 1 + end,
  });
  const { value, offsets, fault } = unescapeString(inner);
  const garbled = inner.search(undecodablePattern);
  if (garbled >= 0) reporter.report("invalid-encoding", part(garbled, garbled + 1), notUtf8);
  else if (fault) reporter.report("invalid-escape", part(fault.start, fault.end), inner.slice(fault.start, fault.end));
  return { kind: "string", value, offsets, broken: garbled >= 0 || !!fault || !image.startsWith('"'), span };
}
