import { exportedName, pascalCase, snakeCase } from "../../common/casing.js";
import type { Declaration, Enum, Field, Oneof, Struct } from "../../model/declarations.js";
import { hasNullFlag, messageFieldsOf, type GrpcService } from "../../model/grpc.js";
import type { Model, Rpc } from "../../model/service.js";
import { withoutOptional, type Type } from "../../model/types.js";
import { compositeOf } from "../../model/walk.js";
import { knownFiles, type ProtoEnum, type ProtoField, type ProtoFile, type ProtoMessage } from "./proto.js";
import type { ProtoMethod, ProtoType } from "./proto.js";

type Shape = Pick<ProtoField, "label" | "mapKey" | "type">;

/** Hands out names, and numbers one that is taken. */
class Scope {
  readonly #taken = new Set<string>();

  constructor(private readonly keyOf = (name: string): string => name) {}

  claim(wanted: string): string {
    let name = wanted;
    for (let count = 2; this.#taken.has(this.keyOf(name)); count++) name = `${wanted}_${count}`;
    this.#taken.add(this.keyOf(name));
    return name;
  }
}

/** proto3 refuses fields, and members of an enum, that differ only in case and underscores. */
const loosely = (name: string): string => name.replaceAll("_", "").toLowerCase();

/** A name starts with a letter, and is not that of the message which protobuf makes for a map's entries. */
const fieldNameOf = (name: string): string =>
  name.replace(/^(?![A-Za-z])/, "x").replace(/^[A-Z](?=\w*Entry$)/, (first) => first.toLowerCase());

export const isContainer = ({ kind }: Type): boolean => kind === "list" || kind === "map";

/** A foreign type travels as what its field declares, if that is a scalar, and otherwise as any JSON. */
export function carrierOf({ declared }: Extract<Type, { kind: "foreign" }>): Type {
  const inner = withoutOptional(declared);
  return ["string", "bool", "int", "float", "bytes", "time"].includes(inner.kind) ? inner : { kind: "any" };
}

/** Decides the protobuf form of each type. The fields have no numbers yet. */
export function schemaOf(model: Model, service: GrpcService): ProtoFile {
  return new SchemaBuilder(model, service).file;
}

class SchemaBuilder {
  readonly file: ProtoFile;
  readonly #scope = new Scope();
  readonly #names = new Map<Declaration, string>();
  readonly #messages = new Map<Struct | Oneof, ProtoMessage>();
  readonly #enums = new Map<Enum, ProtoEnum>();
  readonly #wrappers = new Map<string, ProtoMessage>();
  readonly #imports = new Set<string>();

