import type { Span } from "../../common/source-file.js";
import type { BreakingCode, Change } from "../../diagnostics/catalogue/breaking.js";
import { code } from "../../diagnostics/catalogue/entry.js";

/** The way in which values travel between two versions. */
export interface Flow {
  writerIs: "old" | "new";
  /** As a message calls them. */
  writer: string;
  reader: string;
  /** The reader runs rules, and refuses a member that it does not know. */
  isStrict: boolean;
  /** The writer is generated code. Any other may leave out all that its version does not require. */
  isGenerated: boolean;
}

export const requests: Flow = {
  writerIs: "old",
  writer: "an old client",
  reader: "the server",
  isStrict: true,
  isGenerated: false,
};

export const responses: Flow = {
  writerIs: "new",
  writer: "the server",
  reader: "an old client",
  isStrict: false,
  isGenerated: true,
};

/** One thing, as the writer and the reader have it. */
export interface Both<T> {
  writer: T;
  reader: T;
}

export function byAge<T>({ writerIs }: Flow, { writer, reader }: Both<T>): { old: T; now: T } {
  return writerIs === "old" ? { old: writer, now: reader } : { old: reader, now: writer };
}

export function mapBoth<T, U>({ writer, reader }: Both<T>, change: (each: T) => U): Both<U> {
  return { writer: change(writer), reader: change(reader) };
}

/** A field, a type or an rpc, at which a finding can stand. */
export interface Site {
  name: string;
  span: Span;
}

export interface Finding extends Change {
  code: BreakingCode;
  span: Span;
  /** Its cause is only in the old version, and `span` is one of the places that held it. */
  isGone?: boolean;
}

/** Where a finding about both versions of one thing stands. */
export function between(flow: Flow, sites: Both<Site>): Pick<Finding, "span" | "old"> {
  const { old, now } = byAge(flow, sites);
  return { span: now.span, old: old.span };
}

/** Where a finding about what only one side has stands. If that is the old side, it is at what held it. */
export function oneSided(
  flow: Flow,
  side: keyof Both<Site>,
  site: Site,
  owners: Both<Site>,
): Pick<Finding, "span" | "old" | "isGone"> {
  const isOld = (side === "writer") === (flow.writerIs === "old");
  return isOld ? { span: byAge(flow, owners).now.span, old: site.span, isGone: true } : { span: site.span };
}

export function renamed(noun: string, { old, now }: { old: Site; now: Site }): Finding {
  return {
    code: "source-only",
    span: now.span,
    old: old.span,
    change: `the ${noun} ${code(old.name)} is now called ${code(now.name)}`,
    effect: "the rename leaves the wire alone",
  };
}
