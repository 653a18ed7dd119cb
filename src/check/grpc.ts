import { exportedName, snakeCase } from "../common/casing.js";
import type { Span } from "../common/source-file.js";
import { code } from "../diagnostics/catalogue/entry.js";
import type { Field } from "../model/declarations.js";
import { isPeerField, type GrpcService } from "../model/grpc.js";
import type { Rpc } from "../model/service.js";
import { isFile, type Type } from "../model/types.js";
import { compositeOf, functionsCalledBy, reachableFrom } from "../model/walk.js";
import { reportInvalid } from "./annotations.js";
import type { Context } from "./context.js";
import type { CheckedService } from "./service.js";

const packageName = /^[a-z][a-z0-9_]*(\.[a-z][a-z0-9_]*)*$/;
/** gRPC keeps some names for itself, and takes a value under `-bin` for base64. */
const metadataKey = /^(?!grpc-|(te|content-type|connection)$)[\w.-]+(?<!-bin)$/i;

export function checkGrpc(context: Context, rpcs: Rpc[], service: CheckedService): GrpcService | undefined {
  const methods = rpcs.filter(({ grpc }) => grpc);
  if (!methods[0]) return undefined;
  for (const method of methods) checkMethod(context, method);
  const requests = methods.flatMap(({ request }): Type[] =>
    request ? [{ kind: "struct", declaration: request }] : [],
  );
  return {
    packageName: packageOf(context, service),
    name: `${exportedName(service.service.name)}Service`,
    span: service.block?.span ?? methods[0].span,
    methods,
    requestFunctions: functionsCalledBy(reachableFrom(requests)),
    requestOnly: new Set(methods.flatMap(placedFieldsOf).filter((field) => field.hidden && !field.responseHeader)),
  };
}

function placedFieldsOf({ request, routes }: Rpc): Field[] {
  return [
    ...(request?.fields.filter(({ bindings }) => bindings.length) ?? []),
    ...routes.flatMap(({ parameters, bodyField, plainFields, plainFieldsIn }) => [
      ...parameters.map(({ field }) => field),
      ...(bodyField ? [bodyField] : []),
      ...plainFields.filter(({ formKeys }) => plainFieldsIn === "query" && formKeys.length),
    ]),
  ];
}

function packageOf(context: Context, { service, block }: CheckedService): string {
  const [setting, repeat] = block?.annotations.all.filter(({ name }) => name === "grpc_package") ?? [];
  if (repeat) context.reporter.report("duplicate-name", repeat.nameSpan, "annotation", repeat.name, setting!.nameSpan);
  if (setting && packageName.test(setting.text)) return setting.text;
  if (setting) reportInvalid(context, setting, 'takes lower-case names between dots, such as "shop.v1"');
  return snakeCase(service.name);
}

function checkMethod({ reporter }: Context, { name, span, request, response }: Rpc): void {
  const refuse = (at: Span, cause: string, hint: string): undefined =>
    reporter.report("not-for-grpc", at, name, cause, hint);
  const responseFields = (response && compositeOf(response)?.fields) ?? [];
  const file = [...(request?.fields ?? []), ...responseFields].find(({ type }) => isFile(type));
  if (file || (response && isFile(response)))
    refuse(span, `${file ? code(file.name) : "its response"} is a file`, "use `bytes`, or a stream of them");
  for (const field of request?.fields.filter((each) => each.codec && isPeerField(each)) ?? [])
    refuse(field.span, `the codec of ${code(field.name)} reads the HTTP request`, "bind the address to a plain string");

  const keys = new Set<string>();
  for (const field of request?.transportFields.filter((each) => !isPeerField(each)) ?? []) {
    const key = field.bindings[0]!.name.toLowerCase();
    if (keys.has(key)) refuse(field.span, `two parameters would be the metadata ${code(key)}`, "rename one");
    else if (!metadataKey.test(key))
      refuse(
        field.span,
        `${code(key)} cannot be a key of metadata`,
        "use letters, digits, `-`, `_` and `.`, without `grpc-` before them or `-bin` after them",
      );
    keys.add(key);
  }
}