  constructor(model: Model, service: GrpcService) {
    // The service's name is in every call, so no type may take it away.
    this.#scope.claim(service.name);
    for (const declaration of model.declarations.filter(({ kind }) => kind !== "const" && kind !== "named"))
      this.#names.set(declaration, this.#scope.claim(exportedName(declaration.name)));
    const methods = service.methods.map((rpc) => this.#methodOf(rpc));
    const errors = model.errors.map((error) => this.#messageOf(error));
    // Filling a message adds those that it holds, which this loop then reaches.
    for (const [composite, message] of this.#messages) this.#fill(message, messageFieldsOf(service, composite));
    const responses = methods.flatMap(({ response }) => (response && !response.source ? [response] : []));
    this.file = {
      service,
      path: `${service.packageName.replaceAll(".", "/")}/${snakeCase(model.service.name)}.proto`,
      doc: model.service.doc,
      imports: this.#imports,
      methods,
      messages: [...this.#messages.values(), ...responses, ...this.#wrappers.values()],
      enums: [...this.#enums.values()],
      errors,
    };
  }

  #methodOf(rpc: Rpc): ProtoMethod {
    const { name, span, request, response } = rpc;
    const method: ProtoMethod = { name, rpc, request: request && this.#messageOf(request) };
    if (!request || !response) this.#known("Empty");
    if (!response) return method;
    const composite = compositeOf(response);
    if (composite) return { ...method, response: this.#messageOf(composite) };
    const around = messageNamed(this.#scope.claim(`${exportedName(name)}Response`));
    const plain = { doc: "", hidden: false, required: false, formKeys: [], bindings: [] };
    this.#fill(around, [{ ...plain, name: "value", wireName: "", span, type: response, whenEmpty: "write" }]);
    return { ...method, response: around };
  }

  #messageOf(source: Struct | Oneof): ProtoMessage {
    if (!this.#messages.has(source)) this.#messages.set(source, { ...messageNamed(this.#names.get(source)!), source });
    return this.#messages.get(source)!;
  }

  #fill(message: ProtoMessage, fields: Field[]): void {
    const scope = new Scope(loosely);
    const names = fields.map(({ name }) => scope.claim(fieldNameOf(name)));
    if (message.source?.kind === "oneof" && fields.length) message.oneof = scope.claim("value");
    message.fields = fields.flatMap((source, index) => {
      const shape = message.oneof ? { type: this.#single(source.type) } : this.#shapeOf(source.type, source);
      const field: ProtoField = { name: names[index]!, key: source.name, number: 0, source, ...shape };
      if (message.oneof || !hasNullFlag(source)) return [field];
      const flag = { name: scope.claim(`${field.name}_is_null`), key: `${source.name}.null`, isNullFlag: true };
      return [field, { ...flag, number: 0, source, type: { kind: "scalar", name: "bool" } }];
    });
  }

  #shapeOf(type: Type, field?: Field): Shape {
    if (type.kind === "list") return { label: "repeated", type: this.#single(type.element) };
    if (type.kind === "map")
      return { mapKey: type.key === "int" ? "int64" : "string", type: this.#single(type.element) };
    const single = this.#single(withoutOptional(type));
    const needsPresence = type.kind === "optional" || field?.required || field?.default;
    return { label: needsPresence && ["scalar", "enum"].includes(single.kind) ? "optional" : undefined, type: single };
  }

  /** The type as one value: an element, a member or a field that is not repeated. */
  #single(type: Type): ProtoType {
    const scalar = (name: string): ProtoType => ({ kind: "scalar", name });
    switch (type.kind) {
      case "int":
        return scalar(`${type.width.startsWith("u") ? "u" : ""}int${/8|16|32/.test(type.width) ? 32 : 64}`);
      case "float":
        return scalar(type.width === "float32" ? "float" : "double");
      case "time":
        return this.#known("Timestamp");
      case "duration":
        return this.#known("Duration");
      case "any":
        return this.#known("Value");
      case "foreign":
        return this.#single(carrierOf(type));
      case "enum":
        return this.#enumOf(type.declaration);
      case "struct":
      case "oneof":
        return this.#messageOf(type.declaration);
      case "optional":
        return type.element.kind === "any" ? this.#known("Value") : this.#wrapperOf(type);
      case "list":
      case "map":
        return this.#wrapperOf(type);
      default:
        return scalar(type.kind);
    }
  }

  #known(name: keyof typeof knownFiles): ProtoType {
    this.#imports.add(knownFiles[name]);
    return { kind: "known", name };
  }

  #wrapperOf(type: Type): ProtoMessage {
    const shape = this.#shapeOf(type);
    const prefix = shape.mapKey ? `MapOf${pascalCase(shape.mapKey)}And` : type.kind === "list" ? "ListOf" : "Optional";
    const key = `${prefix} ${shape.type.kind} ${shape.type.name}`;
    if (!this.#wrappers.has(key)) {
      const name = isContainer(type) ? "values" : "value";
      const wrapper = messageNamed(this.#scope.claim(prefix + exportedName(shape.type.name)));
      this.#wrappers.set(key, { ...wrapper, isWrapper: true, fields: [{ name, key: name, number: 1, ...shape }] });
    }
    return this.#wrappers.get(key)!;
  }

  #enumOf(source: Enum): ProtoEnum {
    if (this.#enums.has(source)) return this.#enums.get(source)!;
    const name = this.#names.get(source)!;
    const own = new Scope(loosely);
    // The members of all enums share the package's scope.
    const nameOf = (member: string): string =>
      this.#scope.claim(`${snakeCase(name)}_${own.claim(snakeCase(member))}`.toUpperCase());
    const values: ProtoEnum["values"] = source.members.map((member) => ({
      name: nameOf(member.name),
      number: member.value,
      source: member,
    }));
    const zero = values.find(({ number }) => !number) ?? { name: nameOf("UNSPECIFIED"), number: 0 };
    this.#enums.set(source, { kind: "enum", name, source, values: [zero, ...values.filter((each) => each !== zero)] });
    return this.#enums.get(source)!;
  }
}

function messageNamed(name: string): ProtoMessage {
  return { kind: "message", name, fields: [], reserved: [] };
}
