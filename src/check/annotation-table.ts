export type Place =
  | "field"
  | "oneof member"
  | "struct"
  | "named type"
  | "enum"
  | "oneof"
  | "enum member"
  | "rpc"
  | "service"
  | "config"
  | "event"
  | "cron";

export interface AnnotationRule {
  on: readonly Place[];
  /** A `flag` needs no value, and nor does what is `optional`. Any literal serves as a `sample`. */
  takes: "text" | "optional text" | "flag" | "sample" | "optional sample";
  repeatable?: boolean;
}

const field: Place[] = ["field"];
const fields: Place[] = ["field", "oneof member"];
const typed: Place[] = [...fields, "named type"];
const validated: Place[] = [...typed, "struct", "enum", "oneof", "config"];
const anywhere: Place[] = [...validated, "enum member", "rpc", "service", "event", "cron"];
const rpc: Place[] = ["rpc"];
const service: Place[] = ["service"];

const parameter: AnnotationRule = { on: field, takes: "optional text", repeatable: true };

export const annotationTable = {
  json: { on: fields, takes: "text" },
  form: { on: fields, takes: "text" },
  path: { ...parameter, on: ["field", "rpc"] },
  query: parameter,
  header: parameter,
  cookie: parameter,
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
  route: { on: rpc, takes: "text", repeatable: true },
  summary: { on: rpc, takes: "text" },
  tags: { on: ["rpc", "service"], takes: "text" },
  connTimeout: { on: rpc, takes: "sample" },
  readTimeout: { on: rpc, takes: "sample" },
  writeTimeout: { on: rpc, takes: "sample" },
  title: { on: service, takes: "text" },
  version: { on: service, takes: "text" },
  dialect: { on: service, takes: "sample" },

  deprecated: { on: anywhere, takes: "optional sample" },
  errmsg: { on: ["enum member"], takes: "text" },
  secret: { on: typed, takes: "flag" },
  request: { on: field, takes: "text" },
  codec: { on: field, takes: "text" },
  response_header: { on: field, takes: "optional text" },
  tristate: { on: field, takes: "flag" },
  sse_id: { on: field, takes: "flag" },
  auth: { on: field, takes: "text" },
  error: { on: ["struct"], takes: "sample" },
  status: { on: rpc, takes: "sample" },
  errors: { on: rpc, takes: "text" },
  body: { on: rpc, takes: "text" },
  response_body: { on: rpc, takes: "text" },
  contentType: { on: rpc, takes: "text" },
  timeout: { on: ["rpc", "cron"], takes: "text" },
  max_body: { on: rpc, takes: "sample" },
  grpc: { on: rpc, takes: "flag" },
  // Judged only where an rpc is marked `grpc`.
  grpc_package: { on: service, takes: "optional sample", repeatable: true },
  // These two are judged only where a config holds the field: elsewhere, any use of them is a mere warning.
  value: { on: field, takes: "optional sample", repeatable: true },
  dynamic: { on: field, takes: "optional sample", repeatable: true },
  env_prefix: { on: ["config"], takes: "text" },
  expr: { on: ["cron"], takes: "text" },
  zone: { on: ["cron"], takes: "text" },
  name: { on: ["cron"], takes: "text" },
  type: { on: ["event"], takes: "text" },
  base_path: { on: service, takes: "text" },
  docs_path: { on: service, takes: "text" },
} satisfies Record<string, AnnotationRule>;

export type AnnotationName = keyof typeof annotationTable;
