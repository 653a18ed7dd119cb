import type { Reporter } from "../diagnostics/reporter.js";
import type { GeneratedFile } from "../emit/generated-file.js";
import type { Model } from "../model/service.js";
import type { ProtoFile } from "./grpc/proto.js";

export interface TargetOptions {
  server: boolean;
  client: boolean;
  goPackage: string;
  importExtension: "js" | "ts" | "none";
  /** Present if gRPC is to be generated. */
  proto?: ProtoFile;
}

/** Turns a model into files. It reports only what its own language cannot express. */
export type Target = (model: Model, options: TargetOptions, reporter: Reporter) => GeneratedFile[];
