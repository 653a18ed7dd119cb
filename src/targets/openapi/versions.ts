import type { Span } from "../../common/source-file.js";

export const openApiVersions = ["3.1", "3.0"] as const;

/** 2.0 is Swagger. */
export type Version = (typeof openApiVersions)[number] | "2.0";

/** Tells that the version at hand has no way to say `what`. */
export type Lack = (span: Span, what: string) => void;

export const titleOf = (version: Version): string => (version === "2.0" ? "Swagger 2.0" : `OpenAPI ${version}`);
