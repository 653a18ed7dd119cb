import type { Model, Operation } from "../../model/service.js";
import type { TsFile } from "./file.js";
import { functionsType } from "./schemas.js";
import { codecsType, emitInterface } from "./signatures.js";
import { typeKey } from "./syntax.js";
import { tsType } from "./types.js";

/** The parameters of the functions that build a server. Its options are needed if the IDL names a function of the program's. */
export function parametersOf(out: TsFile, { requestFunctions, hooks, codecs }: Model): string {
  const [service, options] = [out.names.service, out.names.fixed("ServerOptions")].map((name) =>
    out.type({ module: "server", name }),
  );
  return `service: ${service}, options${requestFunctions.length || hooks.length || codecs.length ? "" : "?"}: ${options}`;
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
    out.line(`validators${model.requestFunctions.length ? "" : "?"}: ${functionsType(out, model.requestFunctions)};`);
    if (model.hooks.length)
      out.line(
        `params: { ${model.hooks.map((name) => `${typeKey(name)}: ${out.runtime("Hook", "type")}`).join("; ")} };`,
      );
    if (model.codecs.length) out.line(`codecs: ${codecsType(out, model.codecs, "decode")};`);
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
