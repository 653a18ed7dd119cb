import { compareText, type SourceFile, type Span } from "../../common/source-file.js";
import { code } from "../../diagnostics/catalogue/entry.js";
import type { Reporter } from "../../diagnostics/reporter.js";

export interface LockedField {
  name: string;
  number: number;
  /** Equal for types that read each other's bytes. */
  type: string;
  removed: boolean;
}

export interface Lock {
  /** Every number that a message has ever had. */
  messages: Map<string, LockedField[]>;
  /** The last messages that each method has had, by which a renamed one is known. */
  methods: Map<string, { request?: string; response?: string }>;
  /** For a message, those in whose place it has stood. */
  predecessors: Map<string, string[]>;
}

export const emptyLock = (): Lock => ({ messages: new Map(), methods: new Map(), predecessors: new Map() });

export function addPredecessor({ predecessors }: Lock, message: string, predecessor: string): void {
  predecessors.set(message, [...new Set([...(predecessors.get(message) ?? []), predecessor])].sort(compareText));
}

const formatVersion = "1";
const head = `# The field numbers of a gRPC service, kept by gs-http-gen. Commit this file, and never remove a line.
version ${formatVersion}
`;
const fieldLine = /^(\w+)\.(\w+(?:\.null)?) ?= ?(\d+) (?!removed$)([\w<>,]+)( removed)?$/;
const methodLine = /^rpc (\w+)\((\w*)\)(?: (\w+))?$/;
const predecessorLine = /^(\w+) was (\w+)$/;
const restore = "restore the file from version control";

export function isFieldNumber(number: number): boolean {
  return number >= 1 && number < 2 ** 29 && (number < 19000 || number > 19999);
}

/** A field is a line, in the order of the numbers, so that two branches conflict where they take the same one. */
export function formatLock({ messages, methods, predecessors }: Lock): string {
  const sorted = <T>(map: Map<string, T>): [string, T][] => [...map].sort(([a], [b]) => compareText(a, b));
  const blocks = [
    sorted(methods).map(([name, { request = "", response = "" }]) => `rpc ${name}(${request}) ${response}`.trim()),
    sorted(predecessors).flatMap(([message, names]) => names.map((name) => `${message} was ${name}`)),
    ...sorted(messages).map(([message, fields]) =>
      fields
        .toSorted((a, b) => a.number - b.number)
        .map(({ name, number, type, removed }) => `${message}.${name} = ${number} ${type}${removed ? " removed" : ""}`),
    ),
  ];
  const text = blocks.filter((lines) => lines.length).map((lines) => `${lines.join("\n")}\n`);
  return [head, ...text, "end\n"].join("\n");
}

interface Line {
  text: string;
  span: Span;
}

/** Gives nothing after the first fault: a lock that is partly understood would hand out numbers that are taken. */
export function parseLock(file: SourceFile, reporter: Reporter): Lock | undefined {
  const refuse = ({ span }: Line, message: string, hint = restore, related?: Span): undefined =>
    reporter.report("invalid-lock", span, message, hint, related);
  const lines = Array.from(file.text.matchAll(/.+/g), ({ 0: text, index }): Line => {
    const words = text.replace(/#.*/, "").trim().replace(/\s+/g, " ");
    return { text: words, span: { file, start: index, end: index + text.length } };
  }).filter(({ text }) => text);

  const conflict = lines.find(({ text }) => /^(<{7}|={7}|>{7})/.test(text));
  if (conflict) {
    const hint = "keep the lines of both sides; where two share a number, give the one not yet deployed a new number";
    return refuse(conflict, "the lock has an unresolved merge conflict", hint);
  }
  const [first = { text: "", span: { file, start: 0, end: 0 } }] = lines;
  const version = /^version (\S+)$/.exec(first.text)?.[1];
  if (!version) return refuse(first, "the lock does not start with its `version`");
  if (version !== formatVersion) {
    const hint = `this gs-http-gen reads version ${formatVersion}; a later file needs a later release`;
    return refuse(first, `the lock is in version ${code(version)} of its format`, hint);
  }
  if (lines.at(-1)!.text !== "end") return refuse(lines.at(-1)!, "the lock is cut short: its last line is not `end`");

  const lock = emptyLock();
  const claims = new Map<string, Span>();
  const claim = (line: Line, what: string, hint: string): boolean => {
    const earlier = claims.get(what);
    claims.set(what, line.span);
    return !earlier || !!refuse(line, `${what} is in the lock twice`, hint, earlier);
  };
  for (const line of lines.slice(1, -1)) {
    const [, method, request, response] = methodLine.exec(line.text) ?? [];
    const [, message, name = "", digits, type = "", removed] = fieldLine.exec(line.text) ?? [];
    const number = Number(digits);
    if (method) {
      if (!claim(line, `the rpc ${code(method)}`, "remove one of the lines")) return undefined;
      lock.methods.set(method, { request: request || undefined, response });
      continue;
    }
    const [, successor, predecessor] = predecessorLine.exec(line.text) ?? [];
    if (successor) {
      addPredecessor(lock, successor, predecessor!);
      continue;
    }
    if (!message)
      return refuse(line, "this line of the lock is damaged", `a line is like \`Book.title = 2 string\`; ${restore}`);
    if (!isFieldNumber(number)) return refuse(line, `protobuf has no field number ${code(digits!)}`);
    const isRepeat = lock.messages.get(message)?.find((each) => each.number === number)?.name === name;
    const remedy = isRepeat
      ? "keep one of the lines, and prefer one that says `removed`"
      : "give the field that is not yet deployed a new number";
    const isUnique =
      claim(line, `the number ${number} of ${code(message)}`, remedy) &&
      (removed || claim(line, code(`${message}.${name}`), "write `removed` after the one that is not deployed"));
    if (!isUnique) return undefined;
    if (!lock.messages.has(message)) lock.messages.set(message, []);
    lock.messages.get(message)!.push({ name, number, type, removed: !!removed });
  }
  return lock;
}
