import type { Field, Oneof, Struct } from "../../model/declarations.js";
import type { Parameter } from "../../model/service.js";
import { isScalar, withoutOptional, type Type } from "../../model/types.js";
import { emitMemberSwitch, orFallback, writeCall } from "./encoders.js";
import type { TsFile } from "./file.js";
import { quote } from "./syntax.js";
import { fieldOf } from "./types.js";
import { seen } from "./wire-types.js";

/** Writes a field of the request `x` to `out`, as a client sends it. What was left out is left to the server. */
export function emitParameter(out: TsFile, { field, source, name }: Parameter): void {
  let value = source === "path" ? orFallback(out, field) : fieldOf(out, "x", field);
  // An empty header or cookie would only replace the client's own.
  const isOptionalText = field.type.kind === "string" && !field.required && !field.default;
  if (isOptionalText && (source === "header" || source === "cookie")) value += " || null";
  out.line(`${sendCall(out, seen(field.type), value, `out.${source}`, quote(name))};`);
}

function sendCall(out: TsFile, declared: Type, value: string, params: string, key: string): string {
  const type = withoutOptional(declared);
  if (type.kind === "struct" || type.kind === "oneof") {
    const { name } = out.names.of(type.declaration, "send");
    out.require(name, () => emitSender(out, type.declaration));
    return `${name}(${value}, ${params}, ${key})`;
  }
  if (type.kind === "list" || type.kind === "map") {
    const add = out.runtime(type.kind === "map" ? "addMap" : isScalar(type.element) ? "addRepeated" : "addList");
    return `${add}(${params}, ${key}, ${value}, (item, at) => ${sendCall(out, type.element, "item", params, "at")})`;
  }
  let json = writeCall(out, type, value);
  if (type.kind === "any") json = `${out.runtime("scalarOnly")}(${json})`;
  if (params === "out.header" && value === "item") json = `${out.runtime("headerItem")}(${json})`;
  return `${out.runtime("addParam")}(${params}, ${key}, ${json})`;
}

function emitSender(out: TsFile, composite: Struct | Oneof): void {
  const keyOf = (name: string): string => `at + ${quote(`.${name}`)}`;
  const emitField = (field: Field): void => {
    const [key] = field.formKeys;
    if (key)
      out.line(
        `${sendCall(out, seen(field.type), composite.kind === "struct" ? orFallback(out, field) : fieldOf(out, "x", field), "w", keyOf(key))};`,
      );
  };
  const type = `${out.runtime("Maybe", "type")}<${out.type(out.names.of(composite, "input"))}>`;
  out.gap();
  out.block(
    `function ${out.names.of(composite, "send").name}(x: ${type}, w: ${out.runtime("Params", "type")}, at: string): void`,
    () => {
      out.line("if (!x) return;");
      if (composite.kind === "struct") {
        composite.fields.forEach(emitField);
        if (!composite.fields.some(({ formKeys }) => formKeys.length)) out.line("void [w, at];");
        return;
      }
      out.line(
        `${out.runtime("addParam")}(w, ${keyOf(composite.tagKey)}, ${out.runtime("writeString")}(x.${composite.tagKey}));`,
      );
      emitMemberSwitch(out, composite, (member) => {
        emitField(member);
        out.line("break;");
      });
    },
  );
}
