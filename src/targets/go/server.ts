import type { Model, Operation, Route } from "../../model/service.js";
import { servedDocument } from "../openapi/document.js";
import type { GoFile } from "./file.js";
import { responseEncoder } from "./responses.js";
import { argumentsOf, descriptorOf, emitInterface, parametersOf, resultType, signatureOf } from "./signatures.js";
import { quote, quoteRaw } from "./syntax.js";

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
    const endpoints = operations.flatMap((operation) =>
      operation.routes.map((route) => `${endpointOf(out, operation, route)},`),
    );
    if (service.docsPath)
      endpoints.push(`documentEndpoint(${quote(service.docsPath)}, ${names.private("openAPIDocument")}),`);
    if (endpoints.length) out.wrap("return []endpoint{", () => out.lines(endpoints), "}");
    else out.line("return nil");
  });
  emitOriginalInterface(out, operations);
  if (!service.docsPath) return;
  out.gap();
  out.line(`const ${names.private("openAPIDocument")} = ${quoteRaw(servedDocument(model))}`);
}

function endpointOf(out: GoFile, operation: Operation, route: Route): string {
  const { request, response, streaming } = operation;
  const withoutRequest = streaming ? "streamWithoutRequest" : response ? "withoutRequest" : "withoutEither";
  const adapter = request ? !response && "withoutResponse" : withoutRequest;
  const method = `svc.${out.names.of(operation)}`;
  const parts = [
    `&${descriptorOf(out, operation, route)}`,
    request ? out.names.constructorOf(request) : "nil",
    adapter ? `${adapter}(${method})` : method,
    responseEncoder(out, operation),
  ];
  return `${streaming ? "streaming" : "unary"}(${parts.join(", ")})`;
}

function emitOriginalInterface(out: GoFile, operations: Operation[]): void {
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
    "newServer(endpointsOf(originalService{server}), true, options, checkFunctions).register(mux)",
    `${initRouter} registers the routes on mux. It is as lenient as the original generator's,\nand runs no rules unless it is given ${names.fixed("WithValidation")}.`,
  );
  out.gap();
  out.block("type originalService struct", () => out.line(`next ${names.server}`));
  for (const operation of operations) {
    const call = `s.next.${names.of(operation)}(${argumentsOf(operation)}`;
    out.func(`(s originalService) ${signatureOf(out, operation)}`, () => {
      if (!operation.streaming)
        return out.lines(operation.response ? [`return ${call}), nil`] : [`${call})`, "return nil"]);
      const handler = `func(ctx ${out.use("context", "Context")}, events chan<- ${resultType(out, operation)})`;
      out.wrap(`return channelEvents(ctx, ${handler} {`, () => out.line(`${call}, events)`), "})");
    });
  }
}
