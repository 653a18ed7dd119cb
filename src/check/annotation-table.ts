export type Place =
  "field" | "oneof member" | "struct" | "named type" | "enum" | "oneof" | "enum member" | "rpc" | "service";

export interface AnnotationRule {
  on: readonly Place[];
  /** A `flag` needs no value, and nor does an `optional text`. Any literal serves as a `sample`. */
  takes: "text" | "optional text" | "flag" | "sample";
  /** Part of the language that this version does not implement: `refused` if code without it would misbehave. */
  unavailable?: "refused" | "ignored";
}

const field: Place[] = ["field"];
const fields: Place[] = ["field", "oneof member"];
const typed: Place[] = [...fields, "named type"];
const validated: Place[] = [...typed, "struct", "enum", "oneof"];
const anywhere: Place[] = [...validated, "enum member", "rpc", "service"];
const rpc: Place[] = ["rpc"];
const service: Place[] = ["service"];

const refused = (on: Place[]): AnnotationRule => ({ on, takes: "sample", unavailable: "refused" });
const ignored = (on: Place[]): AnnotationRule => ({ on, takes: "sample", unavailable: "ignored" });

export const annotationTable = {
  json: { on: fields, takes: "text" },
  form: { on: fields, takes: "text" },
  path: { on: ["field", "rpc"], takes: "optional text" },
  query: { on: field, takes: "optional text" },
  header: { on: field, takes: "optional text" },
  cookie: { on: field, takes: "optional text" },
  enum_as_string: { on: typed, takes: "flag" },
  "go.type": { on: typed, takes: "text" },
  "ts.type": { on: typed, takes: "text" },
  validate: { on: validated, takes: "text" },
  validate_each: { on: typed, takes: "text" },
  message: { on: validated, takes: "text" },
  compat_default: { on: field, takes: "sample" },
  example: { on: fields, takes: "sample" },
  desc: { on: anywhere, takes: "text" },
  method: { on: rpc, takes: "text" },
  route: { on: rpc, takes: "text" },
  summary: { on: rpc, takes: "text" },
  tags: { on: ["rpc", "service"], takes: "text" },
  connTimeout: { on: rpc, takes: "sample" },
  readTimeout: { on: rpc, takes: "sample" },
  writeTimeout: { on: rpc, takes: "sample" },
  title: { on: service, takes: "text" },
  version: { on: service, takes: "text" },
  dialect: { on: service, takes: "sample" },

  deprecated: ignored(anywhere),
  errmsg: ignored(["enum member"]),
  secret: ignored(typed),
  request: refused(field),
  codec: refused(field),
  response_header: refused(field),
  tristate: refused(field),
  sse_id: refused(field),
  auth: refused(field),
  error: refused(["struct", "named type"]),
  status: refused(rpc),
  errors: refused(rpc),
  body: refused(rpc),
  response_body: refused(rpc),
  contentType: refused(rpc),
  timeout: refused(rpc),
  max_body: refused(rpc),
  grpc: refused(rpc),
  base_path: refused(service),
  docs_path: refused(service),
} satisfies Record<string, AnnotationRule>;

export type AnnotationName = keyof typeof annotationTable;
