import type { Model, Operation } from "../../model/service.js";
import { writerOf } from "./encoders.js";
import type { TsFile } from "./file.js";
import { emitInterface, identityOf } from "./signatures.js";
import { member, quote, typeKey } from "./syntax.js";
import { tsType } from "./types.js";
import { functionsType } from "./validators.js";
import { propertyOf, seen } from "./wire-types.js";

/** The parameters of the functions that build a server. Its options are needed if a request's rules call the program. */
function parametersOf(out: TsFile, { requestFunctions }: Model): string {
  const [service, options] = [out.names.service, out.names.fixed("ServerOptions")].map((name) =>
    out.type({ module: "server", name }),
  );
  return `service: ${service}, options${requestFunctions.length ? "" : "?"}: ${options}`;
}

const serverOf = (out: TsFile): string =>
  `${out.value({ module: "endpoints", name: out.names.fixed("serverOf") })}(service, options)`;

export function emitServer(out: TsFile, model: Model): void {
  const { names } = out;
  out.reexport(["problemOf"], ["Context", "Cors"]);
  out.doc(model.service.doc || "What a server implements.");
  emitInterface(out, names.service, model.operations, (operation) => methodOf(out, operation));
  out.gap();
  out.block(`export interface ${names.fixed("ServerOptions")} extends ${out.runtime("HandlerOptions", "type")}`, () => {
    out.line("/** The functions that the IDL's rules call. */");
    out.line(`validators${model.requestFunctions.length ? "" : "?"}: ${functionsType(out, model.requestFunctions)};`);
  });
  out.doc("Serves `service` to anything that speaks Fetch: it decodes, validates, calls and encodes.");
  out.block(
    `export function ${names.fixed("createHandler")}(${parametersOf(out, model)}): ${out.runtime("FetchHandler", "type")}`,
    () => {
      out.line(`return ${out.runtime("fetchHandlerOf")}(${serverOf(out)});`);
    },
  );
}

function methodOf(out: TsFile, operation: Operation): string {
  const { request, response, streaming } = operation;
  const parameters = `${request ? `req: ${out.type(out.names.of(request))}, ` : ""}ctx: ${out.runtime("Context", "type")}`;
  const result = response
    ? `${tsType(out, response, "input")}${response.kind === "optional" ? " | undefined" : ""}`
    : "void";
  const returns = streaming
    ? `${out.global("AsyncIterable")}<${result}>`
    : `${out.global("Promise")}<${result}> | ${result}`;
  return `${typeKey(out.names.methodOf(operation))}(${parameters}): ${returns};`;
}

export function emitListener(out: TsFile, model: Model): void {
  out.doc("Serves `service` as a listener of `node:http`, or of a framework on it, without making a `Request`.");
  out.block(
    `export function ${out.names.fixed("createListener")}(${parametersOf(out, model)}): ${out.runtime("NodeListener", "type")}`,
    () => {
      out.line(`return ${out.runtime("nodeListenerOf")}(${serverOf(out)});`);
    },
  );
}

export function emitEndpoints(out: TsFile, model: Model): void {
  const parameters = parametersOf(out, model).replace("service", model.operations.length ? "service" : "_service");
  out.block(`export function ${out.names.fixed("serverOf")}(${parameters}): ${out.runtime("Server")}`, () => {
    const endpoints = out.names.private("endpoints");
    const emitAll = (): void =>
      model.operations.forEach((operation) => out.wrap("{", () => emitEndpoint(out, operation), "},"));
    out.wrap(`const ${endpoints}: ${out.runtime("Endpoint", "type")}[] = [`, emitAll, "];");
    out.line(
      `return new ${out.runtime("Server")}(${endpoints}, [${model.requestFunctions.map(({ name }) => quote(name)).join(", ")}], options);`,
    );
  });
}

function emitEndpoint(out: TsFile, operation: Operation): void {
  const { request, response, streaming } = operation;
  const [{ parameters, plainFields, plainFieldsIn }] = operation.routes;
  out.lines(identityOf(operation));
  if (streaming) out.line("streaming: true,");
  const params = parameters.map(
    ({ field, source, name }) => `{ field: ${quote(propertyOf(field))}, source: "${source}", name: ${quote(name)} },`,
  );
  if (params.length) out.wrap("params: [", () => out.lines(params), "],");
  if (plainFieldsIn === "query" && plainFields.length) out.line("plainInQuery: true,");
  if (request) out.line(`decode: ${out.value(out.names.of(request, "decode"))},`);
  if (request?.validated) out.line(`check: ${out.value(out.names.of(request, "check"))},`);
  const method = member("service", out.names.methodOf(operation));
  out.line(request ? `call: (req, ctx) => ${method}(req, ctx),` : `call: (_, ctx) => ${method}(ctx),`);
  if (!response) return;
  out.line(`encode: ${writerOf(out, seen(response))},`);
  if (["optional", "any"].includes(seen(response).kind)) out.line("nullable: true,");
}
