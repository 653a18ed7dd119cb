import { capitalise } from "../../common/casing.js";
import { CodeWriter } from "../../emit/code-writer.js";
import { empty, fullNameOf, type ProtoField, type ProtoFile, type ProtoMessage, type ProtoType } from "./proto.js";

const jsonNameOf = (name: string): string => name.replace(/_+(.?)/g, (_, next: string) => next.toUpperCase());

/** The file as a `FileDescriptorProto` in protobuf's text format, which is what reflection serves. */
export function descriptorText(file: ProtoFile): string {
  const out = new CodeWriter("  ");
  out.line(`name: "${file.path}" package: "${file.service.packageName}" syntax: "proto3"`);
  out.lines([...file.imports].sort().map((path) => `dependency: "${path}"`));
  out.block("service", () => {
    out.line(`name: "${file.service.name}"`);
    for (const { name, rpc, request, response } of file.methods) {
      const [input, output] = [request, response].map((type) => `".${fullNameOf(file, type ?? empty)}"`);
      const streams = rpc.streaming ? " server_streaming: true" : "";
      out.line(`method {name: "${name}" input_type: ${input} output_type: ${output}${streams}}`);
    }
  });
  for (const message of file.messages) out.block("message_type", () => emitMessage(out, file, message));
  for (const { name, values } of file.enums) {
    out.block("enum_type", () => {
      out.line(`name: "${name}"`);
      out.lines(values.map((value) => `value {name: "${value.name}" number: ${value.number}}`));
    });
  }
  return out.toString();
}

function typeText(file: ProtoFile, type: ProtoType): string {
  if (type.kind === "scalar") return `type: TYPE_${type.name.toUpperCase()}`;
  return `type: ${type.kind === "enum" ? "TYPE_ENUM" : "TYPE_MESSAGE"} type_name: ".${fullNameOf(file, type)}"`;
}

function fieldText(name: string, number: number, isRepeated: boolean, rest: string): string {
  const label = isRepeated ? "LABEL_REPEATED" : "LABEL_OPTIONAL";
  return `field {name: "${name}" json_name: "${jsonNameOf(name)}" number: ${number} label: ${label} ${rest}}`;
}

function emitMessage(out: CodeWriter, file: ProtoFile, message: ProtoMessage): void {
  // Each `optional` field is the only member of a oneof of its own.
  const oneofs = message.oneof ? [message.oneof] : [];
  out.line(`name: "${message.name}"`);
  for (const field of message.fields) {
    if (field.mapKey) {
      emitMap(out, file, message, field);
      continue;
    }
    const { name, number, label, type } = field;
    const presence = label === "optional" ? ` oneof_index: ${oneofs.push(`_${name}`) - 1} proto3_optional: true` : "";
    const rest = typeText(file, type) + (message.oneof ? " oneof_index: 0" : presence);
    out.line(fieldText(name, number, label === "repeated", rest));
  }
  out.lines(oneofs.map((name) => `oneof_decl {name: "${name}"}`));
  out.lines(message.reserved.map(({ number }) => `reserved_range {start: ${number} end: ${number + 1}}`));
}

function emitMap(out: CodeWriter, file: ProtoFile, owner: ProtoMessage, field: ProtoField): void {
  const entry = `${capitalise(jsonNameOf(field.name))}Entry`;
  out.line(fieldText(field.name, field.number, true, typeText(file, { ...owner, name: `${owner.name}.${entry}` })));
  out.block("nested_type", () =>
    out.lines([
      `name: "${entry}" options {map_entry: true}`,
      fieldText("key", 1, false, typeText(file, { kind: "scalar", name: field.mapKey! })),
      fieldText("value", 2, false, typeText(file, field.type)),
    ]),
  );
}
