import { Decoder, isRecord, type Read } from "./decoder.js";
import type { StatusError } from "./errors.js";
import { parseExactJson } from "./json-exact.js";
import { own } from "./json.js";

export type DeclaredErrors = Record<string, [create: new (data: never) => StatusError, read: Read<unknown>]>;

/** The declared error that a problem stands for. One whose data does not fit stays as it is. */
export function declaredError(error: StatusError, body: string, declared: DeclaredErrors): StatusError {
  const [Type, read] = own(declared, error.code) ?? [];
  if (!Type || !read) return error;
  try {
    const problem = parseExactJson(body, 128);
    const d = new Decoder({ maxDepth: 128, maxFaults: 1, mode: "client" });
    const data = d.run(read, (isRecord(problem) && problem["data"]) ?? {});
    return d.faults.length ? error : Object.assign(new Type(data as never), error, { body: error.body });
  } catch {
    return error;
  }
}
