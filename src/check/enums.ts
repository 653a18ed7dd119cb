import type { Enum, EnumMember } from "../model/declarations.js";
import { fitsWidth, rangeOf } from "../model/types.js";
import * as ast from "../syntax/ast.js";
import { namedBy, readAnnotations } from "./annotations.js";
import type { Context } from "./context.js";
import { constrain, ruleSourcesOf } from "./type-annotations.js";
import { lookUpEnum } from "./values.js";

export function checkEnums(context: Context, definitions: ast.Enum[]): void {
  const bodies = new Map<Enum, ast.Enum[]>();
  for (const definition of definitions.filter((each) => !each.extends)) {
    const declaration: Enum = { kind: "enum", ...namedBy(definition.name, definition), members: [] };
    context.enums.set(definition, declaration);
    bodies.set(declaration, [definition]);
  }
  for (const extension of definitions.filter((each) => each.extends)) {
    const base = lookUpEnum(context, extension.name);
    if (base) bodies.get(base)!.push(extension);
    for (const { name } of extension.annotations) {
      context.reporter.report("ignored-annotation", name.span, name.text, "an extension only adds members");
    }
  }
  // An annotation can name a const, whose value can be any enum's member, so members come first.
  const members = [...bodies].flatMap(([declaration, parts]) => addMembers(context, declaration, parts));
  for (const [member, written] of members) {
    if (written.annotations.length) {
      const annotations = readAnnotations(context, written.annotations, "enum member");
      Object.assign(member, namedBy(written.name, written, annotations), { errmsg: annotations.get("errmsg")?.text });
    }
  }
  for (const [definition, declaration] of context.enums) {
    const annotations = readAnnotations(context, definition.annotations, "enum");
    Object.assign(declaration, namedBy(definition.name, definition, annotations));
    const rules = ruleSourcesOf(context, annotations, "validate");
    context.types.set(definition, constrain(context, { kind: "enum", declaration, byName: false }, rules));
  }
}

function addMembers(context: Context, declaration: Enum, parts: ast.Enum[]): [EnumMember, ast.EnumMember][] {
  const { reporter } = context;
  const byName = new Map<string, EnumMember>();
  const byValue = new Map<number, EnumMember>();
  if (parts.some((part) => part.damaged)) context.damaged.add(declaration);
  return parts
    .flatMap((part) => part.members)
    .map((written) => {
      const {
        name,
        value: { value, span },
      } = written;
      const member = { value: Number(value), ...namedBy(name, written) };
      const [sameName, sameValue] = [byName.get(member.name), byValue.get(member.value)];
      if (sameName) reporter.report("duplicate-name", name.span, "member name", name.text, sameName.span);
      else if (!fitsWidth(value, "int32"))
        reporter.report("out-of-range", span, ast.sourceOf(span), "an enum's int32", rangeOf("int32"));
      else if (sameValue) reporter.report("duplicate-value", span, member.value, sameValue.name, sameValue.span);
      byName.set(member.name, sameName ?? member);
      byValue.set(member.value, sameValue ?? member);
      declaration.members.push(member);
      return [member, written];
    });
}
