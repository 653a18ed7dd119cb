import bytes from "./runtime/bytes.ts?raw";
import call from "./runtime/call.ts?raw";
import client from "./runtime/client.ts?raw";
import clientEventParser from "./runtime/client-event-parser.ts?raw";
import clientFailure from "./runtime/client-failure.ts?raw";
import clientOptions from "./runtime/client-options.ts?raw";
import clientRequest from "./runtime/client-request.ts?raw";
import clientStream from "./runtime/client-stream.ts?raw";
import decoder from "./runtime/decoder.ts?raw";
import errors from "./runtime/errors.ts?raw";
import jsonExact from "./runtime/json-exact.ts?raw";
import json from "./runtime/json.ts?raw";
import readers from "./runtime/readers.ts?raw";
import rules from "./runtime/rules.ts?raw";
import server from "./runtime/server.ts?raw";
import serverCors from "./runtime/server-cors.ts?raw";
import serverDecoder from "./runtime/server-decoder.ts?raw";
import serverExchange from "./runtime/server-exchange.ts?raw";
import serverFailure from "./runtime/server-failure.ts?raw";
import serverFetch from "./runtime/server-fetch.ts?raw";
import serverMultipart from "./runtime/server-multipart.ts?raw";
import serverNode from "./runtime/server-node.ts?raw";
import serverOptions from "./runtime/server-options.ts?raw";
import serverRequest from "./runtime/server-request.ts?raw";
import serverRouter from "./runtime/server-router.ts?raw";
import serverStream from "./runtime/server-stream.ts?raw";
import serverText from "./runtime/server-text.ts?raw";
import serverTransport from "./runtime/server-transport.ts?raw";
import time from "./runtime/time.ts?raw";
import validation from "./runtime/validation.ts?raw";
import writers from "./runtime/writers.ts?raw";

/** A module whose name starts with `server` or `client` belongs to that part. */
export const runtimeSources: Record<string, string> = {
  bytes,
  call,
  client,
  "client-event-parser": clientEventParser,
  "client-failure": clientFailure,
  "client-options": clientOptions,
  "client-request": clientRequest,
  "client-stream": clientStream,
  decoder,
  errors,
  "json-exact": jsonExact,
  json,
  readers,
  rules,
  server,
  "server-cors": serverCors,
  "server-decoder": serverDecoder,
  "server-exchange": serverExchange,
  "server-failure": serverFailure,
  "server-fetch": serverFetch,
  "server-multipart": serverMultipart,
  "server-node": serverNode,
  "server-options": serverOptions,
  "server-request": serverRequest,
  "server-router": serverRouter,
  "server-stream": serverStream,
  "server-text": serverText,
  "server-transport": serverTransport,
  time,
  validation,
  writers,
};
