import type { Span } from "../common/source-file.js";
import type { GenerateOptions } from "../generate.js";

export interface Inputs {
  inputs: string[];
  dialect?: 1 | 2;
}

/** One compilation, and all that is generated from it. */
export interface Job extends Inputs {
  /** Absent if the job comes from the command line. */
  name?: string;
  /** Where a project file names each input. */
  inputSpans?: Span[];
  outputs: Output[];
}

export const parts = ["server", "client", "grpc", "openapi", "swagger", "docs", "asyncapi"] as const;

export interface Output extends GenerateOptions {
  folder: string;
  /** Where a project file names the folder. */
  span?: Span;
  /** Whether Prettier runs over TypeScript. By default it does if the folder has its configuration above it. */
  format?: boolean;
  openapi?: boolean;
  openapiVersion?: "3.1" | "3.0";
  swagger?: boolean;
  /** Of the OpenAPI, Swagger and AsyncAPI documents. */
  openapiFormat?: "yaml" | "json";
  docs?: boolean;
  asyncapi?: boolean;
}

export function hasCode({ server, client, grpc, openapi, swagger, docs, asyncapi }: Output): boolean {
  return !!(server || client || grpc) || !(openapi || swagger || docs || asyncapi);
}
