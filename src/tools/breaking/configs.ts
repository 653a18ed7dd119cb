import { code } from "../../diagnostics/catalogue/entry.js";
import { referencesIn, settingsOf, type KeyedSetting } from "../../model/config.js";
import { rulesOf } from "../../model/constraints.js";
import type { Field, Struct } from "../../model/declarations.js";
import type { Rule } from "../../model/rules.js";
import type { Model } from "../../model/service.js";
import { describeType, withoutOptional, type Type } from "../../model/types.js";
import type { Findings } from "./findings.js";
import type { Finding, Site } from "./flow.js";
import { follows } from "./implication.js";
import { scalarFault } from "./scalars.js";

/** What can go wrong when a new version starts with the settings of an old deployment. */
export function compareConfigs(oldModel: Model, newModel: Model, findings: Findings): void {
  const names = new Set(newModel.configs.map(({ struct }) => struct.name));
  const renamed = oldModel.configs.filter(({ struct }) => !names.has(struct.name));
  for (const { struct, envPrefix } of newModel.configs) {
    const old = oldModel.configs.find((each) => each.struct.name === struct.name) ?? renamed.shift();
    const keys = new Set(Array.from(settingsOf(struct), ({ key }) => key));
    const comparison = new Comparison(findings, (key) => keys.has(key));
    if (old && old.envPrefix !== envPrefix) {
      const change = `the prefix of variables was "${old.envPrefix}", and is "${envPrefix}"`;
      comparison.report("breaking-setting", old.struct, struct, change, "a deployment's variables are ignored");
    }
    comparison.structs(old?.struct ?? { ...struct, fields: [] }, struct, "");
  }
}

const mayNotStart = "a deployment may no longer start";
const pathOf = ({ sections, field }: KeyedSetting): string => [...sections, field].map(({ name }) => name).join(".");
const isAlike = (a: Field, b: Field): boolean => a.name === b.name && describeType(a.type) === describeType(b.type);

class Comparison {
  readonly #seen = new Map<Struct, Set<Struct>>();

  constructor(
    private readonly findings: Findings,
    private readonly isDeclared: (key: string) => boolean,
  ) {}

  report(kind: Finding["code"], old: Site | undefined, now: Site, change: string, effect: string): void {
    this.findings.add({ code: kind, span: now.span, old: old?.span, change, effect });
  }

  /** `prefix` is empty, or ends in a dot. */
  structs(oldStruct: Struct, newStruct: Struct, prefix: string): void {
    const seen = this.#seen.get(oldStruct) ?? new Set();
    if (seen.has(newStruct)) return;
    this.#seen.set(oldStruct, seen.add(newStruct));

    const [olds, news] = [[...settingsOf(oldStruct)], [...settingsOf(newStruct)]];
    const oldByKey = new Map(olds.map((setting) => [setting.key, setting]));
    const newKeys = new Set(news.map(({ key }) => key));
    const gone = new Map(olds.filter(({ key }) => !newKeys.has(key)).map((setting) => [pathOf(setting), setting]));
    for (const now of news) {
      const [old, key] = [oldByKey.get(now.key), code(prefix + now.key)];
      const moved = old ?? gone.get(pathOf(now)) ?? [...gone.values()].find(({ field }) => isAlike(field, now.field));
      if (old) this.#settings(old, now, prefix + now.key);
      else if (moved && gone.delete(pathOf(moved))) {
        const change = `the key ${code(prefix + moved.key)} is now ${key}`;
        this.report("breaking-setting", moved.field, now.field, change, "a deployment's value is ignored");
      } else if (isNeededBy(olds, now))
        this.report(
          "breaking-setting",
          undefined,
          now.field,
          `${key} is new, and has no default`,
          "a deployment lacks it",
        );
      else this.#newDefault(now.field, key);
    }
    for (const { key, field } of gone.values())
      this.report(
        "changed-setting",
        field,
        newStruct,
        `${code(prefix + key)} is gone`,
        "a deployment's value is ignored",
      );
    this.#rules(oldStruct, newStruct, oldStruct.rules, newStruct.rules, newStruct.name);
  }

