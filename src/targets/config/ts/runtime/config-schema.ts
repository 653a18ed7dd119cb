import type { Members } from "../../../ts/runtime/decoder.js";
import type { Check } from "../../../ts/runtime/validation.js";
import { formatKey, nearestKey, parseKey, startsWithPath, type KeyPath } from "./config-keys.js";

export type ScalarType =
  | { kind: "string" | "bool" | "float" | "float32" | "time" | "duration" | "bytes" }
  | { kind: "int"; bigint?: true; range?: [min: bigint, max: bigint] }
  | { kind: "enum"; members: Members; byName?: true };

export type SettingType = (
  | ScalarType
  | { kind: "list" | "optional"; element: SettingType }
  | { kind: "map"; intKeys?: true; element: SettingType }
  | { kind: "section"; section: SectionTable }
) & {
  /** What its converter is registered as. */
  name?: string;
};

export interface SettingRow {
  key: string;
  /** The key, unless this says otherwise. */
  property?: string;
  type: SettingType;
  default?: string;
  splitter?: string;
  dynamic?: true;
  secret?: true;
  /** Unset, it is `null`, because a missing property would stand for its default. */
  nullable?: true;
}

/** How a struct is filled. The rows come from a function, because a struct can hold itself. */
export interface SectionTable<T = never> {
  rows: () => SettingRow[];
  check?: Check<T>;
}

export interface Setting extends SettingRow {
  property: string;
  path: KeyPath;
}

/** What one loader reads. */
export interface ConfigPlan<T = never> {
  /** The name of the type in the IDL. */
  name: string;
  section: SectionTable<T>;
  envPrefix: string;
  /** The project's configs, whose secrets are masked whichever is loaded. */
  configs: SectionTable[];
  /** Where a section that is loaded alone lies. */
  key?: string;
  /** The functions of the user's that its rules call. */
  calls?: string[];
}

const settingsByTable = new WeakMap<SectionTable, Setting[]>();

export function settingsIn(table: SectionTable): Setting[] {
  if (!settingsByTable.has(table))
    settingsByTable.set(
      table,
      table.rows().map((row) => ({ property: row.key, ...row, path: parseKey(row.key) })),
    );
  return settingsByTable.get(table)!;
}

export function unwrapped(type: SettingType): SettingType {
  return type.kind === "optional" ? type.element : type;
}

export function isScalarType(type: SettingType): boolean {
  return !["list", "map", "section"].includes(unwrapped(type).kind);
}

/** What the IDL says of a key. */
export interface KeyFacts {
  isKnown: boolean;
  isSecret: boolean;
  /** A text at this key would stand for a struct that has a secret in it. */
  holdsSecret: boolean;
  default: string | undefined;
  /** The innermost element or entry on the way to it. */
  element: KeyPath;
  /** The known keys around the place where it strays. */
  neighbours: KeyPath[];
}

/** The keys of a section that lies at `base`. */
export class KeySchema {
  readonly root: SettingType;
  readonly base: KeyPath;

  constructor(section: SectionTable, base: KeyPath = []) {
    this.root = { kind: "section", section };
    this.base = base;
  }

  factsOf(path: KeyPath, wantsNeighbours = false): KeyFacts {
    const facts: KeyFacts = {
      isKnown: false,
      isSecret: false,
      holdsSecret: false,
      default: undefined,
      element: [],
      neighbours: [],
    };
    const descend = (declared: SettingType, at: number): void => {
      const type = unwrapped(declared);
      const isIndex = typeof path[at] === "number";
      if (at < path.length && type.kind === "section" && !isIndex) {
        if (wantsNeighbours) facts.neighbours.push(...keysBelow(type.section, path.slice(0, at), 3));
        for (const setting of settingsIn(type.section)) {
          if (!startsWithPath(path.slice(at), setting.path)) continue;
          facts.isSecret ||= !!setting.secret;
          const isText = setting.default || !["map", "section"].includes(unwrapped(setting.type).kind);
          if (isText && at + setting.path.length === path.length) facts.default ??= setting.default;
          descend(setting.type, at + setting.path.length);
        }
      } else if (at < path.length && "element" in type && !isScalarType(type.element)) {
        facts.element = path.slice(0, at + 1);
        descend(type.element, at + 1);
      } else {
        facts.isKnown = true;
        facts.holdsSecret ||= holdsSecret(type, new Set());
      }
    };
    if (startsWithPath(path, this.base)) descend(this.root, this.base.length);
    return facts;
  }

  /** The known key that an unknown one is likely meant as. */
  suggestionFor(path: KeyPath): string | undefined {
    return nearestKey(formatKey(path), this.factsOf(path, true).neighbours.map(formatKey));
  }
}

function holdsSecret(type: SettingType, seen: Set<SectionTable>): boolean {
  if ("element" in type) return holdsSecret(type.element, seen);
  if (type.kind !== "section" || seen.has(type.section)) return false;
  seen.add(type.section);
  return settingsIn(type.section).some((setting) => setting.secret ?? holdsSecret(setting.type, seen));
}

function keysBelow(table: SectionTable, base: KeyPath, depth: number): KeyPath[] {
  return settingsIn(table).flatMap((setting) => {
    const [type, path] = [unwrapped(setting.type), [...base, ...setting.path]];
    return type.kind === "section" && depth ? [path, ...keysBelow(type.section, path, depth - 1)] : [path];
  });
}
