import type { Oneof, Struct } from "../../model/declarations.js";
import type { Type } from "../../model/types.js";
import { functionsCalledBy, reachableFrom } from "../../model/walk.js";
import type { TsFile } from "./file.js";
import { docOf, quote } from "./syntax.js";
import { validatorsType } from "./validators.js";

/** Emits what a program validates its own values with. */
export function emitSchema(out: TsFile, composite: Struct | Oneof, hasCustomFunctions: boolean): void {
  const [input, output] = [out.type(out.names.of(composite, "input")), out.type(out.names.of(composite))];
  const parts = [
    out.value(out.names.of(composite, "decode")),
    ...(composite.validated ? [out.value(out.names.of(composite, "check"))] : []),
  ];
  const self = { kind: composite.kind, declaration: composite } as Type;
  const needed = hasCustomFunctions && composite.validated ? functionsCalledBy(reachableFrom([self])) : [];
  const functions = functionsType(out, needed);

  const parameter = composite.validated ? `, validators${needed.length ? "" : "?"}: ${functions}` : "";
  out.doc(`The fields that keep \`value\` from being a valid {@link ${output}}, as a server would report them.`);
  out.block(
    `export function ${out.names.of(composite, "validate").name}(value: unknown${parameter}): ${out.runtime("FieldError", "type")}[]`,
    () => {
      out.line(
        `return ${out.runtime("failingFields")}(${["value", ...parts, ...(composite.validated ? ["validators"] : [])].join(", ")});`,
      );
    },
  );
  out.gap();
  const schema = `${out.runtime("schemaOf")}<${input}, ${output}, ${functions}>(${parts.join(", ")})`;
  out.line(`export const ${out.names.of(composite, "schema").name} = /* @__PURE__ */ ${schema};`);
}

export function emitErrorClass(out: TsFile, struct: Struct): void {
  const data = out.type(out.names.of(struct, "input"));
  out.doc(docOf({ ...struct, doc: struct.doc || `A declared error, with the status ${struct.errorStatus}.` }));
  out.block(
    `export class ${out.names.of(struct, "error").name} extends ${out.runtime("DeclaredError")}<${data}>`,
    () => {
      out.block(`constructor(value: ${data})`, () =>
        out.line(
          `super(${quote(struct.name)}, ${struct.errorStatus}, value, ${out.value(out.names.of(struct, "encode"))}${struct.hasSecrets ? ", true" : ""});`,
        ),
      );
    },
  );
}

/** These custom functions, and any of the built-in ones. */
export function functionsType(out: TsFile, needed: { name: string }[]): string {
  if (!needed.length) return out.runtime("Formats", "type");
  return `${out.global("Pick")}<${validatorsType(out)}, ${needed.map(({ name }) => quote(name)).join(" | ")}> & ${out.global("Partial")}<${validatorsType(out)}>`;
}
