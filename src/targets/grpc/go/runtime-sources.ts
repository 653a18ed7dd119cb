import client from "./runtime/grpc_client.go?raw";
import clientFailure from "./runtime/grpc_client_failure.go?raw";
import method from "./runtime/grpc_method.go?raw";
import server from "./runtime/grpc_server.go?raw";
import serverFailure from "./runtime/grpc_server_failure.go?raw";
import reflection from "./runtime/grpc_server_reflection.go?raw";
import containers from "./runtime/proto_containers.go?raw";
import dynamic from "./runtime/proto_dynamic.go?raw";
import message from "./runtime/proto_message.go?raw";
import scalars from "./runtime/proto_scalars.go?raw";

export const grpcSources = {
  shared: [method, message, scalars, containers, dynamic],
  server: [server, serverFailure, reflection],
  client: [client, clientFailure],
};
