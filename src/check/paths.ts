import { code } from "../diagnostics/catalogue/entry.js";
import type { Reporter } from "../diagnostics/reporter.js";
import type { Segment } from "../model/service.js";
import type { Excerpt } from "../rules/source.js";
import { limits } from "../common/limits.js";
import type { Span } from "../common/source-file.js";

export interface WrittenSegment extends Segment {
  span: Span;
}

const plainWord = /^[\w-]+$/;
const parameterPattern = /^\{([A-Za-z_][\w-]*)(\.\.\.)?\}$|^:([A-Za-z_][\w-]*)(\*)?$/;

export function parsePath({ text, spanAt }: Excerpt, reporter: Reporter): WrittenSegment[] | undefined {
  const whole = spanAt(0, text.length);
  if (!text.startsWith("/"))
    return reporter.report("invalid-path", whole, "a path starts with `/`", `write ${code(`/${text}`)}`);
  const parts = text.slice(1).split("/");
  if (parts.length > limits.pathSegments) {
    return reporter.report("limit-exceeded", whole, "this path has too many segments", limits.pathSegments);
  }

  const segments: WrittenSegment[] = [];
  let start = 1;
  for (const [index, part] of parts.entries()) {
    const span = spanAt(start, start + part.length);
    const segment = parseSegment(part, index === parts.length - 1);
    if ("cause" in segment) return reporter.report("invalid-path", span, segment.cause, segment.hint);
    const twin =
      segment.kind !== "literal" && segments.find((other) => other.kind !== "literal" && other.text === segment.text);
    if (twin) return reporter.report("duplicate-name", span, "path parameter", segment.text, twin.span);
    segments.push({ span, kind: segment.kind, text: segment.text });
    start += part.length + 1;
  }
  return segments;
}

function parseSegment(part: string, isLast: boolean): Segment | { cause: string; hint?: string } {
  if (plainWord.test(part)) return { kind: "literal", text: part };
  const match = parameterPattern.exec(part);
  if (match) {
    const kind = (match[2] ?? match[4]) ? "rest" : "parameter";
    if (kind === "rest" && !isLast) return { cause: `${code(part)} takes the rest of the path, so it must come last` };
    return { kind, text: (match[1] ?? match[3])! };
  }
  // The original hands its paths to Go's ServeMux, where this marks an exact trailing slash.
  if (part === "{$}" && isLast) return { kind: "literal", text: "" };
  if (/[?#]/.test(part))
    return { cause: "a path has no `?` or `#`", hint: 'bind a field to the query: string q (query="q")' };
  if (/[{}]|^:/.test(part)) {
    return {
      cause: `${code(part)} is not a parameter`,
      hint: "a parameter is a whole segment: {id}, :id, {rest...} or :rest*",
    };
  }
  if (/[\s\p{Cc}]/u.test(part))
    return { cause: "a path has no spaces or control characters", hint: "a space is written %20" };
  let text: string;
  try {
    text = decodeURIComponent(part);
  } catch {
    return { cause: `${code(part)} has a bad escape`, hint: "a percent sign is written %25" };
  }
  if (text === "." || text === ".." || text.includes("/") || (!text && !isLast)) {
    return {
      cause: `a path cannot have ${text ? `the segment ${code(part)}` : "an empty segment"}: clients and proxies rewrite it`,
    };
  }
  return { kind: "literal", text };
}

export function formatPath(segments: Segment[]): string {
  const format = ({ kind, text }: Segment): string =>
    kind === "literal"
      ? plainWord.test(text)
        ? text
        : encodeURI(text).replace(/[?#]|^:/g, encodeURIComponent)
      : `{${text}${kind === "rest" ? "..." : ""}}`;
  return `/${segments.map(format).join("/")}`;
}
