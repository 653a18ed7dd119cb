import { expect } from "vitest";
import { parse } from "yaml";
import { Reporter } from "../../../src/diagnostics/reporter.js";
import { numberWith } from "../../../src/generate.js";
import { compile, format, formatDiagnostic, generate, generateAsyncApi, generateOpenApi } from "../../../src/index.js";
import type { Diagnostic, GeneratedFile, Model } from "../../../src/index.js";
import { compareModels } from "../../../src/tools/breaking/compare.js";
import { Findings } from "../../../src/tools/breaking/findings.js";
import { compareGrpc } from "../../../src/tools/breaking/grpc.js";
import { sourcesOf, without, type Project } from "./project.js";

type Source = { path: string; content: string };

const errorsIn = (diagnostics: Diagnostic[]) => diagnostics.filter(({ severity }) => severity === "error");

export function expectLocated(diagnostics: Diagnostic[], sources: Source[]): void {
  for (const diagnostic of diagnostics) {
    const { path, line, column, span } = diagnostic;
    const isInside =
      line >= 1 && column >= 1 && span.start >= 0 && span.start <= span.end && span.end <= span.file.text.length + 1;
    const text = formatDiagnostic(diagnostic);
    if (!isInside || !sources.some((source) => source.path === path)) expect.fail(`it has no place: ${text}`);
  }
}

/** A source is formatted once and for all, unless it has a fault of syntax. */
export async function expectStableFormat(source: Source): Promise<void> {
  const { text, diagnostics } = await format(source);
  expectLocated(diagnostics, [source]);
  expect(diagnostics.map(({ code }) => code)).not.toContain("unformattable");
  if (text === undefined) expect(errorsIn(diagnostics)).not.toEqual([]);
  else expect((await format({ ...source, content: text })).text, "formatted twice").toBe(text);
}

export interface Outcome {
  /** Why the project as it was drawn is refused. */
  refusals: Diagnostic[];
  /** The project, or what is left of it without its errors. */
  accepted?: { sources: Source[]; model: Model; go: GeneratedFile[]; ts: GeneratedFile[] };
}

export function compileOrPrune(project: Project, rounds = 12): Outcome {
  const sources = sourcesOf(project);
  const { model, diagnostics } = compile(sources);
  const [go, ts] = (["go", "ts"] as const).map(
    (language) => model && generate(model, { ...project.options, language }),
  );
  const all = [...diagnostics, ...(go?.diagnostics ?? []), ...(ts?.diagnostics ?? [])];
  expectLocated(all, sources);
  const refusals = errorsIn(all);
  if (!refusals.length) return { refusals, accepted: { sources, model, go: go.files, ts: ts.files } };
  return { refusals, accepted: rounds ? compileOrPrune(without(project, refusals), rounds - 1).accepted : undefined };
}

export function expectNoBreakWithItself(model: Model, sources: Source[]): void {
  const [again, findings] = [compile(sources).model, new Findings()];
  const [was, is] = [model, again].map((each) => numberWith(each, undefined, new Reporter()));
  if (was) compareGrpc(was.proto, is.proto, findings);
  expect(compareModels(model, again, findings).map((each) => formatDiagnostic(each))).toEqual([]);
}

/** Every reference of a document resolves, and, as that is slow to read, for one seed in eight its YAML says the same. */
export function expectSoundDocuments(model: Model, sources: Source[], seed: number): void {
  const version = (["3.1", "3.0", "2.0"] as const)[seed % 3];
  const generators = [(format) => generateOpenApi(model, { version, format })];
  if (model.events.length) generators.push((format) => generateAsyncApi(model, { format }));
  for (const generator of generators) {
    const { files, diagnostics } = generator("json");
    expectLocated(diagnostics, sources);
    const references: string[] = [];
    const document = JSON.parse(files[0].content, (key, value) => {
      if (key === "$ref" && typeof value === "string") references.push(value);
      return key === "x-generated" ? undefined : value;
    });
    const resolve = (reference: string) =>
      reference
        .split("/")
        .slice(1)
        .map((part) => decodeURIComponent(part).replaceAll("~1", "/").replaceAll("~0", "~"))
        .reduce((node, key) => (node && Object.hasOwn(node, key) ? node[key] : undefined), document);
    expect(references.filter((reference) => !resolve(reference))).toEqual([]);
    const yaml = generator("yaml").files[0].content;
    if (seed % 8 === 0) expect(JSON.stringify(parse(yaml), null, 1)).toBe(JSON.stringify(document, null, 1));
  }
}
