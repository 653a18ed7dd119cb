import type { Model, Operation, Route, Rpc } from "../../model/service.js";
import { servedDocument } from "../openapi/document.js";
import type { GoFile } from "./file.js";
import { responseEncoder } from "./responses.js";
import {
  argumentsOf,
  descriptorOf,
  emitInterface,
  parametersOf,
  resultType,
  returnFailure,
  signatureOf,
} from "./signatures.js";
import { keyedValues, quote, quoteRaw } from "./syntax.js";

export function emitServer(out: GoFile, model: Model): void {
  const { names } = out;
  const { operations, codecs, service } = model;
  const [newHandler, routes] = [names.fixed("NewHandler"), names.fixed("Routes")];
  const parameters = `svc ${names.service}, options ...${names.fixed("ServerOption")}`;
  const server = "newServer(endpointsOf(svc), false, options, checkFunctions)";
  out.func(
    `${newHandler}(${parameters}) ${out.use("net/http", "Handler")}`,
    `return ${server}.handler()`,
    `${newHandler} serves svc over HTTP: it decodes, validates, calls and encodes.\nIt panics if a rule's function, a codec or a hook is not set.`,
  );
  out.func(
    `${routes}(${parameters}) []${names.fixed("Route")}`,
    `return ${server}.routeList()`,
    `${routes} lists the routes of ${newHandler}, for another router.`,
  );
  out.func(`endpointsOf(svc ${names.service}) []endpoint`, () => {
    const needed = codecs.map((codec) => `${names.of(codec)}.Decode`);
    if (needed.length)
      out.wrap(
        "requireFunctions(",
        () => out.lines(needed.map((name) => `customFunction{${quote(name)}, ${name} != nil},`)),
        ")",
      );
    const bound = `bindMethods(svc, ${names.private("serviceMethods")})`;
    const document =
      service.docsPath && `documentEndpoint(${quote(service.docsPath)}, ${names.private("openAPIDocument")})`;
    out.line(`return ${document ? `append(${bound}, ${document})` : bound}`);
  });
  out.gap();
  out.line(`type implementation = ${names.service}`);
  out.gap();
  const table = `var ${names.private("serviceMethods")} = []serviceMethod{`;
  const emitRows = (): void => {
    for (const operation of operations) for (const route of operation.routes) emitMethod(out, operation, route);
  };
  if (operations.length) out.wrap(table, emitRows, "}");
  else out.line(`${table}}`);
  emitOriginalInterface(out, model);
  if (!service.docsPath) return;
  out.gap();
  out.line(`const ${names.private("openAPIDocument")} = ${quoteRaw(servedDocument(model))}`);
}

function emitMethod(out: GoFile, operation: Operation, route: Route): void {
  const head = keyedValues({ op: `&${descriptorOf(out, operation, route)}`, encode: responseEncoder(out, operation) });
  emitHandlerRow(out, operation, head);
}

/** A row of a server's table: the keys in `head`, and the function that calls the service. */
export function emitHandlerRow(out: GoFile, operation: Rpc, head: string): void {
  const { request, response, streaming } = operation;
  const parameters = `ctx ${out.use("context", "Context")}, svc ${out.names.service}, req any`;
  const call = `svc.${out.names.of(operation)}(ctx${request ? `, req.(*${out.names.of(request)})` : ""})`;
  const [signature, body] = streaming
    ? [`stream: func(${parameters}, send eventSender)`, `sendEach(${call}, send)`]
    : [`call: func(${parameters}) (any, error)`, `return ${response ? call : `nil, ${call}`}`];
  out.wrap(`{${head}, ${signature} {`, () => out.line(body), "}},");
}

function emitOriginalInterface(out: GoFile, { operations, rpcs }: Model): void {
  const { names } = out;
  const initRouter = names.fixed("InitRouter");
  out.doc(`${names.server} is the interface of the original generator. New code implements ${names.service}.`);
  emitInterface(out, names.server, operations, (operation) => {
    const result = resultType(out, operation);
    const head = `${names.of(operation)}(${parametersOf(out, operation)}`;
    return operation.streaming ? `${head}, events chan<- ${result})` : `${head})${result ? ` ${result}` : ""}`;
  });
  out.func(
    `${initRouter}(mux *${out.use("net/http", "ServeMux")}, server ${names.server}, options ...${names.fixed("ServerOption")})`,
    "newServer(endpointsOf(&originalService{server}), true, options, checkFunctions).register(mux)",
    `${initRouter} registers the routes on mux. It is as lenient as the original generator's,\nand runs no rules unless it is given ${names.fixed("WithValidation")}.`,
  );
  out.gap();
  out.block("type originalService struct", () => out.line(`next ${names.server}`));
  for (const operation of rpcs) {
    const call = `s.next.${names.of(operation)}(${argumentsOf(operation)}`;
    out.func(`(s *originalService) ${signatureOf(out, operation)}`, () => {
      if (!operation.routes.length)
        return out.line(returnFailure(out, operation, `unimplemented(&${descriptorOf(out, operation)})`));
      if (!operation.streaming)
        return out.lines(operation.response ? [`return ${call}), nil`] : [`${call})`, "return nil"]);
      const handler = `func(ctx ${out.use("context", "Context")}, events chan<- ${resultType(out, operation)})`;
      out.wrap(`return channelEvents(ctx, ${handler} {`, () => out.line(`${call}, events)`), "})");
    });
  }
}
