import { addPredecessor, isFieldNumber, type Lock, type LockedField } from "./lock.js";
import type { ProtoField, ProtoFile, ProtoMessage, ProtoType } from "./proto.js";

/** Of the words in a locked type, only a message's name starts with a capital. */
const messageName = /\b[A-Z]\w*/;

function lockedTypeOf({ label, mapKey, type }: Omit<ProtoField, "name" | "key" | "number">): string {
  const single = wordOf(type);
  return mapKey ? `map<${mapKey},${single}>` : label === "repeated" ? `list<${single}>` : single;
}

function wordOf(type: ProtoType): string {
  if (type.kind === "scalar") return type.name.replace(/^(u?int)\d+$/, "$1");
  if (type.kind === "known") return type.name.toLowerCase();
  if (type.kind === "enum") return "enum";
  return type.isWrapper ? `wrapped<${lockedTypeOf(type.fields[0]!)}>` : type.name;
}

function heldBy(type: ProtoType): ProtoMessage | undefined {
  return type.kind !== "message" ? undefined : type.isWrapper ? heldBy(type.fields[0]!.type) : type;
}

/** The names, and all that `next` leads to from them. */
function closureOf(names: (string | undefined)[], next: (name: string) => (string | undefined)[]): Set<string> {
  const found = new Set(names.filter((name) => name !== undefined));
  for (const name of found) for (const other of next(name)) if (other) found.add(other);
  return found;
}

const liveIn = (entries: LockedField[] = []): LockedField[] => entries.filter(({ removed }) => !removed);
const messageIn = (entry: LockedField | undefined): string | undefined => entry && messageName.exec(entry.type)?.[0];

/** The messages that the lock's methods reach. The others have been replaced. */
function messagesInUse({ messages, methods }: Lock, { errors }: ProtoFile): Set<string> {
  const roots = [...methods.values()].flatMap(({ request, response }) => [request, response]);
  return closureOf([...roots, ...errors.map(({ name }) => name)], (name) => liveIn(messages.get(name)).map(messageIn));
}

/** Gives each field its number, and returns the lock that then holds. What the file does not have stays in it untouched. */
export function assignNumbers(file: ProtoFile, before: Lock): Lock {
  return new Numbering(file, before).lock;
}

/** A message that was not in use takes over the numbers of the one in whose place it stands. */
class Numbering {
  readonly lock: Lock;
  readonly #before: Lock;
  readonly #inUse: Set<string>;
  /** The name under which the lock has each message. */
  readonly #origins = new Map<ProtoMessage, string>();
  readonly #inOldPlaces: ProtoMessage[] = [];
  /** These wait, as one may yet turn up in an old place too. */
  readonly #inNewPlaces: ProtoMessage[] = [];

  constructor(file: ProtoFile, before: Lock) {
    const { messages, methods, predecessors } = (this.#before = before);
    this.lock = { messages: new Map(messages), methods: new Map(methods), predecessors: new Map(predecessors) };
    this.#inUse = messagesInUse(before, file);
    for (const { name, request, response } of file.methods) {
      const last = methods.get(name);
      this.#reach(request, last?.request);
      this.#reach(response, last?.response);
      this.lock.methods.set(name, {
        request: request?.name ?? last?.request,
        response: response?.name ?? last?.response,
      });
    }
    for (const error of file.errors) this.#reach(error, undefined);
    for (const message of this.#waiting()) this.#number(message);
  }

  *#waiting(): Generator<ProtoMessage> {
    for (let [old, fresh] = [0, 0]; old < this.#inOldPlaces.length || fresh < this.#inNewPlaces.length;) {
      if (old < this.#inOldPlaces.length) yield this.#inOldPlaces[old++]!;
      else this.#reach(this.#inNewPlaces[fresh], this.#inNewPlaces[fresh++]!.name);
    }
  }

  #reach(message: ProtoMessage | undefined, predecessor: string | undefined): void {
    if (!message || this.#origins.has(message)) return;
    if (!predecessor) return void this.#inNewPlaces.push(message);
    const { name } = message;
    const origin = this.#inUse.has(name) && this.#before.messages.has(name) ? name : predecessor;
    if (origin !== name) addPredecessor(this.lock, name, origin);
    this.#origins.set(message, origin);
    this.#inOldPlaces.push(message);
  }

  #number(message: ProtoMessage): void {
    const { messages } = this.#before;
    const earlier = messages.get(this.#origins.get(message)!) ?? [];
    const entries = new Map<number, LockedField>(earlier.map((entry) => [entry.number, { ...entry, removed: true }]));
    // A merge can bring numbers under a former name.
    const formerNames = closureOf([message.name], (name) => this.lock.predecessors.get(name) ?? []);
    const inherited = [...formerNames]
      .flatMap((name) => messages.get(name) ?? [])
      .filter(({ number }) => !entries.has(number));
    const known = [...inherited.reverse(), ...earlier];
    const live = new Map(liveIn(known).map((entry) => [entry.name, entry]));
    const taken = new Set(known.map(({ number }) => number));
    let last = known.reduce((highest, { number }) => Math.max(highest, number), 0);
    for (const field of message.fields) {
      const [type, held, entry] = [lockedTypeOf(field), heldBy(field.type), live.get(field.key)];
      this.#reach(held, messageIn(entry));
      const formerType = held && type.replace(messageName, this.#origins.get(held) ?? held.name);
      if (entry && [type, formerType].includes(entry.type) && entries.get(entry.number)?.removed !== false)
        field.number = entry.number;
      else {
        do last = (last % (2 ** 29 - 1)) + 1;
        while (!isFieldNumber(last) || taken.has(last));
        field.number = last;
      }
      entries.set(field.number, { name: field.key, number: field.number, type, removed: false });
    }
    message.reserved = [...entries.values()].filter(({ removed }) => removed);
    if (entries.size) this.lock.messages.set(message.name, [...entries.values()]);
  }
}
