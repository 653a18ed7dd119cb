import { exportedName } from "../../../src/common/casing.js";
import type { Dice } from "./dice.js";
import { Names } from "./names.js";
import { commentAbove, commentAfter } from "./texts.js";

export interface Type {
  text: string;
  /** A built-in type's name, or `enum`, `struct`, `oneof`, or `opaque` for what rules and defaults must leave alone. */
  kind: string;
  optional?: boolean;
  element?: Type;
  /** An enum's name and members. */
  enum?: { name: string; members: string[] };
  /** A struct's, once it is defined. */
  fields?: Field[];
  /** The keys of the names that its fields have taken. */
  taken?: Set<string>;
  /** Whether it has a rule or a width that a default might not fit. */
  isNarrow?: boolean;
  isForeign?: boolean;
}

export interface Field {
  name: string;
  type: Type;
  /** The annotation that takes it out of the JSON body. */
  place?: string;
  isNeeded?: boolean;
}

/** A definition, in the pieces that can be removed from it. */
export interface Definition {
  head: string;
  members?: string[];
}

const reserved =
  "bool int float string binary any list map stream true false nil time duration bytes file required optional";

/** What a project has defined so far. */
export class World {
  readonly names: Names;
  readonly definitions: Definition[] = [];
  readonly consts: { name: string; kind: string }[] = [];
  /** What a field may hold directly. */
  readonly types: Type[] = [];
  /** Structs and oneofs, also those still to come, which only `?`, a container or a oneof may hold. */
  readonly composites: Type[] = [];
  readonly generics: { name: string; arity: number }[] = [];
  readonly errors: string[] = [];
  /** The author's functions and codecs, by what they take. */
  readonly #functions = new Map<string, string>();
  readonly #functionNames = new Set(
    "len byteLen match regexp contains startsWith endsWith unique Email URL UUID IP true false nil in".split(" "),
  );
  readonly #taken = new Set<string>();

  constructor(
    readonly dice: Dice,
    readonly dialect: number,
  ) {
    this.names = new Names(dice);
  }

  globalName(): string {
    const name = this.names.fresh(this.#taken, exportedName);
    return reserved.split(" ").includes(name) && !this.dice.slips() ? this.globalName() : name;
  }

  functionFor(signature: string): string {
    while (!this.#functions.has(signature)) {
      const name = this.names.fresh(this.#functionNames, String);
      if (!name.startsWith("OneOf")) this.#functions.set(signature, name);
    }
    return this.#functions.get(signature);
  }

  define(head: string, members?: string[]): void {
    const { dice } = this;
    const commented = members?.map((member) => commentAbove(dice) + member + commentAfter(dice));
    this.definitions.push({ head: commentAbove(dice) + head, members: commented });
  }
}
