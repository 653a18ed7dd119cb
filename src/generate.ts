import type { Source } from "./check/load.js";
import { hasErrors, Reporter, type Diagnostic } from "./diagnostics/reporter.js";
import type { GeneratedFile } from "./emit/generated-file.js";
import type { Model } from "./model/service.js";
import { decodeSource } from "./syntax/decode.js";
import { configDocuments } from "./targets/config/documents.js";
import { generateGo } from "./targets/go/index.js";
import { nameAuthored } from "./targets/go/authored-names.js";
import { isPackageName } from "./targets/go/syntax.js";
import { numberProto, type NumberedProto } from "./targets/grpc/index.js";
import { protoDocument } from "./targets/grpc/proto-text.js";
import type { Target, TargetOptions } from "./targets/target.js";
import { generateTypeScript, namesOf } from "./targets/ts/index.js";

const targets = { go: generateGo, ts: generateTypeScript } satisfies Record<string, Target>;

const namers = { go: nameAuthored, ts: namesOf };

export type Language = keyof typeof targets;
export const languages = Object.keys(targets) as Language[];

export interface GenerateOptions {
  /** `go` by default. */
  language?: Language;
  /** With neither part named, the server is generated. */
  server?: boolean;
  client?: boolean;
  /** Adds the `.proto` and, in Go, gRPC for the parts that are named, or for both if neither is. */
  grpc?: boolean;
  /** The `grpcLock` that the last generation returned. Without it, fields are numbered anew. */
  grpcLock?: Source;
  /** `proto` by default. */
  goPackage?: string;
  /** How TypeScript's imports end: in `.js` by default. */
  importExtension?: TargetOptions["importExtension"];
}

export interface Generation {
  /** Empty if there is an error among the diagnostics. */
  files: GeneratedFile[];
  diagnostics: Diagnostic[];
  /** With `grpc`: the text to keep for the next generation. */
  grpcLock?: string;
}

export function resolveOptions(options: GenerateOptions): TargetOptions & { language: Language } {
  const { language = "go", goPackage = "proto", importExtension = "js" } = options;
  const wantsBoth = !!options.grpc && language === "go" && !options.server && options.client === undefined;
  const { client = wantsBoth, server = wantsBoth || !client } = options;
  if (!languages.includes(language)) throw new RangeError(`there is no target for the language "${language}"`);
  if (!isPackageName(goPackage)) throw new RangeError(`"${goPackage}" cannot be the name of a Go package`);
  if (language === "ts" && !["js", "ts", "none"].includes(importExtension))
    throw new RangeError(`importExtension is "${importExtension}", but it takes js, ts or none`);
  return { language, server, client, goPackage, importExtension };
}

/** Turns a model into files. It does no IO, and throws a `RangeError` only for a wrong option. */
export function generate(model: Model, options: GenerateOptions = {}): Generation {
  const resolved = resolveOptions(options);
  const reporter = new Reporter();
  const numbered = options.grpc ? numberWith(model, options.grpcLock, reporter) : undefined;
  const files = [
    ...targets[resolved.language](model, { ...resolved, proto: numbered?.proto }, reporter),
    ...(numbered ? [protoDocument(numbered.proto)] : []),
    ...(resolved.server ? configDocuments(model) : []),
  ];
  const { diagnostics } = reporter;
  if (hasErrors(diagnostics)) return { files: [], diagnostics };
  return { files, diagnostics, ...(numbered && { grpcLock: numbered.lock }) };
}

/** A model's gRPC service with the numbers of this lock. There is none if it has no such service, or the lock a fault. */
export function numberWith(model: Model, lock: Source | undefined, reporter: Reporter): NumberedProto | undefined {
  const file = lock && decodeSource(lock.path, lock.content, reporter);
  return lock && !file ? undefined : numberProto(model, file, reporter);
}

/** The faults that only a language finds, which are names that collide in it. It costs far less than generating. */
export function checkNames(model: Model, language: Language): Diagnostic[] {
  const reporter = new Reporter();
  namers[language](model, reporter);
  return reporter.diagnostics;
}
