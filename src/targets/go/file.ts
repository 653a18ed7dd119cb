import { CodeWriter } from "../../emit/code-writer.js";
import { headerOf, type GeneratedFile, type GrpcPart, type Part } from "../../emit/generated-file.js";
import { commentLines } from "./comments.js";
import type { GoNames } from "./names.js";
import { alignRows } from "./syntax.js";

/** The files of the package that is being generated. */
export class GoPackage {
  readonly files: GoFile[] = [];
  /** Codecs of types that have no methods, and patterns. */
  readonly helpers: GoFile;
  /** The IDL has an `any` or a foreign type. */
  isDynamic = false;
  readonly #patterns = new Map<string, string>();
  readonly #requested = new Set<string>();
  readonly #pending: (() => void)[] = [];

  constructor(
    readonly name: string,
    readonly names: GoNames,
    readonly jsonInText: boolean,
  ) {
    this.helpers = this.file("helpers.gen.go", "shared");
  }

  file(path: string, part: Part | GrpcPart): GoFile {
    const file = new GoFile(this, path, part);
    this.files.push(file);
    return file;
  }

  patternName(pattern: string): string {
    if (!this.#patterns.has(pattern))
      this.#patterns.set(pattern, this.names.private(`pattern${this.#patterns.size + 1}`));
    return this.#patterns.get(pattern)!;
  }

  /** Asks for a declaration that is emitted only if it is used, and only once. */
  require(key: string, emit: () => void): void {
    if (!this.#requested.has(key)) this.#pending.push(emit);
    this.#requested.add(key);
  }

  /** Emits what has been asked for, and what that asks for in turn. */
  emitRequired(): void {
    for (const emit of this.#pending) emit();
    this.#pending.length = 0;
  }
}

const standardPackage =
  /^(context|errors|iter|slices|strings|unicode|time|net|encoding|math|database|log|io|os|image|regexp)(\/|$)/;

export class GoFile extends CodeWriter {
  readonly names: GoNames;
  /** The package's documentation, in one of its files. */
  packageDoc = "";
  readonly #imports = new Set<string>();

  constructor(
    readonly pkg: GoPackage,
    readonly path: string,
    readonly part: Part | GrpcPart,
  ) {
    super("\t");
    this.names = pkg.names;
  }

  /** Imports a package, and gives one of its names. */
  use(path: string, name: string): string {
    this.#imports.add(path);
    return `${this.names.package(path)}.${name}`;
  }

  /** Whether the lines from `start` on have this code outside of strings. Go refuses a variable that is not used. */
  reads(code: string, start: number): boolean {
    return this.since(start).some((line) => line.replace(/"(\\.|[^"\\])*"|`[^`]*`/g, "").includes(code));
  }

  /** Starts a declaration. */
  doc(markdown: string): void {
    this.gap();
    this.lines(commentLines(markdown));
  }

  func(signature: string, body: (() => void) | string, doc = ""): void {
    this.doc(doc);
    this.block(`func ${signature}`, typeof body === "string" ? () => this.line(body) : body);
  }

  /** Fields or constants in columns, each below its comment. */
  table(entries: { doc?: string; cells: string[] }[]): void {
    this.lines(
      alignRows(entries.flatMap(({ doc = "", cells }) => [...commentLines(doc).map((line) => [line]), cells])),
    );
  }

  /** A switch. Go does not indent its cases. */
  switch(subject: string, cases: [label: string, body: () => void][]): void {
    this.line(`switch ${subject} {`);
    for (const [label, body] of cases) {
      this.line(label === "default" ? "default:" : `case ${label}:`);
      this.indented(body);
    }
    this.line("}");
  }

  finish(): GeneratedFile {
    const imports = [...this.#imports].sort().map((path) => {
      const name = this.names.package(path);
      // Only a standard package is known to be named after its folder.
      return `\t${standardPackage.test(path) && `/${path}`.endsWith(`/${name}`) ? "" : `${name} `}"${path}"\n`;
    });
    const clause = [...commentLines(this.packageDoc), `package ${this.pkg.name}\n`].join("\n");
    const sections = [
      headerOf({ language: "go", part: this.part }),
      clause,
      imports.length && `import (\n${imports.join("")})\n`,
      this.toString(),
    ];
    return { path: this.path, content: sections.filter(Boolean).join("\n") };
  }
}
