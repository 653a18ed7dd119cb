import type { Json } from "../../common/json.js";
import { constraintsOf } from "../../model/constraints.js";
import type { Field, Oneof, Struct } from "../../model/declarations.js";
import { withoutOptional, type Type } from "../../model/types.js";
import { layersOf } from "../../model/walk.js";
import { propertyOf, seen } from "../../targets/ts/wire-types.js";
import { Dice } from "./dice.js";
import { hintsOf } from "./hints.js";
import { native, sampleScalar, sizeNear, type Place } from "./scalars.js";

export interface Issue {
  message: string;
  path: readonly (string | number)[];
}

/** Runs the compiled validator of a type. */
export type Judge = (composite: Struct | Oneof, value: unknown) => readonly Issue[];

/** From here down, a value has only what it must have. */
const fullDepth = 3;
const attempts = 300;

/** Makes plain values from the rules' limits, and searches for others where the validators refuse them. */
export class Sampler {
  /** The types for which no valid sample was found, each with what was wrong with the best. */
  readonly failures = new Map<Struct | Oneof, readonly Issue[]>();
  readonly #judge: Judge;
  readonly #made = new Map<string, unknown>();

  constructor(judge: Judge) {
    this.#judge = judge;
  }

  sample(declared: Type, place: Place): unknown {
    const { variant, depth, search } = place;
    const constraints = constraintsOf(declared);
    const type = withoutOptional(seen(declared));
    const isSparse = search ? search.dice.roll(0, 2) === 0 : depth >= fullDepth;
    if (declared.kind === "optional" && isSparse && !constraints.isSet) return null;
    if (type.kind === "struct" || type.kind === "oneof")
      return this.#composite(type.declaration, search ? search.dice.roll(0, 7) : variant, depth + 1);
    if (type.kind !== "list" && type.kind !== "map") return sampleScalar(type, constraints, place);

    const { minLength = 0, maxLength = Infinity } = constraints;
    const wanted = Math.min(sizeNear(place) ?? (isSparse ? 0 : 2), 100);
    const length = Math.min(Math.max(wanted, minLength), maxLength, 10_000);
    const elements = Array.from({ length }, (_, index) =>
      this.sample(type.element, { ...place, variant: variant + index }),
    );
    if (type.kind === "list") return elements;
    return Object.fromEntries(
      elements.map((value, index) => [`${type.key === "int" ? "" : "key"}${index + 1}`, value]),
    );
  }

  #composite(composite: Struct | Oneof, variant: number, depth: number): unknown {
    // Rules that make a type hold itself for ever cannot be satisfied.
    if (depth > 32) return undefined;
    const key = `${composite.name} ${variant} ${depth}`;
    if (!this.#made.has(key)) this.#made.set(key, this.#search(composite, variant, depth));
    return this.#made.get(key);
  }

  #search(composite: Struct | Oneof, variant: number, depth: number): unknown {
    const dice = new Dice(`${composite.name} ${variant}`);
    const values = new Map<Field, unknown>();
    // The fault of a rule on the type names no field, so its text has to tell which to change.
    const mentioned = composite.fields.filter(({ name }) =>
      composite.rules.some(({ source }) => source.includes(name)),
    );
    const plain = (field: Field): unknown =>
      field.example !== undefined && !variant && !field.isEventId
        ? fromExample(field.example, seen(field.type))
        : field.isEventId && withoutOptional(field.type).kind === "int"
          ? native(variant + 1, withoutOptional(field.type))
          : this.sample(field.type, { name: field.name, variant, depth });
    const other = (field: Field): unknown => {
      // A field that is compared with another has to come near it.
      const related = mentioned.includes(field) ? mentioned : [field];
      const hints = hintsOf([
        ...related.flatMap(({ type }) => layersOf(type).flatMap(({ rules = [] }) => rules)),
        ...composite.rules,
      ]);
      return this.sample(field.type, { name: field.name, variant, depth, search: { dice, hints } });
    };
    const members = composite.kind === "oneof" ? membersOf(composite, depth) : [];
    for (const field of members.length ? [members[variant % members.length]!] : composite.fields)
      values.set(field, plain(field));

    let best: { value: unknown; issues: readonly Issue[] } | undefined;
    for (let attempt = 0; attempt < attempts; attempt++) {
      const value = objectOf(composite, values);
      const issues = this.#judge(composite, value);
      if (!issues.length) return value;
      if (!best || issues.length < best.issues.length) best = { value, issues };
      // What could not be mended for one sample is not tried again for each of the others.
      if (issues.every(({ path }) => this.failures.get(composite)?.some((known) => known.path[0] === path[0]))) break;
      const failing = [...values.keys()].filter((field) => issues.some(({ path }) => path[0] === propertyOf(field)));
      if (members.length && (!failing.length || attempt % 20 === 19)) {
        const member = dice.pick(members)!;
        values.clear();
        values.set(member, other(member));
      } else {
        for (const field of failing.length ? failing : mentioned.filter(() => dice.roll(0, 1)))
          values.set(field, other(field));
      }
    }
    if (!this.failures.has(composite)) this.failures.set(composite, best!.issues);
    return best!.value;
  }
}

/** Deep down, those members that do not lead back. */
function membersOf({ fields, indirect }: Oneof, depth: number): Field[] {
  const exits = fields.filter((field) => !indirect.has(field));
  return depth >= fullDepth && exits.length ? exits : fields;
}

function objectOf(composite: Struct | Oneof, values: Map<Field, unknown>): unknown {
  const entries = [...values].map(([field, value]) => [propertyOf(field), value] as const);
  const tag = composite.kind === "oneof" ? { [composite.tagKey]: entries[0]?.[0] } : {};
  return { ...tag, ...Object.fromEntries(entries) };
}

function fromExample(example: Json, declared: Type): unknown {
  const type = withoutOptional(declared);
  if (type.kind === "list" && Array.isArray(example)) return example.map((item) => fromExample(item, type.element));
  if (typeof example !== "string") return native(example, type);
  if (type.kind === "file") return new File([example], "sample.txt", { type: "text/plain" });
  return type.kind === "bytes" ? new Uint8Array(Buffer.from(example, "base64")) : example;
}
