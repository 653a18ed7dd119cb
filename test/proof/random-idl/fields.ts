import { messageOf, ruleOn } from "./rules.js";
import { awkwardString, awkwardText, inParentheses, quote, remarks } from "./texts.js";
import { goTypeOf, isScalar, leafOf, optionalOf, textOf, valueOf } from "./types.js";
import type { Field, Type, World } from "./world.js";

/** The annotations that fields, members of oneofs and named types share, and the type that they leave. */
export function annotateType(world: World, declared: Type, mayReplace = true): [annotations: string[], type: Type] {
  const { dice } = world;
  const annotations = remarks(dice);
  let type = declared;
  if (dice.tries(0.15, mayReplace && !type.isNarrow && !leafOf(type).isNarrow && leafOf(type).kind !== "opaque")) {
    const [goType, result] = goTypeOf(world, type);
    annotations.push(`go.type=${quote(goType)}`);
    type = result;
  }
  const leaf = leafOf(type);
  if (dice.tries(0.4, leaf.kind === "enum" && !leaf.isForeign)) annotations.push("enum_as_string");
  if (dice.tries(0.25, leaf.kind === "int")) annotations.push(`ts.type="${dice.word("bigint bigint number")}"`);
  if (dice.chance(0.06)) annotations.push("secret");
  const rules = [
    ...(dice.chance(0.3) ? [ruleOn(world, type)] : []),
    ...(dice.tries(0.3, type.element) ? [ruleOn(world, type.element ?? type, "validate_each")] : []),
  ];
  if (rules.length) return [[...annotations, ...rules, ...messageOf(world)], { ...type, isNarrow: true }];
  return [annotations, type];
}

/** A name for the wire that no other field of the struct has. */
export function wireName(world: World, taken: Set<string>): string {
  const { dice } = world;
  if (dice.chance(0.6)) return world.names.fresh(taken);
  const name = awkwardText(dice, 2).replaceAll(",", "");
  if (!name || name === "-" || taken.has(name)) return wireName(world, taken);
  taken.add(name);
  return name;
}

/** Collects the fields of a struct. */
export class Fields {
  readonly lines: string[] = [];
  readonly fields: Field[] = [];
  readonly taken = new Set<string>();

  constructor(private readonly world: World) {}

  embed(struct: Type | undefined): void {
    if (!struct?.taken || ([...struct.taken].some((key) => this.taken.has(key)) && !this.world.dice.slips())) return;
    this.lines.push(struct.text);
    this.fields.push(...struct.fields);
    for (const key of struct.taken) this.taken.add(key);
  }

  /** Adds a field just as it is given. */
  addBare(modifier: string, type: Type, annotations: string[], name = this.world.names.fresh(this.taken)): Field {
    this.lines.push(`${modifier}${type.text} ${name}${inParentheses(this.world.dice, annotations)}`);
    this.fields.push({ name, type, place: "bare", isNeeded: !!modifier });
    return this.fields.at(-1);
  }

  /** `place` is an annotation such as `query`, and `more` are further ones. */
  add(declared: Type, place?: string, more: string[] = []): Field {
    const { world, taken } = this;
    const { dice } = world;
    const name = world.names.fresh(taken);
    const modifier = dice.tries(0.2, !declared.optional) ? "required " : dice.chance(0.1) ? "optional " : "";
    const isNullable = modifier === "optional " || (world.dialect === 2 && !modifier);
    const [annotations, type] = annotateType(
      world,
      isNullable ? optionalOf(declared) : declared,
      !place || (isScalar(declared) && dice.chance(0.3) && place === "query"),
    );
    const isPlainScalar = isScalar(type) && !type.isNarrow;

    const value = dice.tries(0.3, isPlainScalar) ? valueOf(world, type) : undefined;
    const text = !value && dice.tries(0.08, isPlainScalar && type.kind !== "enum") ? textOf(world, type) : undefined;
    if (text) annotations.push(`compat_default=${quote(text)}`);
    if (dice.tries(0.08, isPlainScalar && type.kind !== "enum"))
      annotations.push(`example=${type.kind === "string" ? awkwardString(dice) : quote(textOf(world, type) ?? "[]")}`);

    const isHidden = dice.chance(0.04);
    const leaf = leafOf(type);
    if (isHidden) annotations.push('json="-"');
    else if (dice.chance(0.3)) {
      const options = [
        dice.chance(0.6) && (!place || place === "query") ? wireName(world, taken) : "",
        ...(dice.chance(0.5) ? [dice.word("omitempty omitzero non-omitempty")] : []),
        ...(dice.tries(0.4, /^(int|float|bool)$/.test(leaf.kind) && !leaf.isForeign) ? ["string"] : []),
      ];
      annotations.push(`json=${quote(options.join(","))}`);
    }
    if (dice.chance(0.06)) annotations.push(`form=${quote(dice.chance(0.2) ? "-" : wireName(world, taken))}`);
    if (dice.tries(0.15, type.optional && !value && !text && !place && !isHidden)) annotations.push("tristate");

    const all = inParentheses(dice, [...more, ...annotations]);
    this.lines.push(`${modifier}${declared.text} ${name}${value ? ` = ${value}` : ""}${all}`);
    this.fields.push({
      name,
      type,
      place: isHidden ? "hidden" : place,
      isNeeded: modifier === "required " || type.kind === "oneof" || type.kind === "opaque",
    });
    return this.fields.at(-1);
  }

  typeNamed(name: string): Type {
    return { text: name, kind: "struct", fields: this.fields, taken: this.taken };
  }

  /** Defines the struct, perhaps with a rule. */
  define(name: string, annotations: string[] = [], keyword = "type", parameters = ""): Type {
    const { world } = this;
    const type = this.typeNamed(name);
    const rule = world.dice.chance(0.25) && !parameters ? [ruleOn(world, type), ...messageOf(world)] : [];
    const all = inParentheses(world.dice, [...annotations, ...rule, ...remarks(world.dice)]);
    world.define(`${keyword} ${name}${parameters}${all}`, this.lines);
    return type;
  }
}
