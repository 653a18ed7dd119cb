import type { Struct } from "../../model/declarations.js";
import type { Operation, Route } from "../../model/service.js";
import { withoutOptional } from "../../model/types.js";
import { readerOf } from "./decoders.js";
import { emitObject } from "./encoders.js";
import type { TsFile } from "./file.js";
import { emitParameter } from "./parameters.js";
import { docOf, emitInterface, identityOf } from "./signatures.js";
import { quote, typeKey } from "./syntax.js";
import { tsType, zeroJson } from "./types.js";
import { needsExactNumbers, seen } from "./wire-types.js";

export function emitClient(out: TsFile, operations: Operation[]): void {
  const { names } = out;
  const client = `client: ${out.runtime("ClientOptions", "type")}`;
  out.reexport([], ["CallOptions", "ClientOptions"]);
  out.doc(`Every error of a call is a \`${names.fixed("StatusError")}\`.`);
  emitInterface(
    out,
    names.client,
    operations,
    (operation) => `${typeKey(names.methodOf(operation))}(${signatureOf(out, operation)};`,
  );

  out.doc("A client for every rpc. To bundle only what is called, use the functions below instead.");
  out.block(
    `export function ${names.fixed("createClient")}(${operations.length ? "" : "_"}${client}): ${names.client}`,
    () => {
      const methods = operations.map((operation) => {
        const args = operation.request ? "req, options" : "options";
        return `${typeKey(names.methodOf(operation))}: (${args}) => ${names.of(operation).name}(client, ${args}),`;
      });
      out.wrap("return {", () => out.lines(methods), "};");
    },
  );

  for (const operation of operations) {
    const { name } = names.of(operation);
    const descriptor = names.private(`${name}Rpc`);
    emitDescriptor(out, descriptor, operation);
    out.doc(docOf(operation));
    out.block(`export function ${name}(${client}, ${signatureOf(out, operation)}`, () => {
      out.line(
        `return ${out.runtime(operation.streaming ? "callStream" : "callUnary")}(client, ${descriptor}, ${operation.request ? "req" : "undefined"}, options);`,
      );
    });
  }
}

const resultOf = (out: TsFile, { response }: Operation): string => (response ? tsType(out, response) : "void");

/** From the first parameter on. */
function signatureOf(out: TsFile, operation: Operation): string {
  const { request, streaming } = operation;
  const returns = `${out.global(streaming ? "AsyncIterableIterator" : "Promise")}<${resultOf(out, operation)}>`;
  return `${request ? `req: ${out.type(out.names.of(request, "input"))}, ` : ""}options?: ${out.runtime("CallOptions", "type")}): ${returns}`;
}

function emitDescriptor(out: TsFile, name: string, operation: Operation): void {
  const { request, response, routes } = operation;
  const type = `${out.runtime("Rpc", "type")}<${request ? out.type(out.names.of(request, "input")) : "undefined"}, ${resultOf(out, operation)}>`;
  const emitProperties = (): void => {
    out.lines(identityOf(operation));
    if (request) emitSend(out, request, routes[0]);
    if (!response) return;
    const result = withoutOptional(seen(response));
    // A call that makes a reader would keep a bundler from dropping the rpc.
    out.line(`read: ${result.kind === "any" ? out.runtime("readAny") : readerOf(out, result)},`);
    if (needsExactNumbers(result)) out.line(`parse: ${out.runtime("parseExactJson")},`);
    if (response.kind !== "optional" && result.kind !== "any") out.line(`empty: ${quote(zeroJson(result))},`);
  };
  out.gap();
  out.wrap(`const ${name}: ${type} = {`, emitProperties, "};");
}

function emitSend(out: TsFile, request: Struct, { parameters, plainFields, plainFieldsIn, segments }: Route): void {
  const isOnRoute = (name: string): boolean => segments.some(({ kind, text }) => kind !== "literal" && text === name);
  const inQuery = plainFieldsIn === "query" ? plainFields.filter(({ formKeys }) => formKeys.length) : [];
  const sent = [
    ...parameters.filter(({ source, name }) => source !== "path" || isOnRoute(name)),
    ...inQuery.map((field) => ({ field, source: "query" as const, name: field.formKeys[0]! })),
  ];
  const hasBody = plainFieldsIn === "body" && plainFields.some(({ hidden }) => !hidden);
  if (!sent.length && !hasBody) return;
  const emitFields = (): void => {
    for (const parameter of sent) emitParameter(out, parameter);
    if (sent.some(({ source }) => source === "header" || source === "cookie"))
      out.line(`${out.runtime("setHeaders")}(out);`);
    if (!hasBody) return;
    out.line(
      `out.json = ${parameters.length ? emitObject(out, plainFields) : `${out.value(out.names.of(request, "encode"))}(x)`};`,
    );
  };
  out.wrap("send(x, out) {", emitFields, "},");
}
