import type { JsonObject } from "../../common/json.js";
import { NameAllocator } from "../../emit/name-allocator.js";
import type { Model } from "../../model/service.js";
import type { Version } from "./versions.js";

/** The named schemas of a document. Only those that something refers to are made. */
export class Components {
  readonly #prefix: string;
  readonly #names: NameAllocator;
  readonly #helpers = new Map<string, string>();
  readonly #makers = new Map<string, () => JsonObject>();

  constructor({ declarations }: Model, version: Version) {
    this.#prefix = version === "2.0" ? "#/definitions/" : "#/components/schemas/";
    this.#names = new NameAllocator(declarations.map(({ name }) => name));
  }

  /** Refers to the schema of a declaration. */
  refer(name: string, make: () => JsonObject): { $ref: string } {
    if (!this.#makers.has(name)) this.#makers.set(name, make);
    return { $ref: this.#prefix + name };
  }

  /** Refers to a schema whose name yields to the author's. `key` tells it from others that want the same name. */
  referToHelper(wanted: string, key: string, make: () => JsonObject): { $ref: string } {
    if (!this.#helpers.has(key)) this.#helpers.set(key, this.#names.claim(wanted));
    return this.refer(this.#helpers.get(key)!, make);
  }

  finish(): JsonObject {
    const schemas: [string, JsonObject][] = [];
    // The map grows while its schemas are made.
    for (const [name, make] of this.#makers) schemas.push([name, make()]);
    return Object.fromEntries(schemas.sort(([a], [b]) => (a < b ? -1 : 1)));
  }
}
