import { annotateType, Fields, wireName } from "./fields.js";
import { ruleOn } from "./rules.js";
import { awkwardString, inParentheses, quote, remarks } from "./texts.js";
import { anyType, builtIn, instanceOf, listOf, optionalOf, valueOf } from "./types.js";
import type { Type, World } from "./world.js";

export function defineConst(world: World): void {
  const kind = world.dice.word("bool int float string");
  const [value, name] = [valueOf(world, builtIn(kind)), world.globalName()];
  world.define(`const ${kind} ${name} = ${value}`);
  world.consts.push({ name, kind });
}

export function defineEnum(world: World): void {
  const { dice } = world;
  const name = world.globalName();
  const taken = new Set<string>();
  const members = dice.some(1, 4, () => world.names.fresh(taken, String));
  const first = dice.pick([0, 0, 0, 1, -2, 2147483644, -2147483648]);
  const lines = members.map((member, index) => {
    const message = dice.chance(0.2) ? [`errmsg=${awkwardString(dice)}`] : [];
    return `${member} = ${first + index}${inParentheses(dice, [...message, ...remarks(dice)])}`;
  });
  const type: Type = { text: name, kind: "enum", enum: { name, members } };
  const rule = dice.chance(0.15) ? [ruleOn(world, type)] : [];
  if (dice.chance(0.2)) world.define(`enum extends ${name}`, lines.splice(-1));
  world.define(`enum ${name}${inParentheses(dice, [...rule, ...remarks(dice)])}`, lines);
  world.types.push({ ...type, isNarrow: rule.length > 0 });
  if (dice.chance(0.03)) world.define(`enum ${world.globalName()}`, []);
}

export function defineNamedType(world: World): void {
  const name = world.globalName();
  const declared = anyType(world);
  const isStruct = declared.kind === "struct" && !declared.optional;
  const [annotations, type] = isStruct ? [[], declared] : annotateType(world, declared);
  world.define(`type ${name} ${declared.text}${inParentheses(world.dice, annotations)}`);
  world.types.push({ ...type, text: name });
}

export function defineGeneric(world: World): void {
  const { dice } = world;
  const name = world.globalName();
  const parameters = dice.some(1, 2, (): Type => ({ text: world.globalName(), kind: "opaque" }));
  const list = `<${parameters.map(({ text }) => text).join(", ")}>`;
  const fields = new Fields(world);
  // A function of the author's has one signature, so no rule may hand it a parameter.
  for (const type of dice.some(1, 3, () => anyType(world, parameters))) {
    if (parameters.some(({ text }) => type.text.includes(text))) fields.addBare("", type, remarks(dice));
    else fields.add(type);
  }
  const itself = { text: name + list, kind: "struct" };
  if (dice.chance(0.3)) fields.addBare("", dice.pick([listOf, optionalOf])(itself), []);
  fields.define(name, [], "type", list);
  world.generics.push({ name, arity: parameters.length });
}

/** Some fields of any type, and perhaps those of an embedded struct. */
export function someFields(world: World, most: number): Fields {
  const { dice, types } = world;
  const fields = new Fields(world);
  if (dice.chance(0.3)) fields.embed(dice.pick(types.filter(({ taken, optional }) => taken && !optional)));
  else if (world.generics.length && dice.chance(0.05)) fields.lines.push(instanceOf(world, () => anyType(world)).text);
  dice.some(0, most, () => fields.add(anyType(world)));
  return fields;
}

export function defineStruct(world: World, name: string): void {
  const isError = world.dice.chance(0.25);
  world.types.push(someFields(world, 5).define(name, isError ? [`error=${400 + world.dice.below(200)}`] : []));
  if (isError) world.errors.push(name);
}

export function defineOneof(world: World, name: string): void {
  const { dice } = world;
  const taken = new Set(["FieldType"]);
  const type = { text: name, kind: "oneof" };
  const members = dice.some(1, 4, () => {
    const member = anyType(world, [], true);
    const [annotations] = annotateType(world, member);
    if (dice.chance(0.2)) annotations.push(`json=${quote(wireName(world, taken))}`);
    return `${member.text} ${world.names.fresh(taken)}${inParentheses(dice, annotations)}`;
  });
  if (world.types.length && dice.chance(0.4)) members.push(dice.pick(world.types).text);
  world.define(
    `oneof ${name}${inParentheses(dice, [...(dice.chance(0.15) ? [ruleOn(world, type)] : []), ...remarks(dice)])}`,
    members,
  );
  world.types.push(type);
}

/** A declaration that is there only to take a name. */
export function defineBystander(world: World): void {
  const name = world.globalName();
  world.define(world.dice.pick([`const int ${name} = 1`, `type ${name} string`, `type ${name} {}`]));
}
