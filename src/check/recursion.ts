import type { Reporter } from "../diagnostics/reporter.js";
import { isZeroValue, type Field, type Oneof, type Struct } from "../model/declarations.js";
import { leafOf } from "../model/types.js";
import { compositeOf, isValidated } from "../model/walk.js";
import { stronglyConnected } from "../common/graph.js";

type Composite = Struct | Oneof;

const heldByValue = (field: Field): Composite | undefined => compositeOf(field.type);
const heldAnyhow = (field: Field): Composite | undefined => compositeOf(leafOf(field.type));
const heldStruct = ({ type }: Field): Struct | undefined => (type.kind === "struct" ? type.declaration : undefined);

/** Groups of types that hold one another, each after the groups that it holds. */
function groups<T extends Composite>(roots: T[], held: (field: Field) => T | undefined): Set<T>[] {
  return stronglyConnected(roots, ({ fields }) => fields.map(held).filter((each) => each !== undefined)).map(
    (group) => new Set(group),
  );
}

/** Refuses types of endless size, and works out the facts that depend on what a type holds. */
export function checkRecursion(composites: Composite[], reporter: Reporter): void {
  const structs = composites.filter((composite) => composite.kind === "struct");
  for (const group of groups(structs, heldStruct)) {
    reportPlainCycle(group, reporter);
    for (const struct of group) noteDefaults(struct);
  }

  const oneofs = composites.filter(({ kind }) => kind === "oneof");
  for (const group of groups(oneofs, heldByValue)) {
    for (const oneof of group) {
      if (oneof.kind === "oneof")
        oneof.indirect = new Set(oneof.fields.filter((member) => group.has(heldByValue(member)!)));
    }
  }

  for (const group of groups(composites, heldAnyhow)) {
    const members = [...group];
    const fields = group.size > 1 ? members.flatMap((composite) => composite.fields) : members[0]!.fields;
    const recursive = fields.some((field) => group.has(heldAnyhow(field)!));
    const validated = members.some(({ rules }) => rules.length) || fields.some((field) => isValidated(field.type));
    const hasSecrets = fields.some((field) => field.secret ?? heldAnyhow(field)?.hasSecrets);
    for (const composite of members) {
      composite.recursive = recursive;
      composite.validated = validated;
      composite.hasSecrets = hasSecrets;
    }
  }
}

function reportPlainCycle(group: Set<Struct>, reporter: Reporter): void {
  let struct = group.values().next().value!;
  if (group.size === 1 && !struct.fields.some((field) => heldStruct(field) === struct)) return;
  const steps = new Map<Struct, Field>();
  while (!steps.has(struct)) {
    const field = struct.fields.find((each) => group.has(heldStruct(each)!));
    if (!field) return;
    steps.set(struct, field);
    struct = heldStruct(field)!;
  }
  const cycle = [...steps].slice([...steps.keys()].indexOf(struct));
  const chain = [...cycle.map(([owner, field]) => `${owner.name}.${field.name}`), struct.name];
  reporter.report(
    "cycle",
    cycle.at(-1)![1].span,
    "a type contains itself",
    chain,
    "make one of these fields `?`, a list or a map",
  );
}

function noteDefaults(struct: Struct): void {
  for (const field of struct.fields) {
    const inner = heldStruct(field);
    const hasDefault = !!field.default && (field.type.kind === "optional" || !isZeroValue(field.default));
    const needsValue = field.type.kind === "oneof" || inner?.emptyIsZero === false;
    struct.hasDefaults ||= hasDefault || !!inner?.hasDefaults;
    struct.emptyIsZero &&= !hasDefault && !field.required && !needsValue;
    if (needsValue) field.whenEmpty = "write";
  }
}
