import { decodeFile, encoderLike } from "./config-encoding.js";
import { Refusal } from "./config-faults.js";

interface Entry {
  key: string;
  value: string;
  /** Without the spaces at its end that are not escaped. */
  trimmed: string;
  line: number;
  /** The key and the separator as they are written, if a new value can follow them. */
  head: string | undefined;
  /** It ends in a backslash, so it would swallow a line that is added. */
  isOpen: boolean;
}

/** The lines of an entry, or else a comment or an empty line. */
interface Piece {
  source: string;
  entry?: Entry;
}

const isSpace = (character: string | undefined): boolean => !!character && " \t\f".includes(character);

function isEscaped(text: string, at: number): boolean {
  let start = at;
  while (text[start - 1] === "\\") start--;
  return (at - start) % 2 === 1;
}

/** Cuts a text as java.util.Properties does. */
export function* propertiesPieces(text: string): Generator<Piece> {
  const physical = /[ \t\f]*([^\r\n]*)(\r\n|\r|\n|$)/y;
  let [source, logical, first, line] = ["", "", 0, 0];
  while (physical.lastIndex < text.length) {
    const [whole, content = "", end] = physical.exec(text)!;
    const isLast = physical.lastIndex === text.length;
    source += whole;
    line++;
    if (!logical) first = line;
    const isText = !!logical || /^[^#!]/.test(content);
    const goesOn = isText && isEscaped(content, content.length);
    if (isText) logical += goesOn ? content.slice(0, -1) : content;
    if (goesOn && !isLast) continue;
    // Java takes a lone backslash at the very end for an empty key, unless CRLF follows it.
    const isEntry = !!logical || (isText && end !== "\r\n");
    yield isEntry ? { source, entry: entryOf(logical, first, goesOn) } : { source };
    source = logical = "";
  }
}

function entryOf(text: string, line: number, isOpen: boolean): Entry {
  let keyEnd = 0;
  while (keyEnd < text.length && !"=: \t\f".includes(text[keyEnd]!)) keyEnd += text[keyEnd] === "\\" ? 2 : 1;
  const separator = /^[ \t\f]*[=:]?[ \t\f]*/.exec(text.slice(keyEnd))![0];
  const written = text.slice(keyEnd + separator.length);
  let end = written.length;
  while (isSpace(written[end - 1]) && !isEscaped(written, end - 1)) end--;
  const trimmed = unescaped(written.slice(0, end), line);
  const head = /[=:]/.test(separator) ? text.slice(0, keyEnd) + separator : undefined;
  return {
    key: unescaped(text.slice(0, keyEnd), line),
    value: trimmed + written.slice(end),
    trimmed,
    line,
    head,
    isOpen,
  };
}

const controls: Record<string, string> = { t: "\t", n: "\n", r: "\r", f: "\f" };

function unescaped(text: string, line: number): string {
  return text.replace(/\\(u[\da-fA-F]{4}|.)/gs, (_, code: string) => {
    if (code === "u") throw new Refusal("has a \\u without four hex digits; write a backslash as \\\\", line);
    return code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (controls[code] ?? code);
  });
}

/** Gives ASCII, which reads the same in UTF-8 and in ISO-8859-1. */
function escaped(text: string, special: RegExp): string {
  return text.replace(special, (character) => {
    const letter = Object.keys(controls).find((name) => controls[name] === character);
    if (letter || /[ -~]/.test(character)) return `\\${letter ?? character}`;
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}

/** A file in Java's `.properties` syntax. It keeps comments, order and untouched lines as they are. */
export class PropertiesFile {
  #pieces: Piece[];
  /** The last piece of each key, which is the one that counts. */
  readonly #byKey = new Map<string, Piece>();
  readonly #mark: string;
  readonly #lineEnd: string;
  readonly #encode: (text: string) => Uint8Array;

  /** Bytes are UTF-8, ISO-8859-1, or UTF-16 with a byte-order mark. Throws if the content is malformed. */
  constructor(content: string | Uint8Array = "") {
    const text = typeof content === "string" ? content : decodeFile(content, true);
    this.#encode = encoderLike(typeof content === "string" ? new Uint8Array() : content);
    this.#mark = text.startsWith("\ufeff") ? "\ufeff" : "";
    this.#lineEnd = /\r\n|\r|\n/.exec(text)?.[0] ?? "\n";
    this.#pieces = [...propertiesPieces(text.slice(this.#mark.length))];
    for (const piece of this.#pieces) if (piece.entry) this.#byKey.set(piece.entry.key, piece);
  }

  get(key: string): string | undefined {
    return this.#byKey.get(key)?.entry!.value;
  }

  /** In the order of the file. */
  keys(): string[] {
    return [...this.#byKey.keys()];
  }

  /** Changes a value in place, or adds the key at the end. */
  set(key: string, value: string): this {
    if (this.get(key) === value) return this;
    if (!this.#byKey.has(key)) {
      const last = this.#pieces.at(-1);
      if (last?.entry?.isOpen) this.#write(last, last.entry.key, last.entry.value);
      else if (last && !/[\r\n]$/.test(last.source)) last.source += this.#lineEnd;
      this.#pieces.push({ source: "" });
      this.#byKey.set(key, this.#pieces.at(-1)!);
    }
    this.#write(this.#byKey.get(key)!, key, value);
    return this;
  }

  /** Removes a key. Comments stay. */
  delete(key: string): boolean {
    this.#pieces = this.#pieces.filter(({ entry }) => entry?.key !== key);
    return this.#byKey.delete(key);
  }

  /** The file in the encoding that it came in. */
  bytes(): Uint8Array {
    return this.#encode(this.toString());
  }

  toString(): string {
    const text = this.#pieces.map(({ source }) => source).join("");
    // A key that starts with U+FEFF would lose it at the start of the file.
    return (this.#mark || (text.startsWith("\ufeff") ? this.#lineEnd : "")) + text;
  }

  #write(piece: Piece, key: string, value: string): void {
    const head = piece.entry?.head ?? `${escaped(key, /[^!-~]|[\\=:#!]/g)}=`;
    const [written] = propertiesPieces(head + escaped(value, /[^ -~]|\\|^ | $/g) + this.#lineEnd);
    Object.assign(piece, written);
  }
}
