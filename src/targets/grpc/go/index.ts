import type { GoExtension } from "../../go/extension.js";
import { emitCodec } from "./codecs.js";
import { grpcSources } from "./runtime-sources.js";
import { emitClient, emitMethods, emitServer } from "./service.js";

export const goGrpc: GoExtension = {
  isUsed: ({ grpc }) => !!grpc,
  runtime: [
    { path: "runtime_grpc.gen.go", part: "grpc", sources: grpcSources.shared },
    { path: "runtime_grpc_server.gen.go", part: "grpc_server", sources: grpcSources.server },
    { path: "runtime_grpc_client.gen.go", part: "grpc_client", sources: grpcSources.client },
  ],
  fixedNames: ["RegisterGRPC", "NewGRPCClient", "grpcHandlers", "grpcDescriptor"],
  emit(pkg, model, { proto }) {
    // Even without the part, so that the shared files are the same whichever is asked for.
    pkg.isDynamic = true;
    if (!proto) return;
    const out = pkg.file("grpc.gen.go", "grpc");
    out.line(`// The messages are those of ${proto.path}.`);
    emitMethods(out, proto);
    for (const message of proto.messages) if (message.source) emitCodec(out, proto, message);
    emitServer(pkg.file("grpc_server.gen.go", "grpc_server"), proto);
    emitClient(pkg.file("grpc_client.gen.go", "grpc_client"), proto, model);
  },
};
