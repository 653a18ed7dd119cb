import type { Span } from "../../common/source-file.js";
import { code, error, place, warning } from "./entry.js";

export interface OtherRoute {
  rpc: string;
  route: string;
  span: Span;
}

/** Faults in routes and bindings. */
export const routeEntries = {
  "missing-route": error((rpc: string, missing: string) => ({
    message: `the rpc ${code(rpc)} has no ${missing}`,
    hint: 'give it method="GET" and path="/things/{id}", or route="GET /things/{id}"',
  })),
  "invalid-path": error((cause: string, hint?: string) => ({ message: cause, hint })),
  "duplicate-route": error((route: string, other: OtherRoute) => ({
    message: `${code(route)} is already the route of ${code(other.rpc)} at ${place(other.span)}`,
    related: other.span,
    hint: "change the method or the path of one of them",
  })),
  "ambiguous-route": error((route: string, other: OtherRoute, example: string) => ({
    message: `${code(route)} overlaps ${code(other.route)} of ${code(other.rpc)} at ${place(other.span)}, and neither is more specific`,
    related: other.span,
    hint: `both match ${code(example)}; change one of them`,
  })),
  "invalid-binding": error((cause: string, hint: string) => ({ message: cause, hint })),
  "shared-query-key": warning((key: string, hook: string, other: Span) => ({
    message: `this field and ${code(hook)} both travel in the query as ${code(key)}, so they get one value`,
    related: other,
    hint: "give one of them another key",
  })),
  "unbound-parameter": warning((name: string, request: string) => ({
    message: `no field takes the path parameter ${code(name)}, so ${code(request)} gains a hidden string field for it`,
    hint: `declare it: string ${name.replace(/\W/g, "_")} (path="${name}")`,
  })),
  "unused-path-field": warning((field: string, parameter: string, rpc: string, required: boolean) => ({
    message: `the path of ${code(rpc)} has no parameter ${code(parameter)}, so ${
      required ? `every call lacks the required ${code(field)}` : `${code(field)} is always absent`
    }`,
    hint: `add {${parameter}} to the path, or bind the field elsewhere`,
  })),
};
