import type { Enum, EnumMember, Field, Oneof, Struct } from "../../model/declarations.js";
import type { GrpcService } from "../../model/grpc.js";
import type { Rpc } from "../../model/service.js";

/** A service as protobuf has it. The `.proto`, the descriptor, the Go codecs and `breaking` all read this. */
export interface ProtoFile {
  service: GrpcService;
  /** In the folders of its package. */
  path: string;
  doc: string;
  imports: Set<string>;
  methods: ProtoMethod[];
  messages: ProtoMessage[];
  enums: ProtoEnum[];
  /** The declared errors, which travel among a status's details. */
  errors: ProtoMessage[];
}

/** What it lacks is `google.protobuf.Empty`. */
export interface ProtoMethod {
  name: string;
  rpc: Rpc;
  request?: ProtoMessage;
  response?: ProtoMessage;
}

export interface ProtoMessage {
  kind: "message";
  name: string;
  /** Absent for a wrapper, and for the message around a response that is no struct. */
  source?: Struct | Oneof;
  /** It holds, as field 1, what protobuf cannot nest. Its name says what that is, so the lock has no need of it. */
  isWrapper?: boolean;
  /** The name of the `oneof` that all its fields are in. */
  oneof?: string;
  fields: ProtoField[];
  reserved: { name: string; number: number }[];
}

export interface ProtoField {
  name: string;
  /** Its name in the lock. */
  key: string;
  number: number;
  label?: "optional" | "repeated";
  mapKey?: "string" | "int64";
  type: ProtoType;
  source?: Field;
  /** It is the flag that says its source is null. */
  isNullFlag?: boolean;
}

export interface ProtoEnum {
  kind: "enum";
  name: string;
  source: Enum;
  values: { name: string; number: number; source?: EnumMember }[];
}

export type ProtoType =
  { kind: "scalar"; name: string } | { kind: "known"; name: keyof typeof knownFiles } | ProtoEnum | ProtoMessage;

/** The types of the package `google.protobuf`. */
export const knownFiles = {
  Duration: "google/protobuf/duration.proto",
  Empty: "google/protobuf/empty.proto",
  Timestamp: "google/protobuf/timestamp.proto",
  Value: "google/protobuf/struct.proto",
};

export const empty: ProtoType = { kind: "known", name: "Empty" };

export function fullNameOf({ service }: ProtoFile, type: ProtoType): string {
  return `${type.kind === "known" ? "google.protobuf" : service.packageName}.${type.name}`;
}

export function methodPathOf({ service }: ProtoFile, { name }: ProtoMethod): string {
  return `/${service.packageName}.${service.name}/${name}`;
}
