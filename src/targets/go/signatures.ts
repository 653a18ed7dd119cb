import type { Rpc } from "../../model/service.js";
import { commentLines, docOf } from "./comments.js";
import type { GoFile } from "./file.js";
import { goType } from "./types.js";

/** The Go type of a response or an event. Only a struct goes by pointer. */
export function resultType(out: GoFile, { response }: Rpc): string | undefined {
  return response && (response.kind === "struct" ? "*" : "") + goType(out, response);
}

export function parametersOf(out: GoFile, { request }: Rpc): string {
  return `ctx ${out.use("context", "Context")}${request ? `, req *${out.names.of(request)}` : ""}`;
}

export function argumentsOf({ request }: Rpc): string {
  return request ? "ctx, req" : "ctx";
}

/** The rpc as a method of the service interface. */
export function signatureOf(out: GoFile, operation: Rpc): string {
  const result = resultType(out, operation);
  const returns = operation.streaming
    ? `${out.use("iter", "Seq2")}[${result}, error]`
    : result
      ? `(${result}, error)`
      : "error";
  return `${out.names.of(operation)}(${parametersOf(out, operation)}) ${returns}`;
}

/** The statement with which a method of the service interface fails. */
export function returnFailure(out: GoFile, operation: Rpc, error: string): string {
  const { response, streaming } = operation;
  if (!response) return `return ${error}`;
  if (streaming) return `return failedStream[${resultType(out, operation)}](${error})`;
  const zeros: Partial<Record<typeof response.kind, string>> = {
    bool: "false",
    string: '""',
    int: "0",
    float: "0",
    enum: "0",
    duration: "0",
  };
  const isComposite = ["time", "oneof", "foreign", "file"].includes(response.kind);
  return `return ${isComposite ? `*new(${goType(out, response)})` : (zeros[response.kind] ?? "nil")}, ${error}`;
}

/** The variable that describes the rpc to the runtime. */
export function descriptorOf(out: GoFile, operation: Rpc, route = operation.routes[0]): string {
  const index = route ? operation.routes.indexOf(route) : 0;
  return out.names.private(
    `op${out.names.of(operation)}${index ? `Route${index + 1}` : ""}`,
    `op ${operation.name} ${index}`,
  );
}

export function emitInterface(out: GoFile, name: string, operations: Rpc[], method: (operation: Rpc) => string): void {
  if (!operations.length) return out.line(`type ${name} interface{}`);
  out.block(`type ${name} interface`, () => {
    for (const operation of operations) {
      const { summary, doc, routes, deprecated } = operation;
      const ways = routes.map(({ method: verb, path }) => `${verb} ${path}`);
      if (operation.grpc) ways.push(routes.length ? "Also served over gRPC." : "Served only over gRPC.");
      const route = ways.join("\n");
      out.gap();
      out.lines(
        commentLines(docOf({ doc: [...new Set([summary, doc, route])].filter(Boolean).join("\n\n"), deprecated })),
      );
      out.line(method(operation));
    }
  });
}
