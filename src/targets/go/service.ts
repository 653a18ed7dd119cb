import { version } from "../../common/version.js";
import type { Model, Rpc } from "../../model/service.js";
import { emitDescriptors, emitPayloadMethods } from "./descriptors.js";
import type { GoFile } from "./file.js";
import { argumentsOf, descriptorOf, emitInterface, returnFailure, signatureOf } from "./signatures.js";
import { quote } from "./syntax.js";
import { goType } from "./types.js";

/** Emits what servers and clients share: the interface, its wrappers, and each rpc's description. */
export function emitService(out: GoFile, model: Model): void {
  const { names } = out;
  const { service, rpcs: operations } = model;
  const title = [service.title, service.version].filter(Boolean).join(" ");
  out.packageDoc = `Package ${out.pkg.name} is generated from the IDL of ${title}.\n\n${service.doc}`;

  out.doc(`${names.fixed("ToolVersion")} is the version of gs-http-gen that generated this package.`);
  out.line(`const ${names.fixed("ToolVersion")} = ${quote(version)}`);
  out.doc(`${names.service} is what a server implements, and what a client is.`);
  emitInterface(out, names.service, operations, (operation) => signatureOf(out, operation));
  emitCustomFunctions(out, model);
  emitUnimplemented(out, operations);
  emitValidating(out, operations);
  for (const operation of operations) emitDescriptors(out, operation, service);
  emitPayloadMethods(out, operations);
}

function emitCustomFunctions(out: GoFile, { customFunctions, requestFunctions, codecs, grpc }: Model): void {
  for (const codec of codecs) {
    const name = out.names.of(codec);
    out.doc(`${name} is a codec of the IDL. Set its Decode before building a handler, and its Encode before calling.`);
    out.line(`var ${name} ${out.names.fixed("Codec")}[${goType(out, codec.type)}]`);
  }
  for (const custom of customFunctions) {
    const name = out.names.of(custom);
    out.doc(`${name} is called by the IDL's rules, which fail until it is set. Set it before building a handler.`);
    out.line(`var ${name} func(${custom.parameters.map((type) => goType(out, type)).join(", ")}) bool`);
  }
  const names = [...new Set([...requestFunctions, ...(grpc?.requestFunctions ?? [])])].map((custom) =>
    out.names.of(custom),
  );
  out.func("checkFunctions()", () => {
    if (!names.length) return out.line("// The rules of requests call no function of the program's.");
    out.wrap(
      "requireFunctions(",
      () => out.lines(names.map((name) => `customFunction{${quote(name)}, ${name} != nil},`)),
      ")",
    );
  });
}

function emitUnimplemented(out: GoFile, operations: Rpc[]): void {
  const name = out.names.unimplemented;
  out.doc(`${name} answers every call with ${out.names.fixed("ErrUnimplemented")}. Embed it to implement only some.`);
  out.line(`type ${name} struct{}`);
  for (const operation of operations) {
    out.func(
      `(${name}) ${signatureOf(out, operation)}`,
      returnFailure(out, operation, `unimplemented(&${descriptorOf(out, operation)})`),
    );
  }
}

function emitValidating(out: GoFile, operations: Rpc[]): void {
  const { service } = out.names;
  const name = out.names.fixed("Validating");
  const doc = `${name} runs the IDL's rules on each request before svc gets it. It panics if a rule's function is not set.`;
  out.func(
    `${name}(svc ${service}) ${service}`,
    () => out.lines(["checkFunctions()", "return &validatingService{svc}"]),
    doc,
  );
  out.gap();
  out.block("type validatingService struct", () => out.line(`next ${service}`));
  for (const operation of operations) {
    out.func(`(s *validatingService) ${signatureOf(out, operation)}`, () => {
      if (operation.request?.validated) {
        out.block(`if err := validateRequest(&${descriptorOf(out, operation)}, req); err != nil`, () =>
          out.line(returnFailure(out, operation, "err")),
        );
      }
      out.line(`return s.next.${out.names.of(operation)}(${argumentsOf(operation)})`);
    });
  }
}
