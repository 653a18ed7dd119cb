import type { SourceFile } from "../../common/source-file.js";
import type { Reporter } from "../../diagnostics/reporter.js";
import type { Model } from "../../model/service.js";
import { emptyLock, formatLock, parseLock } from "./lock.js";
import { assignNumbers } from "./numbering.js";
import type { ProtoFile } from "./proto.js";
import { schemaOf } from "./schema.js";

export interface NumberedProto {
  proto: ProtoFile;
  /** The text that the lock must now have. It is the old one, comments and all, if no number has changed. */
  lock: string;
  isChanged: boolean;
}

/** Gives nothing if the model has no gRPC, or if the lock has a fault. */
export function numberProto(model: Model, file: SourceFile | undefined, reporter: Reporter): NumberedProto | undefined {
  const before = model.grpc && (file ? parseLock(file, reporter) : emptyLock());
  if (!before) return undefined;
  const proto = schemaOf(model, model.grpc!);
  const lock = formatLock(assignNumbers(proto, before));
  const isChanged = !file || lock !== formatLock(before);
  return { proto, lock: isChanged ? lock : file.text, isChanged };
}
