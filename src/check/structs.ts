import { code } from "../diagnostics/catalogue/entry.js";
import type { Oneof, Struct } from "../model/declarations.js";
import { describeType, isFile, withoutOptional } from "../model/types.js";
import * as ast from "../syntax/ast.js";
import { namedBy, readAnnotations, statusOf } from "./annotations.js";
import { noArguments, type Context, type TypeArguments } from "./context.js";
import { FieldSet } from "./field-set.js";
import { checkField } from "./fields.js";
import { ruleSourcesOf } from "./type-annotations.js";
import { resolveType } from "./type-refs.js";

const embeddingCycle = {
  what: "a type embeds itself",
  hint: "to nest it instead, give the field a name and make it `?`",
};

/** Gives a struct its fields, with those of embedded structs flattened into it. */
export function fillStruct(context: Context, struct: Struct, reference?: ast.Name): boolean {
  if (context.embedded.has(struct)) return true;
  const { definition, arguments: scope } = context.structs.get(struct)!;
  const filled = context.withoutCycle(struct, reference ?? definition.name, embeddingCycle, () => {
    const annotations = readAnnotations(
      context,
      definition.annotations,
      "isConfig" in definition ? "config" : "struct",
    );
    const fields = new FieldSet(struct.fields, context.reporter);
    const embedded: Struct[] = [];
    let whole = !definition.damaged && !context.isOverspent;

    // `type R Reply<User>` is a struct that embeds just that one.
    const written: Pick<ast.Field, "type" | "name">[] =
      definition.kind === "named" ? [{ type: definition.type }] : definition.fields;
    for (const item of context.isOverspent ? [] : written) {
      if (item.name) {
        whole = fields.add(checkField(context, item as ast.Field, item.name, scope, "field"), item.name.span) && whole;
        continue;
      }
      const inner = embeddedStruct(context, item.type, scope);
      if (inner) embedded.push(inner);
      for (const field of inner?.fields ?? []) whole = fields.add(field, item.type.span) && whole;
      whole &&= !!inner && !context.damaged.has(inner);
    }

    ({ doc: struct.doc, deprecated: struct.deprecated } = namedBy(definition.name, definition, annotations));
    struct.errorStatus = statusOf(context, annotations.get("error"), 400, 599);
    if (!whole) context.damaged.add(struct);
    if (annotations.size) context.ruleSources.set(struct, ruleSourcesOf(context, annotations, "validate"));
    context.embedded.set(struct, embedded);
    return true;
  });
  return filled ?? false;
}

function embeddedStruct(context: Context, ref: ast.TypeRef, scope: TypeArguments): Struct | undefined {
  const declared = resolveType(context, ref, scope);
  const type = withoutOptional(declared);
  if (type.kind === "error") return undefined;
  if (type.kind !== "struct") {
    const cause = `only a struct can be embedded, and ${code(describeType(type))} is not one`;
    return context.reporter.report(
      "invalid-field",
      ref.span,
      cause,
      `give the field a name: ${code(`${ast.sourceOf(ref.span)} name`)}`,
    );
  }
  if (!fillStruct(context, type.declaration, ref.name)) return undefined;
  if (!context.spend("copiedFields", type.declaration.fields.length, ref.span)) return undefined;
  if (declared.kind === "optional") context.reporter.report("optional-embed", ref.span, ref.name.text);
  return type.declaration;
}

export function fillOneof(context: Context, oneof: Oneof, definition: ast.Oneof): void {
  const { reporter } = context;
  const annotations = readAnnotations(context, definition.annotations, "oneof");
  Object.assign(oneof, namedBy(definition.name, definition, annotations), {
    tagKey: context.dialect === 2 ? "FieldType" : "field_type",
  });
  context.ruleSources.set(oneof, ruleSourcesOf(context, annotations, "validate"));
  if (!definition.fields.length && !definition.damaged) reporter.report("empty-oneof", oneof.span, oneof.name);

  const members = new FieldSet(oneof.fields, reporter);
  for (const written of definition.fields) {
    const name = written.name ?? written.type.name;
    const member = checkField(context, { ...written, default: undefined }, name, noArguments, "oneof member");
    const invalid = (cause: string, hint: string): void => reporter.report("invalid-field", written.span, cause, hint);
    if (!written.name && member.type.kind !== "error" && !context.symbols.get(name.text)) {
      invalid(
        "this member needs a name",
        `only a type of your own names its member; write ${code(`${ast.sourceOf(written.type.span)} name`)}`,
      );
    } else if (written.default || written.modifier?.text === "required") {
      invalid("a oneof's member can neither have a default nor be `required`", "exactly one member is always present");
    } else if (isFile(member.type)) invalid("a oneof cannot hold a file", "make the file a field of the request");
    else if (member.hidden) invalid("a oneof's member cannot be hidden from JSON", 'remove json="-"');
    else if (member.wireName === oneof.tagKey)
      reporter.report("reserved-name", name.span, oneof.tagKey, "it is the oneof's tag");
    else members.add(member, name.span);
  }
}
