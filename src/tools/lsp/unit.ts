import { dirname } from "node:path";
import type { ParseCache } from "../../check/parse-cache.js";
import { analyse, type Analysis, type Compilation } from "../../compile.js";
import { hasErrors, type Diagnostic } from "../../diagnostics/reporter.js";
import type { Model } from "../../model/service.js";
import { ProjectFailure } from "../../project/failure.js";
import { InputReader, realPathOf } from "../../project/inputs.js";
import type { Job } from "../../project/job.js";
import { analyseJob, checkJobNames, type Session } from "../../project/run.js";
import type { Document } from "../../syntax/ast.js";
import { Names } from "./names.js";
import { findOccurrences, type Occurrence } from "./occurrences.js";

/** A job, or the URI of a document that is no file. */
export type Subject = Job | string;

/** One compilation as it stands. An edit to anything that it read replaces it. */
export class Unit {
  readonly documents: Document[];
  readonly diagnostics: Diagnostic[];
  readonly model?: Model;
  /** Why the inputs of a folder could not be read. */
  readonly failure?: string;
  readonly #reads = new Set<string>();
  #names?: Names;
  #occurrences?: Occurrence[];

  constructor(
    readonly subject: Subject,
    cache: ParseCache,
    unsaved: ReadonlyMap<string, string>,
    follow?: (path: string) => void,
  ) {
    const paths = new Set<string>();
    const onRead = (path: string): void => void (paths.add(path), follow?.(path));
    let result: Compilation & Partial<Analysis> = { diagnostics: [] };
    try {
      result = analyseSubject(subject, { cache, onRead, unsaved });
    } catch (error) {
      if (!(error instanceof ProjectFailure)) throw error;
      this.failure = error.message;
    }
    for (const path of paths) this.#reads.add(realPathOf(path));
    if (typeof subject === "string") this.#reads.add(subject);
    const { project, model, diagnostics } = result;
    const isSound = model && typeof subject !== "string" && !hasErrors(diagnostics);
    this.diagnostics = isSound ? [...diagnostics, ...checkJobNames(model, subject)] : diagnostics;
    this.documents = project?.documents ?? [];
    this.model = model;
  }

  get names(): Names {
    return (this.#names ??= new Names(this.documents));
  }

  get occurrences(): Occurrence[] {
    return (this.#occurrences ??= findOccurrences(this.names));
  }

  reaches(id: string): boolean {
    return this.#reads.has(id);
  }

  /** A file that is new in a folder counts too. */
  dependsOn(id: string): boolean {
    return this.#reads.has(id) || this.#reads.has(dirname(id));
  }
}

function analyseSubject(subject: Subject, session: Session): Compilation & Partial<Analysis> {
  if (typeof subject !== "string") return analyseJob(subject, session);
  const { resolveImport } = new InputReader(session.onRead, session.unsaved);
  return analyse([{ path: subject, content: session.unsaved?.get(subject) ?? "" }], { resolveImport }, session.cache);
}
