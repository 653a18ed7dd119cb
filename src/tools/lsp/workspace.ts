import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { ParseCache } from "../../check/parse-cache.js";
import { hasErrors, type Diagnostic } from "../../diagnostics/reporter.js";
import { checkFolders } from "../../project/clashes.js";
import { causeOf } from "../../project/failure.js";
import { isIdlName, realPathOf } from "../../project/inputs.js";
import { projectFileNames } from "../../project/locate.js";
import { readProjectFile, type ProjectFile } from "../../project/project-file.js";
import type { Document } from "../../syntax/ast.js";
import { Buffers, type OpenFile } from "./buffers.js";
import { Unit, type Subject } from "./unit.js";

export interface Snapshot {
  units: Unit[];
  /** Those of the project files. */
  diagnostics: Diagnostic[];
  /** What could not be read, and so has no place for a diagnostic. */
  failures: string[];
}

/** A document, as one of the compilations that reach it sees it. */
export interface View {
  unit: Unit;
  document: Document;
}

export const isProjectFile = (path: string): boolean => projectFileNames.some((name) => name === basename(path));

/** Knows which compilations the open documents belong to, and redoes only those that an edit touches. */
export class Workspace {
  readonly buffers = new Buffers();
  /** The editor's folders, whose projects are checked before any file is open. */
  roots: string[] = [];
  readonly #cache = new ParseCache();
  #units = new Map<string, Unit>();
  readonly #lastSoundJobs = new Map<string, ProjectFile["jobs"]>();
  #snapshot?: Snapshot;

  /** `follow` hears of each path before it is looked at. */
  constructor(private readonly follow: (path: string) => void) {}

  /** Without a file, anything may have changed. */
  invalidate(changed?: OpenFile): void {
    this.#snapshot = undefined;
    if (!changed) this.buffers.forgetLinks();
    for (const [key, unit] of this.#units)
      if (!changed || isProjectFile(changed.id) || unit.dependsOn(changed.id)) this.#units.delete(key);
  }

  get snapshot(): Snapshot {
    return (this.#snapshot ??= this.#survey());
  }

  /** Does the work of an edit to every compilation, and drops the result. */
  dryRun(): void {
    for (const { id, text } of this.buffers.all) new ParseCache().parse({ path: id, content: text });
    for (const { subject } of this.#units.values()) new Unit(subject, this.#cache, this.buffers.texts);
  }

  viewsOf(uri: string): View[] {
    const id = this.buffers.get(uri)?.id;
    return this.snapshot.units.flatMap((unit) => {
      const document = unit.documents.find(({ file }) => this.buffers.idOf(file) === id);
      return document ? [{ unit, document }] : [];
    });
  }

  #survey(): Snapshot {
    const texts = this.buffers.texts;
    const units = new Map<string, Unit>();
    const projects = new Map<string, Unit[]>();
    const diagnostics: Diagnostic[] = [];
    const failures: string[] = [];

    const unitOf = (key: string, subject: Subject): Unit => {
      const unit = units.get(key) ?? this.#units.get(key) ?? new Unit(subject, this.#cache, texts, this.follow);
      units.set(key, unit);
      return unit;
    };
    const unitsOfProject = (path: string): Unit[] => {
      const id = realPathOf(path);
      if (projects.has(id)) return projects.get(id)!;
      try {
        const read = readProjectFile({ path, content: texts.get(id) ?? readFileSync(path) });
        diagnostics.push(...read.diagnostics, ...checkFolders(read.jobs));
        // A half-typed project file should not break up its jobs.
        if (!hasErrors(read.diagnostics)) this.#lastSoundJobs.set(id, read.jobs);
        const jobs = this.#lastSoundJobs.get(id) ?? [];
        const usable = read.jobs.length ? jobs : jobs.map((job) => ({ ...job, inputSpans: undefined }));
        projects.set(
          id,
          usable.map((job) => unitOf(`${id}\0${job.name}`, job)),
        );
      } catch (error) {
        failures.push(`cannot read ${path}: ${causeOf(error)}`);
        projects.set(id, []);
      }
      return projects.get(id)!;
    };
    const isReached = ({ id }: OpenFile, among: Unit[]): boolean =>
      among.some((unit) => unit.reaches(id) && unit.documents.length > 0);

    const sources = this.buffers.all.filter(({ id }) => !/\.(ya?ml|json)$/i.test(id) || basename(id) === "meta.json");
    for (const { path } of this.buffers.all) if (path && isProjectFile(path)) unitsOfProject(path);
    for (const root of this.roots)
      for (const path of this.#projectFilesAbove(root, texts).slice(0, 1)) unitsOfProject(path);
    for (const open of sources) {
      const folders = open.path ? new Set([dirname(open.path), dirname(open.id)]) : [];
      const candidates = [...folders].flatMap((folder) => this.#projectFilesAbove(folder, texts));
      for (const path of candidates) if (isReached(open, unitsOfProject(path))) break;
    }

    const ofProjects = [...units.values()];
    for (const open of sources) {
      if (isReached(open, ofProjects) || basename(open.id) === "meta.json") continue;
      if (!open.path) unitOf(open.uri, open.uri);
      else {
        const alone = (input: string): Unit => unitOf(realPathOf(input), { inputs: [input], outputs: [] });
        if (!isIdlName(basename(open.path)) || alone(dirname(open.path)).failure) alone(open.path);
      }
    }
    this.#units = units;
    const all = [...units.values()];
    return { units: all, diagnostics, failures: [...failures, ...all.flatMap(({ failure }) => failure ?? [])] };
  }

  /** The nearest first. */
  #projectFilesAbove(folder: string, texts: Map<string, string>): string[] {
    const found = projectFileNames
      .map((name) => join(folder, name))
      .find((path) => (this.follow(path), existsSync(path) || texts.has(realPathOf(path))));
    const above = dirname(folder) === folder ? [] : this.#projectFilesAbove(dirname(folder), texts);
    return found ? [found, ...above] : above;
  }
}
