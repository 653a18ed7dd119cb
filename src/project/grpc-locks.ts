import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import type { Source } from "../check/load.js";
import { Reporter, type Diagnostic } from "../diagnostics/reporter.js";
import { originOf, type GeneratedFile } from "../emit/generated-file.js";
import { numberWith } from "../generate.js";
import type { GrpcService } from "../model/grpc.js";
import type { Model } from "../model/service.js";
import { attempt } from "./failure.js";
import { realPathOf } from "./inputs.js";
import { protoPathIn, type OutputPlan } from "./outputs.js";

export const lockNameOf = ({ packageName, name }: GrpcService): string => `${packageName}.${name}.grpc.lock`;

/** Beside the service's own file, so that every job finds the same lock, whatever its inputs. */
export function lockPathOf(service: GrpcService): string {
  return relative(".", join(dirname(realPathOf(service.span.file.path)), lockNameOf(service)));
}

export function readLock(path: string): Source | undefined {
  return existsSync(path) ? { path, content: attempt(`read ${path}`, () => readFileSync(path)) } : undefined;
}

interface OpenLock {
  wasMissing: boolean;
  source?: Source;
  isChanged: boolean;
  users: Set<Model>;
}

/** The locks of one run. Jobs that share one take turns, and it is written once, with the output. */
export class GrpcLocks {
  readonly #locks = new Map<string, OpenLock>();
  readonly #reporter = new Reporter();

  constructor(private readonly onRead?: (path: string) => void) {}

  /** Brings a model's lock up to date in memory. One with a fault is given as it is, for generating to report. */
  update(model: Model): Source | undefined {
    if (!model.grpc) return undefined;
    const path = lockPathOf(model.grpc);
    if (!this.#locks.has(path)) {
      this.onRead?.(path);
      const source = readLock(path);
      this.#locks.set(path, { source, wasMissing: !source, isChanged: false, users: new Set() });
    }
    const lock = this.#locks.get(path)!;
    const content = changeOf(model, lock.source);
    if (content !== undefined) Object.assign(lock, { source: { path, content }, isChanged: true });
    lock.users.add(model);
    return lock.source;
  }

  /** Refuses to number fields anew over earlier output, unless they come out as they were. */
  guard({ grpc }: Model, folder: string, files: GeneratedFile[]): void {
    const proto = files.find(({ path }) => path.endsWith(".proto"));
    if (!grpc || !proto || !this.#locks.get(lockPathOf(grpc))?.wasMissing) return;
    const read = (name: string): string =>
      existsSync(join(folder, name))
        ? attempt(`read ${join(folder, name)}`, () => readFileSync(join(folder, name), "utf8").replaceAll("\r\n", "\n"))
        : "";
    const earlier = [protoPathIn(folder) ?? proto.path, "grpc.gen.go"].find((name) => originOf(read(name)));
    const isSame = files.some(({ path, content }) => path === earlier && content === read(path));
    if (earlier && !isSame) this.#reporter.report("missing-lock", grpc.span, lockPathOf(grpc), join(folder, earlier));
  }

  get diagnostics(): Diagnostic[] {
    for (const [path, { users, source }] of this.#locks) {
      const rival = users.size > 1 && [...users].find((model) => changeOf(model, source) !== undefined);
      if (rival) this.#reporter.report("shared-lock", rival.grpc!.span, path);
    }
    return this.#reporter.diagnostics;
  }

  get plans(): OutputPlan[] {
    return [...this.#locks]
      .filter(([, { isChanged }]) => isChanged)
      .map(([path, { source }]) => ({
        // A lock that is a link stays one.
        folder: relative(".", dirname(realPathOf(path))),
        write: [{ path: basename(realPathOf(path)), content: source!.content as string }],
        remove: [],
        unchanged: [],
        untouched: [],
        isLock: true,
      }));
  }
}

function changeOf(model: Model, source: Source | undefined): string | undefined {
  const numbered = numberWith(model, source, new Reporter());
  return numbered?.isChanged ? numbered.lock : undefined;
}
