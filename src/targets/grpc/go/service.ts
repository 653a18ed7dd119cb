import { isPeerField } from "../../../model/grpc.js";
import type { Model, Rpc } from "../../../model/service.js";
import type { GoFile } from "../../go/file.js";
import { emitHandlerRow } from "../../go/server.js";
import { descriptorOf, resultType, returnFailure, signatureOf } from "../../go/signatures.js";
import { quote } from "../../go/syntax.js";
import { goType, Place, self } from "../../go/types.js";
import { descriptorText } from "../descriptor.js";
import { methodPathOf, type ProtoFile } from "../proto.js";
import { fieldCall, slotOf } from "./codecs.js";

function methodOf({ names }: GoFile, rpc: Rpc): string {
  return names.private(`grpc${names.of(rpc)}`, `grpc ${rpc.name}`);
}

/** Emits the variables that describe the methods to the runtime. */
export function emitMethods(out: GoFile, file: ProtoFile): void {
  for (const method of file.methods) {
    const { rpc, response } = method;
    const head = `var ${methodOf(out, rpc)} = grpcMethod{op: &${descriptorOf(out, rpc)}, path: ${quote(methodPathOf(file, method))}`;
    out.gap();
    if (!rpc.response || rpc.response.kind === "struct") {
      out.line(`${head}}`);
      continue;
    }
    const body = response!.source
      ? "p.proto(m)"
      : fieldCall(out, rpc.response, slotOf(response!.fields[0]!), new Place("p", true));
    const open = `${head}, value: protoResponse(func(m protoMessage, p *${goType(out, rpc.response)}) {`;
    out.wrap(open, () => out.line(body), "})}");
  }
}

export function emitServer(out: GoFile, file: ProtoFile): void {
  const { names } = out;
  const name = names.fixed("RegisterGRPC");
  const registrar = out.use("google.golang.org/grpc", "ServiceRegistrar");
  out.func(
    `${name}(server ${registrar}, svc ${names.service}, options ...${names.fixed("ServerOption")})`,
    "registerGRPC(server, svc, options, checkFunctions, grpcDescriptor, grpcHandlers)",
    `${name} serves svc on a grpc.Server, which may have other services, as ${file.service.packageName}.${file.service.name}.\nIt panics if a rule's function or a hook is not set.`,
  );
  out.gap();
  const emitRows = (): void => {
    for (const { rpc } of file.methods) {
      const setter = peerSetter(out, rpc);
      emitHandlerRow(out, rpc, `method: &${methodOf(out, rpc)}${setter ? `, setPeer: ${setter}` : ""}`);
    }
  };
  out.wrap("var grpcHandlers = []grpcHandler{", emitRows, "}");
  out.doc(`grpcDescriptor is ${file.path}, for reflection.`);
  out.line(`const grpcDescriptor = \`\n${descriptorText(file)}\``);
}

function peerSetter(out: GoFile, { request }: Rpc): string | undefined {
  const fields = request?.fields.filter(isPeerField) ?? [];
  if (!request || !fields.length) return undefined;
  const name = out.names.private(`setPeerOf${out.names.of(request)}`);
  out.pkg.require(name, () =>
    out.func(`${name}(req any, value string)`, () => {
      out.line(`x := req.(*${out.names.of(request)})`);
      for (const field of fields)
        out.line(`${self.field(out, field).value} = ${field.type.kind === "optional" ? "&" : ""}value`);
    }),
  );
  return name;
}

export function emitClient(out: GoFile, file: ProtoFile, { rpcs }: Model): void {
  const { names } = out;
  const name = names.fixed("NewGRPCClient");
  const conn = out.use("google.golang.org/grpc", "ClientConnInterface");
  out.func(
    `${name}(conn ${conn}, options ...${names.fixed("ClientOption")}) ${names.service}`,
    "return newGRPCClient(conn, options, newDeclaredError)",
    `${name} calls ${file.service.packageName}.${file.service.name} over conn. It is safe for concurrent use.\nEvery error of a call is a *${names.fixed("StatusError")}.`,
  );
  for (const rpc of rpcs) out.func(`(c *grpcClient) ${signatureOf(out, rpc)}`, callOf(out, rpc));
}

function callOf(out: GoFile, rpc: Rpc): string {
  if (!rpc.grpc) {
    const failure = `${out.names.fixed("ErrUnimplemented")}.Withf(${quote(`${rpc.name} is not served over gRPC`)})`;
    return returnFailure(out, rpc, `fromClient(${failure}, nil)`);
  }
  const call = `newGRPCCall(c, &${methodOf(out, rpc)}, ${rpc.request ? "req" : "nil"})`;
  if (!rpc.response) return `return grpcWithoutResult(ctx, ${call})`;
  return `return ${rpc.streaming ? "grpcEvents" : "grpcResult"}[${resultType(out, rpc)}](ctx, ${call})`;
}
