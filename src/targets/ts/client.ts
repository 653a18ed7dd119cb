import { routeChoices, type Model, type Operation } from "../../model/service.js";
import { emitDescriptor } from "./descriptors.js";
import { orFallback } from "./encoders.js";
import type { TsFile } from "./file.js";
import { codecsType, docOfRpc, emitInterface } from "./signatures.js";
import { isInherited, literalKey, typeKey } from "./syntax.js";
import { tsType } from "./types.js";

export function emitClient(out: TsFile, model: Model): void {
  const { names } = out;
  const { operations } = model;
  const client = `client: ${names.fixed("ClientOptions")}`;
  out.reexport([], ["CallOptions"]);
  emitOptions(out, model);
  out.doc(`A call that fails throws a \`${names.fixed("StatusError")}\`.`);
  emitInterface(
    out,
    names.client,
    operations,
    (operation) => `${typeKey(names.methodOf(operation))}(${signatureOf(out, operation)};`,
  );

  out.doc("A client for every rpc. To bundle only what is called, use the functions below instead.");
  out.block(
    `export function ${names.fixed("createClient")}(${operations.length ? "" : "_"}${client}): ${names.client}`,
    () => {
      const methods = operations.map((operation) => {
        const args = operation.request ? "req, options" : "options";
        return `${typeKey(names.methodOf(operation))}: (${args}) => ${names.of(operation).name}(client, ${args}),`;
      });
      out.wrap("return {", () => out.lines(methods), "};");
    },
  );

  const declared = operations.length ? emitDeclaredErrors(out, model) : undefined;
  for (const operation of operations) {
    const { name } = names.of(operation);
    const choices = routeChoices(operation).map(({ route, needs }, index) => {
      const descriptor = names.private(`${name}Rpc${index ? index + 1 : ""}`, `rpc ${operation.name} ${index}`);
      emitDescriptor(out, descriptor, operation, route, declared);
      const tests = needs.map((field) => `(${orFallback(out, field, "req")})`);
      return tests.length ? `${tests.join(" && ")} ? ${descriptor}` : descriptor;
    });
    out.doc(docOfRpc(operation));
    out.block(`export function ${name}(${client}, ${signatureOf(out, operation)}`, () => {
      const call = out.runtime(operation.streaming ? "callStream" : "callUnary");
      out.line(`return ${call}(client, ${choices.join(" : ")}, ${operation.request ? "req" : "undefined"}, options);`);
    });
  }
}

function emitOptions(out: TsFile, { hooks, codecs }: Model): void {
  const head = `export interface ${out.names.fixed("ClientOptions")} extends ${out.runtime("ConnectionOptions", "type")}`;
  out.gap();
  if (!hooks.length && !codecs.length) return out.line(`${head} {}`);
  out.block(head, () => {
    const values = hooks.map(
      (name) => `${typeKey(name)}?: string | (() => string | ${out.global("Promise")}<string>) | undefined`,
    );
    if (hooks.length)
      out.lines([
        "/** Credentials are given without their scheme. A function is asked each time. */",
        `params?: { ${values.join("; ")} };`,
      ]);
    if (codecs.length) out.line(`codecs?: ${codecsType(out, codecs, "encode")};`);
  });
}

/** Gives the name of the table, if the IDL declares errors. Any rpc may answer with any of them. */
function emitDeclaredErrors(out: TsFile, { errors }: Model): string | undefined {
  if (!errors.length) return undefined;
  const name = out.names.private("declaredErrors");
  const type = out.runtime("DeclaredErrors", "type");
  const entries = errors.map((error) => {
    const pair = `[${out.value(out.names.of(error, "error"))}, ${out.value(out.names.of(error, "decode"))}]`;
    // tsc takes the type of a key such as `valueOf` from Object, and would read the pair as an array.
    return `${literalKey(error.name)}: ${pair}${isInherited(error.name) ? ` satisfies ${type}[string]` : ""},`;
  });
  out.gap();
  out.wrap(`const ${name}: ${type} = {`, () => out.lines(entries), "};");
  return name;
}

/** From the first parameter on. */
function signatureOf(out: TsFile, { request, response, streaming }: Operation): string {
  const returns = `${out.global(streaming ? "AsyncIterableIterator" : "Promise")}<${response ? tsType(out, response) : "void"}>`;
  return `${request ? `req: ${out.type(out.names.of(request, "input"))}, ` : ""}options?: ${out.runtime("CallOptions", "type")}): ${returns}`;
}
