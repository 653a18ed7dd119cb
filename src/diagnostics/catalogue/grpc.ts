import type { Span } from "../../common/source-file.js";
import { code, error } from "./entry.js";

export const grpcEntries = {
  "not-for-grpc": error((rpc: string, cause: string, hint: string) => ({
    message: `${code(rpc)} cannot be served over gRPC: ${cause}`,
    hint,
  })),
  "invalid-lock": error((message: string, hint: string, related?: Span) => ({ message, hint, related })),
  "missing-lock": error((lock: string, output: string) => ({
    message: `${lock} is missing, and without it the fields in ${output} could get other numbers`,
    hint: `restore it from version control, or rename it if the service or the package was renamed; if no client is deployed, remove ${output} to number them anew`,
  })),
  "shared-lock": error((lock: string) => ({
    message: `another job gives other fields to the messages of ${lock}`,
    hint: "give each service a name of its own, in a `service` block",
  })),
};
