import type { Enum, Oneof } from "../../model/declarations.js";
import { docOf } from "./comments.js";
import type { GoFile } from "./file.js";
import type { EnumNames } from "./names.js";
import { quote } from "./syntax.js";

interface Member {
  constant: string;
  name: string;
  value: number;
  doc?: string;
}

export function emitEnum(out: GoFile, declaration: Enum): void {
  const members = declaration.members.map((member) => ({
    ...member,
    doc: docOf(member),
    constant: out.names.of(member),
  }));
  const used = new Set(members.map(({ value }) => value));
  let unknown = -(2 ** 31);
  while (used.has(unknown)) unknown++;
  emitEnumType(out, out.names.enum(declaration), docOf(declaration), members, unknown);
  const messages = members.flatMap(({ value, errmsg }) =>
    errmsg === undefined ? [] : [{ cells: [`${value}:`, `${quote(errmsg)},`] }],
  );
  if (!messages.length) return;
  const { type, messages: name } = out.names.enum(declaration);
  out.doc(`${name} gives the message of each member that has one.`);
  out.wrap(`var ${name} = map[${type}]string{`, () => out.table(messages), "}");
}

export function emitOneofTag(out: GoFile, oneof: Oneof): void {
  const names = out.names.enum(oneof);
  const members = oneof.fields.map((field, value) => ({
    constant: out.names.tagOf(field),
    name: field.wireName,
    value,
  }));
  emitEnumType(out, names, `${names.type} names the member that a ${out.names.of(oneof)} holds.`, members, "noMember");
}

function emitEnumType(out: GoFile, names: EnumNames, doc: string, members: Member[], unknown: number | string): void {
  const { type } = names;
  out.doc(doc);
  out.line(`type ${type} int32`);
  if (members.length) {
    out.gap();
    out.wrap(
      "const (",
      () => out.table(members.map(({ constant, value, doc }) => ({ doc, cells: [constant, `${type} = ${value}`] }))),
      ")",
    );
  }
  out.doc(`${names.unknown} is what a client reads for a name that it does not know.`);
  out.line(`const ${names.unknown} ${type} = ${unknown}`);
  out.doc(`${names.asString} is ${type}, under the name that the original generator has for it.`);
  out.line(`type ${names.asString} = ${type}`);
  out.doc(`${names.names} gives each member's name.`);
  const entries = members.map(({ value, name }) => ({ cells: [`${value}:`, `${quote(name)},`] }));
  if (entries.length) out.wrap(`var ${names.names} = map[${type}]string{`, () => out.table(entries), "}");
  else out.line(`var ${names.names} = map[${type}]string{}`);
  out.doc(`${names.values} gives the member with each name.`);
  out.line(`var ${names.values} = invertNames(${names.names})`);
  out.func(
    `${names.oneOf}(value ${type}) bool`,
    `return isMember(int64(value), ${names.names})`,
    `${names.oneOf} reports whether value is a member.`,
  );
}
