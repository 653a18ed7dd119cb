import { code } from "../diagnostics/catalogue/entry.js";
import { describeType, leafOf, withoutOptional, type Type } from "../model/types.js";
import type { RuleSource } from "../rules/source.js";
import type { Annotations, Setting } from "./annotations.js";
import type { Context } from "./context.js";
import { applyGoType } from "./go-type.js";

/** A changed copy of a type, under the same rules. They are compiled anew, for what the type has become. */
export function derive(context: Context, type: Type, changes: Partial<Type>, more: RuleSource[] = []): Type {
  const derived = Object.assign({}, type, changes as object);
  const sources = [...(context.ruleSources.get(type) ?? []), ...more];
  if (sources.length) {
    derived.rules = [];
    context.ruleSources.set(derived, sources);
  }
  return derived;
}

export function constrain(context: Context, type: Type, sources: RuleSource[]): Type {
  return sources.length ? derive(context, type, {}, sources) : type;
}

/** Changes what a type's lists, maps and `?` hold. The result is no longer the named type that it was. */
export function changeLeaf(context: Context, type: Type, changes: Partial<Type>): Type {
  const changed = "element" in type ? { element: changeLeaf(context, type.element, changes) } : changes;
  return derive(context, type, { ...changed, alias: undefined });
}

export function ruleSourcesOf(
  context: Context,
  annotations: Annotations,
  name: "validate" | "validate_each",
): RuleSource[] {
  const [rule, message] = [annotations.get(name), annotations.get("message")];
  if (message && !annotations.has("validate") && !annotations.has("validate_each") && !annotations.damaged) {
    context.reporter.report("ignored-annotation", message.nameSpan, "message", "there is no rule beside it");
  }
  return rule ? [{ text: rule.text, spanAt: rule.spanAt, message: message?.text || undefined }] : [];
}

/** Applies the annotations that change a type or constrain its values. */
export function applyTypeAnnotations(context: Context, type: Type, annotations: Annotations): Type {
  if (!annotations.size) return type;
  const goType = annotations.get("go.type");
  if (goType) type = applyGoType(context, type, goType);

  const byName = annotations.get("enum_as_string");
  if (byName && fits(context, byName, type, ["enum"], "an enum")) type = changeLeaf(context, type, { byName: true });

  const tsType = annotations.get("ts.type");
  if (tsType && tsType.text !== "bigint" && tsType.text !== "number") {
    context.reporter.report("invalid-annotation", tsType.span, "ts.type", 'takes "bigint" or "number"');
  } else if (tsType && fits(context, tsType, type, ["int"], "an int")) {
    type = changeDeclaredLeaf(context, type, { bigint: tsType.text === "bigint" });
  }

  if (annotations.has("secret")) type = derive(context, type, { secret: true });

  const each = annotations.get("validate_each");
  if (each) type = constrainElements(context, type, each, ruleSourcesOf(context, annotations, "validate_each"));
  return constrain(context, type, ruleSourcesOf(context, annotations, "validate"));
}

/** Whether the type's leaf is of one of these kinds; if not, says that the annotation needs `wanted`. */
export function fits(context: Context, setting: Setting, type: Type, kinds: Type["kind"][], wanted: string): boolean {
  const leaf = leafOf(type);
  const isGoOnly = setting.name === "ts.type" && leaf.kind === "foreign";
  if (kinds.includes((isGoOnly ? leafOf(leaf.declared) : leaf).kind)) return true;
  const cause = `is for ${wanted}, not for ${code(describeType(type))}`;
  if (leaf.kind !== "error")
    context.reporter.report("invalid-annotation", setting.nameSpan, setting.name, cause, "remove it");
  return false;
}

function changeDeclaredLeaf(context: Context, type: Type, changes: Partial<Type>): Type {
  const leaf = leafOf(type);
  return changeLeaf(
    context,
    type,
    leaf.kind === "foreign" ? { declared: changeLeaf(context, leaf.declared, changes) } : changes,
  );
}

function constrainElements(context: Context, type: Type, setting: Setting, sources: RuleSource[]): Type {
  const { kind } = withoutOptional(type);
  if (type.kind === "error") return type;
  if (!("element" in type) || (kind !== "list" && kind !== "map")) {
    const cause = `is for a list or a map, not for ${code(describeType(type))}`;
    return (
      context.reporter.report("invalid-annotation", setting.nameSpan, setting.name, cause, "use `validate`") ?? type
    );
  }
  const element =
    type.kind === "optional"
      ? constrainElements(context, type.element, setting, sources)
      : constrain(context, type.element, sources);
  return derive(context, type, { element });
}
