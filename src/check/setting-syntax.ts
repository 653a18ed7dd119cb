import { isIdentifier } from "../common/casing.js";
import { code } from "../diagnostics/catalogue/entry.js";
import type { Reporter } from "../diagnostics/reporter.js";
import type { Excerpt } from "../rules/source.js";

export interface WrittenValue {
  key: string;
  default?: Excerpt;
  splitter?: Excerpt;
}

const keyPattern = /^[\w-]+(\.[\w-]+)*$/;
/** Inside a default, a name may also pick an element. */
const referencePattern = /^[\w-]+(\.[\w-]+|\[\d+\])*$/;
const form = 'write value="${server.port}" or value="${server.port:=8080}"';

/** Reads `${key:=default}>>Splitter`. */
export function parseValue({ text, spanAt }: Excerpt, reporter: Reporter): WrittenValue | undefined {
  const fail = (start: number, end: number, cause: string, hint = form): undefined =>
    reporter.report("invalid-setting", spanAt(start, end), cause, hint);
  const part = (start: number, end: number): Excerpt => ({
    text: text.slice(start, end),
    spanAt: (from, to) => spanAt(start + from, start + to),
  });
  if (!text.startsWith("${")) return fail(0, text.length, "a value is a key between `${` and `}`");

  const open: number[] = [];
  let value: WrittenValue | undefined;
  let end = 0;
  for (const { 0: mark, index } of text.matchAll(/\${0,2}\{|\}/g)) {
    if (mark !== "}") open.push(mark === "${" ? index : -1);
    const start = mark === "}" ? open.pop()! : -1;
    if (start < 0) continue;
    const [head, name] = /^([^:]*)(?::=?)?/.exec(text.slice(start + 2, index)) as unknown as [string, string];
    if (!(start ? referencePattern : keyPattern).test(name)) {
      const cause = name ? `${code(name)} cannot be a key` : "the key is missing";
      return fail(
        start + 2,
        start + 2 + name.length,
        cause,
        "a key is words of letters, digits, `_` and `-`, with `.` between them",
      );
    }
    if (start) continue;
    value = { key: name, default: head === name ? undefined : part(2 + head.length, index) };
    end = index + 1;
    break;
  }
  if (!value) return reporter.report("unclosed", spanAt(0, 2), "`${`", "}");
  if (end === text.length) return value;
  const splitter = /^\s*>>\s*(.*)$/.exec(text.slice(end))?.[1];
  if (splitter && isIdentifier(splitter))
    return { ...value, splitter: part(text.length - splitter.length, text.length) };
  return fail(
    end,
    text.length,
    "only a splitter can follow the key",
    'write value="${area}>>Points"; join texts in the default, as in "${url:=http://${host}}"',
  );
}
