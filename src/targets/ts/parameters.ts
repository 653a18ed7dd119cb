import type { Field, Oneof, Struct } from "../../model/declarations.js";
import { isJsonInText, isScalar, withoutOptional, type Type } from "../../model/types.js";
import { emitMemberSwitch, orFallback, writeCall } from "./encoders.js";
import type { TsFile } from "./file.js";
import { quote } from "./syntax.js";
import { fieldOf } from "./types.js";
import { seen } from "./wire-types.js";

/** Where a value is added: a list of `Params`, whose name says where it travels, and a key. */
interface Sink {
  params: string;
  key: string;
  /** In a multipart body, bytes are raw. */
  inParts?: boolean;
  isElement?: boolean;
}

/** Adds a field of `x` to a list of parameters, such as `out.query`. What was left out is left to its reader. */
export function emitParameter(out: TsFile, field: Field, params: string, name: string, inParts = false): void {
  let value = params === "out.path" ? orFallback(out, field) : fieldOf(out, "x", field);
  // An empty header or cookie would only replace one that is set elsewhere.
  const isOptionalText = field.type.kind === "string" && !field.required && !field.default;
  if (isOptionalText && /header|cookie/.test(params)) value += " || null";
  emitNullCheck(out, field, quote(name));
  out.line(`${sendCall(out, seen(field.type), value, { params, key: quote(name), inParts })};`);
}

/** Adds a struct's fields as a whole form. */
export function emitForm(out: TsFile, field: Field, inParts: boolean): void {
  const type = withoutOptional(seen(field.type));
  emitNullCheck(out, field, quote(field.wireName));
  if (type.kind === "struct")
    out.line(`${senderOf(out, type.declaration, inParts)}(${orFallback(out, field)}, out.form, "");`);
}

function emitNullCheck(out: TsFile, field: Field, key: string): void {
  if (field.tristate) out.line(`${out.runtime("refuseNull")}(${key}, ${fieldOf(out, "x", field)});`);
}

function sendCall(out: TsFile, declared: Type, value: string, sink: Sink): string {
  const { params, key, inParts = false, isElement = false } = sink;
  const type = withoutOptional(declared);
  const add = (how: string, what: string): string => `${out.runtime(how)}(${params}, ${key}, ${what})`;
  if (out.jsonInText && !/path|header|cookie/.test(params) && isJsonInText(type, isElement))
    return add("addJson", writeCall(out, type, value));
  if (type.kind === "file" || (type.kind === "bytes" && inParts)) return add("addPart", value);
  if (type.kind === "struct" || type.kind === "oneof")
    return `${senderOf(out, type.declaration, inParts)}(${value}, ${params}, ${key.endsWith('"') ? `${key.slice(0, -1)}."` : `${key} + "."`})`;
  if (type.kind === "list" || type.kind === "map") {
    const isRepeated = out.jsonInText || isScalar(type.element) || type.element.kind === "file";
    const each = sendCall(out, type.element, "item", { ...sink, key: "at", isElement: true });
    return add(
      type.kind === "map" ? "addMap" : isRepeated ? "addRepeated" : "addList",
      `${value}, (item, at) => ${each}`,
    );
  }
  let json = writeCall(out, type, value);
  if (type.kind === "any") json = `${out.runtime("scalarOnly")}(${json})`;
  if (params.endsWith("header") && isElement) json = `${out.runtime("headerItem")}(${json})`;
  return add("addParam", json);
}

/** A function that adds each field, under a key that starts with `at`. */
function senderOf(out: TsFile, composite: Struct | Oneof, inParts: boolean): string {
  const plain = out.names.of(composite, "send").name;
  const name = inParts ? out.names.private(`${plain}InParts`) : plain;
  out.require(name, () => emitSender(out, name, composite, inParts));
  return name;
}

function emitSender(out: TsFile, name: string, composite: Struct | Oneof, inParts: boolean): void {
  const emitField = (field: Field): void => {
    const [key] = field.formKeys;
    if (!key) return;
    const value = composite.kind === "struct" ? orFallback(out, field) : fieldOf(out, "x", field);
    if (composite.kind === "struct") emitNullCheck(out, field, `at + ${quote(key)}`);
    out.line(`${sendCall(out, seen(field.type), value, { params: "w", key: `at + ${quote(key)}`, inParts })};`);
  };
  const type = `${out.runtime("Maybe", "type")}<${out.type(out.names.of(composite, "input"))}>`;
  out.gap();
  out.block(`function ${name}(x: ${type}, w: ${out.runtime("Params", "type")}, at: string): void`, () => {
    out.line("if (!x) return;");
    if (composite.kind === "struct") {
      composite.fields.forEach(emitField);
      if (!composite.fields.some(({ formKeys }) => formKeys.length)) out.line("void [w, at];");
      return;
    }
    out.line(
      `${out.runtime("addParam")}(w, at + ${quote(composite.tagKey)}, ${out.runtime("writeString")}(x.${composite.tagKey}));`,
    );
    emitMemberSwitch(out, composite, (member) => {
      emitField(member);
      out.line("break;");
    });
  });
}
