export type { ImportResolver, Source } from "./check/load.js";
export { compile, type Compilation, type CompileOptions } from "./compile.js";
export type { DiagnosticCode } from "./diagnostics/catalogue/index.js";
export { formatDiagnostic } from "./diagnostics/render.js";
export type { Diagnostic } from "./diagnostics/reporter.js";
export type { GeneratedFile } from "./emit/generated-file.js";
export { generate, type GenerateOptions, type Generation, type Language } from "./generate.js";
export { generateOpenApi, type OpenApiOptions } from "./targets/openapi/index.js";
export type { Model } from "./model/service.js";
