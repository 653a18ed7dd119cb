import { exportedName, pascalCase } from "../../common/casing.js";
import type { Reporter } from "../../diagnostics/reporter.js";
import type { Field, Oneof, Struct } from "../../model/declarations.js";
import type { Model } from "../../model/service.js";
import { AuthorNames } from "../author-names.js";

/** go vet demands the standard signatures of methods with these names. */
export const standardMethods = /^(Gob(De|En)code|(Unm|M)arshal(JSON|XML)|(Read|Unread)(Byte|Rune)|WriteByte)$/;

export const nullFlagOf = (fieldName: string): string => `${fieldName}IsNull`;

/** Puts Go's form of each of the author's names into `names`, reports those that collide, and gives the package's own. */
export function nameAuthored(
  { declarations, rpcs }: Model,
  reporter: Reporter,
  names?: Map<object, string>,
): Set<string> {
  const add = (scope: AuthorNames, owner: Parameters<AuthorNames["add"]>[0], name: string): string => {
    names?.set(owner, name);
    return scope.add(owner, name);
  };
  const inPackage = new AuthorNames("Go", reporter);
  for (const declaration of declarations) {
    if (declaration.kind === "struct" && declaration.implicit) continue;
    const name = add(inPackage, declaration, exportedName(declaration.name));
    if (declaration.kind === "enum")
      for (const member of declaration.members) add(inPackage, member, `${name}_${member.name}`);
  }

  const plainNames = new Map<string, string>();
  const plainNameOf = ({ name }: Field): string =>
    plainNames.get(name) ?? plainNames.set(name, pascalCase(name)).get(name)!;
  const composites = declarations.filter((declaration) => "fields" in declaration);
  // A field has one name in all the structs that embed it.
  const displaced = new Set<Field>();
  for (const composite of composites)
    for (const field of composite.fields) if (isOwnName(composite, plainNameOf(field))) displaced.add(field);
  const nameOf = (field: Field): string => (displaced.has(field) ? `${plainNameOf(field)}_` : plainNameOf(field));
  for (const { fields } of composites) {
    const inStruct = new AuthorNames("Go", reporter);
    for (const field of fields) add(inStruct, field, nameOf(field));
    for (const field of fields) if (field.tristate) inStruct.add(field, nullFlagOf(nameOf(field)));
  }

  const inService = new AuthorNames("Go", reporter);
  for (const rpc of rpcs) add(inService, rpc, exportedName(rpc.name).replace(standardMethods, "$&_"));
  return new Set(inPackage.all());
}

/** The methods and the tag of a type, which its fields cannot be named after. */
function isOwnName(composite: Struct | Oneof, name: string): boolean {
  if (name === "Validate" || name === "MarshalJSON" || name === "UnmarshalJSON") return true;
  if (name === "String" || name === "GoString" || name === "LogValue") return composite.hasSecrets;
  return composite.kind === "oneof" ? name === "FieldType" : name === "Error" && !!composite.errorStatus;
}
