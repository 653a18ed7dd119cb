import { fileURLToPath, pathToFileURL } from "node:url";
import type { Location, Position, Range } from "vscode-languageserver";
import type { SourceFile, Span } from "../../common/source-file.js";
import { realPathOf } from "../../project/inputs.js";

export interface OpenFile {
  /** As the client spells it. */
  uri: string;
  /** Absent for a document that is no file, such as an `untitled:` one. */
  path?: string;
  /** The real path, or else the URI. */
  id: string;
  version: number;
  text: string;
}

export function pathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}

/** The editor's open documents, and the translation between its places and the compiler's. */
export class Buffers {
  readonly #byUri = new Map<string, OpenFile>();
  #ids = new WeakMap<SourceFile, string>();

  set(uri: string, version: number, written: string): OpenFile {
    const path = pathOf(uri);
    // The compiler drops a byte-order mark and joins CR CR LF, which would move the editor's columns and lines.
    const text = written.replace(/\r\n?/g, "\n").replace(/^\ufeff/, /\.ya?ml$/.test(uri) ? "" : " ");
    const open = { uri, path, id: path ? realPathOf(path) : uri, version, text };
    // The last in the map wins if one file is open under two names.
    this.#byUri.delete(uri);
    this.#byUri.set(uri, open);
    return open;
  }

  delete(uri: string): void {
    this.#byUri.delete(uri);
  }

  get(uri: string): OpenFile | undefined {
    return this.#byUri.get(uri);
  }

  get all(): OpenFile[] {
    return [...this.#byUri.values()];
  }

  get texts(): Map<string, string> {
    return new Map(this.all.map(({ id, text }) => [id, text]));
  }

  forgetLinks(): void {
    this.#ids = new WeakMap();
  }

  /** The same for every path that leads to the file. */
  idOf(file: SourceFile): string {
    let id = this.#ids.get(file);
    if (!id) this.#ids.set(file, (id = this.#byUri.has(file.path) ? file.path : realPathOf(file.path)));
    return id;
  }

  keyOf({ file, start }: Span): string {
    return `${start}:${this.idOf(file)}`;
  }

  uriOf(file: SourceFile): string {
    const id = this.idOf(file);
    return this.all.findLast((open) => open.id === id)?.uri ?? pathToFileURL(file.path).href;
  }

  locationOf(span: Span): Location {
    return { uri: this.uriOf(span.file), range: rangeOf(span) };
  }
}

export function rangeOf({ file, start, end }: Span): Range {
  const at = (offset: number): Position => {
    const { line, column } = file.position(offset);
    return { line: line - 1, character: column - 1 };
  };
  return { start: at(start), end: at(end) };
}

export function offsetOf({ text }: SourceFile, { line, character }: Position): number {
  let start = 0;
  for (let passed = 0; passed < line; passed++) {
    start = text.indexOf("\n", start) + 1;
    if (!start) return text.length;
  }
  const end = text.indexOf("\n", start);
  return Math.min(start + character, end < 0 ? text.length : end);
}
