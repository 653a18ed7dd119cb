import { annotationTable, type AnnotationRule } from "../../check/annotation-table.js";

const notApplied = "Accepted for compatibility, and not applied. `timeout` sets a deadline.";

const annotations: Record<string, string> = {
  json: "The wire name and its options: `omitempty`, `omitzero`, `non-omitempty`, `string`. `-` hides the field.",
  form: "The key in forms and queries, in place of the wire name.",
  path: "Binds a field to a parameter of the path. On an rpc, the path of its route.",
  query: "Binds the field to a query parameter, by default under its wire name.",
  header: "Binds the field to a header of the request, by default under its wire name.",
  cookie: "Binds the field to a cookie, by default under its wire name.",
  enum_as_string: "The enum travels by name, also inside lists and maps.",
  "go.type": "The type in Go: a built-in one, an IDL type, or `import/path.Type`.",
  "ts.type": "With `bigint`, the int can exceed 2^53 in TypeScript.",
  validate: "A rule that the value, `$`, must satisfy.",
  validate_each: "A rule that each element of the list or map must satisfy.",
  message: "The text of the failure when the rule beside it does not hold.",
  compat_default: "A default, written as text.",
  example: "A sample for the OpenAPI document and the mock.",
  desc: "Documentation, added to that of the comments.",
  method: "The HTTP method, which goes with `path`.",
  route: "The method and the path, such as `GET /orders/{id}`. It may be repeated.",
  summary: "One line about the rpc, for the OpenAPI document.",
  tags: "Groups for the OpenAPI document, with commas between them.",
  connTimeout: notApplied,
  readTimeout: notApplied,
  writeTimeout: notApplied,
  title: "The title of the OpenAPI document.",
  version: "The version of the API.",
  dialect: "The meaning of the language: 1, or 2 for that of later Go-Spring releases.",
  deprecated: "Marks it as deprecated in every output, with a reason if one is given.",
  errmsg: "A message for the member, in `<Enum>_errmsg` and `<Enum>Messages`.",
  secret: "Keeps the value out of logs and error messages.",
  request: "With `RemoteAddr`, the field is the caller's `host:port`.",
  codec: "Hands the field's parameters to a function of yours.",
  value: "In a config, the key and its default: `${server.port:=8080}`. `>>Name` after it names a splitter.",
  dynamic: "In a config, a refresh may change the field while the service runs.",
  env_prefix: "The start of the names of the config's environment variables, such as `SHOP_`.",
  response_header: "In a response, the field travels as this header.",
  tristate: "On a `?` field, absent and `null` stay distinct.",
  sse_id: "The field is the event's id, by which a broken stream is resumed.",
  auth: "The field holds credentials: `bearer`, `basic` or `apikey`. Their absence is 401.",
  error: "Makes the struct an error with this status, from 400 to 599.",
  status: "The status of success, from 200 to 299.",
  errors: "The error types that the rpc may answer with, with commas between them.",
  body: "The field of the request that is the whole body. With `-` there is no body.",
  response_body: "The field of the response that is the whole body.",
  contentType: "The only body that is accepted: `json`, `form` or `multipart`.",
  timeout: "The deadline of a handler or a job, such as `5s`. After it, an rpc answers 504.",
  max_body: "The limit of the body, such as `20MB`, in place of the server's.",
  expr: "When the job runs: `0 7 * * MON-FRI`, `@daily` or `@every 5m`.",
  zone: "The time zone of `expr`, such as `Europe/Berlin`. The default is `UTC`.",
  name: "The key of the job's lock, and its name in reports. The default is its own name in snake case.",
  grpc: "Also serves the rpc over gRPC. It then needs no route.",
  grpc_package: "The protobuf package of the gRPC service, such as `shop.v1`.",
  type: "The event's CloudEvents type, and the end of its subject. By default, its name in snake case.",
  base_path: "A prefix for every route.",
  docs_path: "Where servers offer the OpenAPI document.",
};

export const annotationRules = new Map<string, AnnotationRule>(Object.entries(annotationTable));

export function describeAnnotation(name: string): string | undefined {
  if (name.startsWith("x.")) return "An annotation of your own, which the compiler ignores.";
  const rule = annotationRules.get(name);
  return rule && (annotations[name] ?? `An annotation for: ${rule.on.join(", ")}.`);
}

export const typeDescriptions = new Map(
  Object.entries({
    bool: "`true` or `false`.",
    int: "A signed integer of 64 bits.",
    float: "A floating-point number of 64 bits.",
    string: "Unicode text.",
    bytes: "Binary data, which is base64 in JSON.",
    binary: "Another name for `bytes`.",
    time: "An instant, written as in RFC 3339.",
    duration: "A length of time, written as `1h30m`.",
    any: "Any JSON value.",
    file: "An uploaded or downloaded file.",
    list: "`list<T>` is an array.",
    map: "`map<K, V>` is an object whose keys are `string` or `int`.",
    stream: "`stream<T>` is a response of server-sent events.",
  }),
);

export const functionDescriptions = new Map(
  Object.entries({
    len: "`len(x)` counts a string's code points, the bytes of `bytes` or a `file`, or a container's elements.",
    byteLen: "`byteLen(x)` counts a string's bytes in UTF-8.",
    match: "`match(s, 'pattern')` holds if the pattern is found anywhere in `s`.",
    regexp: "`regexp(s, 'pattern')` is another name for `match`.",
    contains: "`contains(s, part)` or `contains(list, x)` holds if the first has the second.",
    startsWith: "`startsWith(s, part)` holds if `s` starts with `part`.",
    endsWith: "`endsWith(s, part)` holds if `s` ends with `part`.",
    unique: "`unique(list)` holds if no two elements are equal.",
    Email: "`Email(s)` holds for an address as the HTML standard defines it.",
    URL: "`URL(s)` holds for an absolute `http` or `https` URL.",
    UUID: "`UUID(s)` holds for hex digits in groups of 8, 4, 4, 4 and 12.",
    IP: "`IP(s)` holds for an IPv4 or IPv6 address.",
  }),
);

export const customFunctionDescription = "A function of your own, which the server is given. It returns a bool.";
