import type { Struct } from "../../model/declarations.js";
import type { Operation, Route } from "../../model/service.js";
import { decoderOf } from "./decoders.js";
import { emitObject } from "./encoders.js";
import type { GoFile } from "./file.js";
import { emitParameter } from "./parameters.js";
import { descriptorOf, signatureOf } from "./signatures.js";
import { goType } from "./types.js";

export function emitClient(out: GoFile, operations: Operation[]): void {
  const { names } = out;
  const name = names.fixed("NewClient");
  out.func(
    `${name}(baseURL string, options ...${names.fixed("ClientOption")}) ${names.service}`,
    "return newClient(baseURL, options)",
    `${name} calls the service at baseURL, which may have a path. It is safe for concurrent use.\nEvery error of a call is a *${names.fixed("StatusError")}.`,
  );
  for (const operation of operations) {
    out.func(`(c *client) ${signatureOf(out, operation)}`, () => {
      const { request, response, streaming, routes } = operation;
      const descriptor = `&${descriptorOf(out, operation)}`;
      if (request) emitCall(out, descriptor, request, routes[0]);
      else out.line(`call := newBareCall(c, ${descriptor})`);
      if (!response) return out.line("return call.withoutResult(ctx)");
      const read = streaming ? "eventsOf" : "resultOf";
      if (response.kind !== "struct")
        out.line(`return ${read}[${goType(out, response)}](ctx, call, ${decoderOf(out, response)})`);
      else out.line(`return ${read}(ctx, call, decodeNew(${names.constructorOf(response.declaration)}))`);
    });
  }
}

function emitCall(out: GoFile, descriptor: string, request: Struct, route: Route): void {
  const { parameters, plainFields, plainFieldsIn, segments } = route;
  const head = `call := newCall(c, ${descriptor}, req,`;
  if (!parameters.length && plainFieldsIn === "body") return out.line(`${head} asBody)`);
  const emitFields = (): void => {
    for (const { field, source, name } of parameters) {
      const isOnRoute = source !== "path" || segments.some(({ kind, text }) => kind !== "literal" && text === name);
      if (isOnRoute) emitParameter(out, field, source, name);
    }
    if (plainFieldsIn === "query") {
      for (const field of plainFields) if (field.formKeys[0]) emitParameter(out, field, "query", field.formKeys[0]);
    } else if (plainFields.length) {
      out.line("e := out.json()");
      emitObject(out, plainFields);
    }
  };
  out.wrap(`${head} func(x *${out.names.of(request)}, out *outgoing) {`, emitFields, "})");
}
