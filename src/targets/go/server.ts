import type { Operation } from "../../model/service.js";
import { encoderOf } from "./encoders.js";
import type { GoFile } from "./file.js";
import { argumentsOf, descriptorOf, emitInterface, parametersOf, resultType, signatureOf } from "./signatures.js";

export function emitServer(out: GoFile, operations: Operation[]): void {
  const { names } = out;
  const [newHandler, routes] = [names.fixed("NewHandler"), names.fixed("Routes")];
  const parameters = `svc ${names.service}, options ...${names.fixed("ServerOption")}`;
  const server = "newServer(endpointsOf(svc), false, options, checkFunctions)";
  out.func(
    `${newHandler}(${parameters}) ${out.use("net/http", "Handler")}`,
    `return ${server}.handler()`,
    `${newHandler} serves svc over HTTP: it decodes, validates, calls and encodes.\nIt panics if a rule's function is not set.`,
  );
  out.func(
    `${routes}(${parameters}) []${names.fixed("Route")}`,
    `return ${server}.routeList()`,
    `${routes} lists the routes of ${newHandler}, for another router.`,
  );
  out.func(`endpointsOf(svc ${names.service}) []endpoint`, () => {
    if (!operations.length) return out.line("return nil");
    out.wrap(
      "return []endpoint{",
      () => out.lines(operations.map((operation) => `${endpointOf(out, operation)},`)),
      "}",
    );
  });
  emitOriginalInterface(out, operations);
}

function endpointOf(out: GoFile, operation: Operation): string {
  const { request, response, streaming } = operation;
  const withoutRequest = streaming ? "streamWithoutRequest" : response ? "withoutRequest" : "withoutEither";
  const adapter = request ? !response && "withoutResponse" : withoutRequest;
  const method = `svc.${out.names.of(operation)}`;
  const parts = [
    `&${descriptorOf(out, operation)}`,
    request ? out.names.constructorOf(request) : "nil",
    adapter ? `${adapter}(${method})` : method,
    !response ? "nil" : response.kind === "struct" ? "encodeStruct" : encoderOf(out, response),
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
