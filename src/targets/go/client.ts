import type { Field } from "../../model/declarations.js";
import { routeChoices, sentParameters, type Model, type Operation, type Route } from "../../model/service.js";
import { withoutOptional } from "../../model/types.js";
import { decoderOf } from "./decoders.js";
import { emitObject, emitValue, ifNull } from "./encoders.js";
import type { GoFile } from "./file.js";
import { emitForm, emitParameter } from "./parameters.js";
import { descriptorOf, returnFailure, signatureOf } from "./signatures.js";
import { quote } from "./syntax.js";
import { goType, Place, self, zeroTest } from "./types.js";

export function emitClient(out: GoFile, { operations, rpcs, errors }: Model): void {
  const { names } = out;
  const name = names.fixed("NewClient");
  out.func(
    `${name}(baseURL string, options ...${names.fixed("ClientOption")}) ${names.service}`,
    "return newClient(baseURL, options, newDeclaredError)",
    `${name} calls the service at baseURL, which may have a path. It is safe for concurrent use.\nEvery error of a call is a *${names.fixed("StatusError")}.`,
  );
  out.func("newDeclaredError(code string) declaredError", () => {
    if (errors.length)
      out.switch(
        "code",
        errors.map((error) => [quote(error.name), () => out.line(`return &${names.of(error)}{}`)]),
      );
    out.line("return nil");
  });
  for (const operation of operations) {
    out.func(`(c *client) ${signatureOf(out, operation)}`, () => {
      const choices = routeChoices(operation);
      for (const { route, needs } of choices) {
        const tests = needs.map((field) => hasValue(out, field));
        if (tests.length) out.block(`if req != nil && ${tests.join(" && ")}`, () => emitCall(out, operation, route));
        else emitCall(out, operation, route);
      }
    });
  }
  for (const rpc of rpcs.filter(({ routes }) => !routes.length)) {
    const failure = `${names.fixed("ErrUnimplemented")}.Withf(${quote(`${rpc.name} is served only over gRPC`)})`;
    out.func(`(c *client) ${signatureOf(out, rpc)}`, returnFailure(out, rpc, `fromClient(${failure}, nil)`));
  }
}

function hasValue(out: GoFile, field: Field): string {
  const { type } = field;
  const place = new Place("req").field(out, field);
  const test = zeroTest(out, type, place, false);
  return type.kind === "optional" ? `${test} && ${zeroTest(out, type.element, place.unwrap(type), false)}` : test;
}

function emitCall(out: GoFile, operation: Operation, route: Route): void {
  const { request, response, streaming } = operation;
  const descriptor = `&${descriptorOf(out, operation, route)}`;
  const head = `call := newCall(c, ${descriptor}, req,`;
  if (!request) out.line(`call := newCall(c, ${descriptor}, nil, nil)`);
  else if (!route.parameters.length && route.plainFieldsIn === "body" && route.sends === "json")
    out.line(`${head} asBody)`);
  else {
    const emitWriter = (): void => {
      const start = out.length;
      emitRequest(out, operation, route);
      if (out.reads("x.", start)) out.insert(start, `x := req.(*${out.names.of(request)})`);
    };
    out.wrap(`${head} func(req any, out *outgoing) {`, emitWriter, "})");
  }

  const read = streaming ? "eventsOf" : "resultOf";
  if (!response) out.line("return call.withoutResult(ctx)");
  else if (response.kind !== "struct")
    out.line(`return ${read}[${goType(out, response)}](ctx, call, ${decoderOf(out, response)})`);
  else if (streaming)
    out.line(`return eventsOf(ctx, call, decodeNew(${out.names.constructorOf(response.declaration)}))`);
  else out.lines(["resp, err := call.structResult(ctx)", `return resp.(*${out.names.of(response.declaration)}), err`]);
}

function emitRequest(out: GoFile, operation: Operation, route: Route): void {
  const { plainFields, plainFieldsIn, bodyField, sends } = route;
  const parameters = sentParameters(route);
  for (const { field, source, name } of parameters) if (!field.codec) emitParameter(out, field, `out.${source}`, name);
  for (const field of new Set(parameters.flatMap((each) => (each.field.codec ? [each.field] : [])))) {
    const [{ type }, place] = [field, self.field(out, field)];
    const isZero = type.kind === "optional" ? "false" : zeroTest(out, type, place, true);
    const args = [
      `&${descriptorOf(out, operation, route)}`,
      operation.request!.fields.indexOf(field),
      out.names.of(field.codec!),
      place.unwrap(type).value,
      isZero,
    ];
    ifSet(out, field, () => out.line(`encodeWith(out, ${args.join(", ")})`));
  }

  const writer = plainFieldsIn === "query" ? "out.query" : sends !== "json" && "out.form";
  for (const field of writer ? plainFields : [])
    if (field.formKeys[0]) emitParameter(out, field, writer as string, field.formKeys[0]);
  if (!bodyField) {
    if (sends !== "json") return;
    out.line("e := out.json()");
    return emitObject(out, plainFields);
  }
  const place = self.field(out, bodyField).unwrap(bodyField.type);
  if (sends === "form" || sends === "multipart") return emitForm(out, bodyField);
  ifSet(out, bodyField, () => {
    if (sends === "file") return out.line(`out.file = ${place.address}`);
    out.line("e := out.json()");
    emitValue(out, withoutOptional(bodyField.type), place, "e");
  });
  if (sends !== "json") return;
  // Without a body, the server would take the field for absent.
  const sendNull = (): void => out.line("out.json().null()");
  if (bodyField.type.kind === "optional" && bodyField.default)
    out.block(`if ${self.field(out, bodyField).value} == nil`, sendNull);
  else ifNull(out, bodyField, sendNull);
}

function ifSet(out: GoFile, field: Field, body: () => void): void {
  if (field.type.kind === "optional") out.block(`if ${self.field(out, field).value} != nil`, body);
  else body();
}
