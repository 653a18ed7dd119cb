import type { Binding, Declaration, Field, Named, Struct } from "./declarations.js";
import type { CustomFunction } from "./rules.js";
import type { Type } from "./types.js";

/** All that a target may know about a project. */
export interface Model {
  service: Service;
  /** In an order that does not depend on where the files lie or how they were named to the compiler. */
  declarations: Declaration[];
  operations: Operation[];
  customFunctions: CustomFunction[];
  /** The custom functions without which no request can be validated. */
  requestFunctions: CustomFunction[];
}

export interface Service {
  /** An identifier. */
  name: string;
  title: string;
  version: string;
  doc: string;
  tags: string[];
}

export const httpMethods = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"] as const;
export type HttpMethod = (typeof httpMethods)[number];

/** A literal's text is not escaped. It is empty after a trailing slash. */
export interface Segment {
  kind: "literal" | "parameter" | "rest";
  text: string;
}

export interface Parameter extends Binding {
  field: Field;
}

export interface Route {
  method: HttpMethod;
  /** Escaped, with `{id}` and `{rest...}`. */
  path: string;
  segments: Segment[];
  /** The request's bound fields. A path field that the route lacks is among them, and always absent. */
  parameters: Parameter[];
  /** The request's other fields. */
  plainFields: Field[];
  plainFieldsIn: "query" | "body";
}

export interface Operation extends Named {
  summary: string;
  tags: string[];
  request?: Struct;
  /** For a stream, the type of one event. */
  response?: Type;
  streaming: boolean;
  routes: [Route, ...Route[]];
}
