import { dirname, isAbsolute, join } from "node:path";
import type { Source } from "../check/load.js";
import { code } from "../diagnostics/catalogue/entry.js";
import { hasErrors, Reporter, type Diagnostic } from "../diagnostics/reporter.js";
import { languages } from "../generate.js";
import { decodeSource } from "../syntax/decode.js";
import { isPackageName } from "../targets/go/syntax.js";
import { openApiVersions } from "../targets/openapi/versions.js";
import { hasCode, parts, type Job, type Output } from "./job.js";
import { YamlReader, type Entry, type Environment } from "./yaml-reader.js";

export interface ProjectFile {
  /** Empty if there is an error among the diagnostics. Their paths start where the file's own does. */
  jobs: Job[];
  diagnostics: Diagnostic[];
}

const formatVersion = "1";

/** Reads a gs-http-gen.yaml. It does no IO. */
export function readProjectFile({ path, content }: Source, environment: Environment = process.env): ProjectFile {
  const reporter = new Reporter();
  const file = decodeSource(path, content, reporter);
  const jobs = file ? readJobs(new YamlReader(file, environment, reporter), dirname(path)) : [];
  const { diagnostics } = reporter;
  return { jobs: hasErrors(diagnostics) ? [] : jobs, diagnostics };
}

function readJobs(yaml: YamlReader, base: string): Job[] {
  const { root } = yaml;
  if (!root?.node)
    return (root && yaml.refuse(root.span, "the file is empty", "remove it, and run `gs-http-gen init`")) ?? [];
  // A later format may have any other keys.
  const written = yaml.members(root, "jobs:")?.find(({ name }) => name === "version");
  const version = yaml.text(written) ?? formatVersion;
  if (version !== formatVersion) {
    const hint = `this gs-http-gen reads version ${formatVersion}; a later file needs a later release`;
    return yaml.refuse(written!.span, `the file is in version ${code(version)} of its format`, hint) ?? [];
  }
  const top = yaml.record(root, ["version", "jobs"], "jobs:");
  const entries = top?.jobs && yaml.members(top.jobs, "api: { inputs: [idl] }");
  if (top && (!top.jobs || entries?.length === 0)) missing(yaml, root, "jobs", "jobs: { api: { inputs: [idl] } }");
  return entries?.flatMap((entry) => readJob(yaml, entry, base) ?? []) ?? [];
}

function readJob(yaml: YamlReader, entry: Entry, base: string): Job | undefined {
  const job = yaml.record(entry, ["inputs", "dialect", "outputs"], "inputs: [idl]");
  if (!job) return undefined;
  const inputs = job.inputs ? yaml.list(job.inputs) : [];
  if (!inputs.length) missing(yaml, entry, "inputs", "inputs: [idl]");
  const dialect = yaml.choice(job.dialect, ["1", "2"]);
  return {
    name: entry.name,
    inputs: inputs.map((input) => pathOf(yaml, input, base)),
    inputSpans: inputs.map(({ span }) => span),
    dialect: dialect && (Number(dialect) as 1 | 2),
    outputs: (job.outputs ? yaml.list(job.outputs) : []).flatMap((output) => readOutput(yaml, output, base) ?? []),
  };
}

const outputKeys = [
  "folder",
  "language",
  "parts",
  "go_package",
  "import_extension",
  "format",
  "openapi_version",
  "openapi_format",
] as const;

function readOutput(yaml: YamlReader, entry: Entry, base: string): Output | undefined {
  const written = yaml.record(entry, outputKeys, "- folder: api");
  if (!written) return undefined;
  if (!written.folder) return missing(yaml, { ...entry, nameSpan: entry.span }, "folder", "folder: api");
  const language = yaml.choice(written.language, [...languages, "typescript"]);
  const format = yaml.choice(written.format, ["true", "false"]);
  const output: Output = {
    folder: pathOf(yaml, written.folder, base),
    span: written.folder.span,
    language: language === "typescript" ? "ts" : language,
    goPackage: yaml.text(written.go_package),
    importExtension: yaml.choice(written.import_extension, ["js", "ts", "none"]),
    format: format && format === "true",
    openapiVersion: yaml.choice(written.openapi_version, openApiVersions),
    openapiFormat: yaml.choice(written.openapi_format, ["yaml", "json"]),
  };
  if (output.goPackage && !isPackageName(output.goPackage))
    yaml.refuse(
      written.go_package!.span,
      `${code(output.goPackage)} cannot name a Go package`,
      "use a plain identifier",
    );
  const named = (written.parts ? yaml.list(written.parts) : []).map((part) => yaml.choice(part, parts));
  if (written.parts && !named.length)
    yaml.refuse(written.parts.span, "`parts` is empty", "name one, or remove the output");
  for (const part of named) if (part) output[part] = true;
  if (!named.includes(undefined) && (language || !written.language)) refuseIdleOptions(yaml, written, output);
  return output;
}

/** An option that does nothing most often means that `language` or a part was forgotten. */
function refuseIdleOptions(
  yaml: YamlReader,
  written: Partial<Record<(typeof outputKeys)[number], Entry>>,
  output: Output,
): void {
  const language = hasCode(output) && (output.language ?? "go");
  const needs = [
    [written.go_package, language === "go", "a server or a client in Go"],
    [written.import_extension, language === "ts", "a server or a client with `language: ts`"],
    [written.openapi_version, output.openapi, "the part `openapi`"],
    [
      written.openapi_format,
      output.openapi || output.swagger || output.asyncapi,
      "the part `openapi` or `swagger`, or `asyncapi`",
    ],
  ] as const;
  for (const [option, isMet, what] of needs) {
    if (option && !isMet) yaml.refuse(option.nameSpan, `${code(option.name)} has no effect here`, `it needs ${what}`);
  }
}

function pathOf(yaml: YamlReader, entry: Entry, base: string): string {
  // The same file serves Windows and other systems.
  const path = yaml.text(entry)?.replaceAll("\\", "/") ?? "";
  return isAbsolute(path) ? path : join(base, path);
}

function missing(yaml: YamlReader, owner: Entry, key: string, example: string): undefined {
  return yaml.refuseLack(owner, `${code(key)} is missing`, `add ${code(example)}`);
}