  #newDefault(field: Field, key: string): void {
    const needed = referencesIn(field.setting!.default ?? "").find(
      ({ name, hasDefault }) => !hasDefault && !this.isDeclared(name),
    );
    if (!needed) return;
    const change = `${key} is new, and its default needs ${code(needed.name)}`;
    this.report("changed-setting", undefined, field, change, "a deployment may lack both");
  }

  #settings(old: KeyedSetting, now: KeyedSetting, key: string): void {
    const report = (kind: Finding["code"], change: string, effect: string): void =>
      this.report(kind, old.field, now.field, `${code(key)} ${change}`, effect);
    const [before, after] = [old.field.setting!, now.field.setting!];
    if ((mustBeSet(now.field) && !mustBeSet(old.field)) || (now.isNeeded && !old.isNeeded))
      report("breaking-setting", "must now be set", "a deployment may lack it");
    else if (before.default !== after.default && !mustBeSet(old.field))
      report("changed-setting", "has another default", "a deployment that does not set it gets another value");
    if (before.splitter !== after.splitter)
      report("changed-setting", "has another splitter", "its text may be cut otherwise");
    if (old.dynamic && !now.dynamic) report("changed-setting", "is no longer dynamic", "a change needs a restart");
    this.#types(old.field, now.field, old.field.type, now.field.type, key);

    const [was, is] = [old, now].map(({ sections }) => sections.map(({ type }) => withoutOptional(type)));
    for (const [depth, section] of is!.entries()) {
      const earlier = was![depth];
      if (section.kind !== "struct" || earlier?.kind !== "struct") continue;
      const [a, b] = [earlier.declaration, section.declaration];
      this.#rules(a, b, a.rules, b.rules, b.name);
    }
  }

  #types(old: Field, now: Field, oldType: Type, newType: Type, key: string): void {
    const [writer, reader] = [textual(oldType), textual(newType)];
    const refuse = (change: string): void =>
      this.report("breaking-setting", old, now, `${code(key)} ${change}`, mayNotStart);
    const isScalar = (type: Type): boolean => !("element" in type) && type.kind !== "struct";
    const hasSameKeys =
      writer.kind === "map" && reader.kind === "map" && (reader.key === "string" || writer.key === "int");
    if (writer.kind === "struct" && reader.kind === "struct")
      this.structs(writer.declaration, reader.declaration, `${key}.`);
    else if (hasSameKeys || (writer.kind === "list" && reader.kind === "list"))
      this.#types(old, now, writer.element, reader.element, `${key}[]`);
    // A single value is a list of one, unless it can hold a comma.
    else if (reader.kind === "list" && isScalar(writer) && writer.kind !== "string")
      this.#types(old, now, oldType, reader.element, key);
    else if (writer.kind === "enum" && reader.kind === "enum") {
      const kept = new Set(reader.declaration.members.map(({ name }) => name.toLowerCase()));
      const lost = writer.declaration.members.filter(({ name }) => !kept.has(name.toLowerCase()));
      if (lost.length) refuse(`can no longer be ${lost.map(({ name }) => code(name)).join(" or ")}`);
    } else if (!isScalar(writer) || !isScalar(reader) || scalarFault({ writer, reader }, "text", oldType))
      return refuse(`was ${code(describeType(writer))}, and is ${code(describeType(reader))}`);
    this.#rules(old, now, rulesOf(oldType), rulesOf(newType), key, oldType);
  }

  #rules(old: Site, now: Site, oldRules: Rule[], newRules: Rule[], name: string, type?: Type): void {
    for (const rule of newRules) {
      if (follows(rule, { rules: oldRules, type, nameOf: (field) => field.setting?.key ?? field.name })) continue;
      const change = `${code(name)} must now satisfy ${code(rule.source)}, which the old rules do not ensure`;
      this.report("breaking-setting", old, now, change, mayNotStart);
    }
  }
}

const mustBeSet = ({ setting, type }: Field): boolean => setting!.default === undefined && type.kind !== "optional";

/** A new setting of a `?` section is needed if a deployment can have that section. */
function isNeededBy(olds: KeyedSetting[], { field, sections }: KeyedSetting): boolean {
  const last = sections.findLastIndex(({ type }) => type.kind === "optional");
  const prefix = sections
    .slice(0, last + 1)
    .map(({ setting }) => `${setting!.key}.`)
    .join("");
  return mustBeSet(field) && (last < 0 || olds.some(({ key }) => key.startsWith(prefix)));
}

/** The type as configuration spells it. */
function textual(declared: Type): Type {
  const type = withoutOptional(declared);
  if (type.kind === "foreign") return textual(type.declared);
  return type.kind === "enum" ? { ...type, byName: true } : type;
}
