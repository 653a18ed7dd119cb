import { bodyFieldsOf, type Operation } from "../../model/service.js";
import { emitObject, emitValue, encoderOf } from "./encoders.js";
import type { GoFile } from "./file.js";
import { emitParameter } from "./parameters.js";
import { self } from "./types.js";

/** The `func(any, *encoder)` with which a server writes an rpc's response, or one of its events. */
export function responseEncoder(out: GoFile, operation: Operation): string | undefined {
  const { response, responseHeaders, responseField, eventId } = operation;
  if (!response) return undefined;
  if (response.kind !== "struct")
    return `encodeWithType(${response.kind === "file" ? "encodeFile" : encoderOf(out, response)})`;
  if (!responseHeaders.length && !responseField && !eventId) return "encodeStruct";

  const name = out.names.private(`respondTo${out.names.of(operation)}`);
  out.pkg.require(name, () =>
    out.func(`${name}(resp any, e *encoder)`, () => {
      out.line(`x := resp.(*${out.names.of(response.declaration)})`);
      for (const { field, name: header } of responseHeaders) emitParameter(out, field, "e.header", header);
      if (eventId) emitParameter(out, eventId, "e.header", "id");
      const fields = bodyFieldsOf(operation);
      if (fields) emitObject(out, fields);
      else if (!responseField) out.line("x.encode(e)");
      else if (responseField.type.kind === "file") out.line(`encodeFile(${self.field(out, responseField).value}, e)`);
      else emitValue(out, responseField.type, self.field(out, responseField), "e");
    }),
  );
  return name;
}
