/** Builds indented source, line by line. */
export class CodeWriter {
  readonly #lines: string[] = [];
  #indent = "";

  constructor(private readonly unit: string) {}

  get length(): number {
    return this.#lines.length;
  }

  /** The lines that were added once there were `length` of them. */
  since(length: number): string[] {
    return this.#lines.slice(length);
  }

  line(text: string): void {
    this.#lines.push(text && this.#indent + text);
  }

  /** Puts a line before those that were added once there were `length` of them. */
  insert(length: number, text: string): void {
    this.#lines.splice(length, 0, this.#indent + text);
  }

  lines(texts: Iterable<string>): void {
    for (const text of texts) this.line(text);
  }

  /** An empty line, except at the start of the file or of a block, or after another. */
  gap(): void {
    const last = this.#lines.at(-1);
    if (last && (last.startsWith(this.#indent) || !/[{(]$/.test(last))) this.#lines.push("");
  }

  indented(body: () => void): void {
    const outer = this.#indent;
    this.#indent += this.unit;
    body();
    this.#indent = outer;
  }

  /** The lines of `body`, indented, between two others. */
  wrap(open: string, body: () => void, close: string): void {
    this.line(open);
    this.indented(body);
    this.line(close);
  }

  block(head: string, body: () => void): void {
    this.wrap(`${head} {`, body, "}");
  }

  ifElse(head: string, body: () => void, otherwise?: () => void): void {
    this.wrap(`${head} {`, body, otherwise ? "} else {" : "}");
    if (!otherwise) return;
    this.indented(otherwise);
    this.line("}");
  }

  /** Joins the lines of a text that is complete. One string costs the garbage collector far less than its pieces. */
  compact(): void {
    if (this.#lines.length) this.#lines.push(this.#lines.splice(0).join("\n"));
  }

  toString(): string {
    return `${this.#lines.join("\n")}\n`;
  }
}
