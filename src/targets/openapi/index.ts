import { writeJson } from "../../common/json.js";
import { Reporter, type Diagnostic } from "../../diagnostics/reporter.js";
import { headerOf, markOf, type GeneratedFile, type Origin } from "../../emit/generated-file.js";
import type { Model } from "../../model/service.js";
import { documentOf } from "./document.js";
import { titleOf, type Version } from "./versions.js";
import { writeYaml } from "./yaml.js";

export interface OpenApiOptions {
  /** `3.1` by default. `2.0` is Swagger. */
  version?: Version;
  /** `yaml` by default. */
  format?: "yaml" | "json";
}

/** Describes a model. The diagnostics are warnings, for what the version cannot say. */
export function generateOpenApi(
  model: Model,
  { version = "3.1", format = "yaml" }: OpenApiOptions = {},
): { files: GeneratedFile[]; diagnostics: Diagnostic[] } {
  if (!["3.1", "3.0", "2.0"].includes(version)) throw new RangeError(`there is no OpenAPI version "${version}"`);
  if (!["yaml", "json"].includes(format)) throw new RangeError(`there is no format "${format}"`);
  const reporter = new Reporter();
  const document = documentOf(model, version, (span, what) =>
    reporter.report("not-describable", span, what, titleOf(version)),
  );
  const origin: Origin = { language: "any", part: version === "2.0" ? "swagger" : "openapi" };
  const content =
    format === "json"
      ? `${writeJson({ "x-generated": markOf(origin), ...document }, "  ")}\n`
      : headerOf(origin, "#") + writeYaml(document);
  return { files: [{ path: `${origin.part}.${format}`, content }], diagnostics: reporter.diagnostics };
}
