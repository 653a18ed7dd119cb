import type { JsonObject } from "../../common/json.js";
import { variableOf, type Config } from "../../model/config.js";
import { constraintsOf } from "../../model/constraints.js";
import type { Struct } from "../../model/declarations.js";
import { rangeOf, withoutOptional, type Type } from "../../model/types.js";
import { paragraphs } from "../openapi/markdown.js";
import { factsOf, shownDefaultOf } from "./facts.js";
import { keyTreeOf, type KeyTree } from "./key-tree.js";

/**
 * A schema for editors. One file is only a layer, so no key is required; and any value may be an expression, or be left
 * empty. A key with a dot in it is allowed and not looked at.
 */
export function schemaOf(config: Config): JsonObject {
  const elements = new Set<Struct>();

  const ofTree = ({ children, setting, doc }: KeyTree, isRoot: boolean): JsonObject => {
    if (!setting) {
      const properties = Object.fromEntries([...children].map(([word, node]) => [word, ofTree(node, isRoot)]));
      // A converter reads a struct from a text.
      return {
        description: doc || undefined,
        type: ["object", "string", "null"],
        properties,
        patternProperties: { "[.[]": {} },
        additionalProperties: false,
      };
    }
    const variable = isRoot && `Also set by ${variableOf(config, setting.key)}.`;
    const fallback = shownDefaultOf(setting);
    const description = paragraphs(
      doc,
      factsOf(setting).join(" "),
      fallback && `The default is ${fallback}.`,
      variable,
    );
    return { description, ...ofType(setting.field.type) };
  };

  const ofType = (declared: Type): JsonObject => {
    const type = withoutOptional(declared);
    if (type.kind === "list")
      return { type: ["array", "string", "number", "boolean", "null"], items: ofType(type.element) };
    if (type.kind === "map") return { type: ["object", "null"], additionalProperties: ofType(type.element) };
    if (type.kind === "struct")
      return (elements.add(type.declaration), { allOf: [{ $ref: `#/definitions/${type.declaration.name}` }] });
    // A named type may have a converter, which reads any text.
    const strict = !type.alias && strictSchemaOf(declared);
    return strict
      ? { anyOf: [strict, { type: ["string", "null"], pattern: textPatternOf(type) }] }
      : { type: ["string", "number", "boolean", "null"] };
  };

  const root = ofTree(keyTreeOf(config.struct), true);
  const definitions: JsonObject = {};
  for (const struct of elements) definitions[struct.name] = ofTree(keyTreeOf(struct), false);
  const profile = { description: "The active profiles; the later wins.", type: ["string", "array"] };
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: config.struct.name,
    ...root,
    description: config.struct.doc || undefined,
    type: ["object", "null"],
    properties: { profile, ...(root.properties as JsonObject) },
    definitions: elements.size ? definitions : undefined,
  };
}

/** The texts that a loader takes besides. A schema's pattern has no flag for letter case. */
function textPatternOf(type: Type): string {
  const members = type.kind === "enum" ? type.declaration.members.map(({ name }) => name) : [];
  const words = type.kind === "bool" ? ["true", "false", "yes", "no", "on", "off"] : members;
  const inAnyCase = (word: string): string =>
    word.replace(/[a-z]/gi, (letter) => `[${letter.toUpperCase()}${letter.toLowerCase()}]`);
  return `\\$\\{|^(${["", ...words.map(inAnyCase)].join("|")})$`;
}

function strictSchemaOf(declared: Type): JsonObject | undefined {
  const type = withoutOptional(declared);
  if (type.kind === "bool") return { enum: [true, false, 0, 1] };
  if (type.kind === "enum") return { enum: type.declaration.members.map(({ name }) => name) };
  if (type.kind !== "int" && type.kind !== "float") return undefined;
  const { min, max } = constraintsOf(declared);
  const range = type.kind === "int" && type.width !== "int64" ? rangeOf(type.width) : undefined;
  return {
    type: type.kind === "int" ? "integer" : "number",
    [min?.exclusive ? "exclusiveMinimum" : "minimum"]: min?.value ?? range?.min,
    [max?.exclusive ? "exclusiveMaximum" : "maximum"]: max?.value ?? range?.max,
  };
}
