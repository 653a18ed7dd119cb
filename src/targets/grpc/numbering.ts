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

const liveByName = (entries: LockedField[] = []): Map<string, LockedField> =>
  new Map(entries.filter(({ removed }) => !removed).map((entry) => [entry.name, entry]));

/** What stands in a place now, and the name of what the lock has there. */
type Place = [ProtoMessage | undefined, string | undefined];

/** For each message, the names that the lock has for the places where it stands: in a method, or in a field. */
function formerNamesOf({ methods, errors, messages }: ProtoFile, before: Lock): Map<ProtoMessage, Set<string>> {
  const found = new Map<ProtoMessage, Set<string>>();
  const follow = (places: Place[], skipsKnown: boolean): void => {
    for (const [message, name] of places) {
      if (!message || !name || (skipsKnown ? found.has(message) : found.get(message)?.has(name))) continue;
      found.set(message, (found.get(message) ?? new Set<string>()).add(name));
      const live = liveByName(before.messages.get(name));
      for (const { key, type } of message.fields)
        places.push([heldBy(type), messageName.exec(live.get(key)?.type ?? "")?.[0]]);
    }
  };
  const inMethods = methods.flatMap(({ name, request, response }): Place[] => [
    [request, before.methods.get(name)?.request],
    [response, before.methods.get(name)?.response],
  ]);
  const inErrors = errors.filter(({ name }) => before.messages.has(name));
  follow([...inMethods, ...inErrors.map((error): Place => [error, error.name])], false);
  // One that stands only in new places goes by its own name.
  for (const message of messages) if (!message.isWrapper) follow([[message, message.name]], true);
  return found;
}

/**
 * Gives each field its number, and returns the lock that then holds. What the file does not have stays in it untouched.
 * A message keeps its numbers if it has kept one of its places, and else takes those of the one that stood in its first.
 */
export function assignNumbers(file: ProtoFile, before: Lock): Lock {
  const { messages, methods, predecessors } = before;
  const lock: Lock = { messages: new Map(messages), methods: new Map(methods), predecessors: new Map(predecessors) };
  for (const { name, request, response } of file.methods) {
    const last = methods.get(name);
    lock.methods.set(name, { request: request?.name ?? last?.request, response: response?.name ?? last?.response });
  }
  const origins = new Map<ProtoMessage, string>();
  for (const [message, names] of formerNamesOf(file, before)) {
    origins.set(message, names.has(message.name) ? message.name : [...names][0]!);
    for (const name of names) if (name !== message.name) addPredecessor(lock, message.name, name);
  }
  for (const [message, origin] of origins) {
    const lineage = new Set([message.name]);
    for (const name of lineage) for (const earlier of lock.predecessors.get(name) ?? []) lineage.add(earlier);
    const inherited = [...lineage].flatMap((name) => messages.get(name) ?? []);
    const entries = numberFields(message, messages.get(origin) ?? [], inherited, origins);
    message.reserved = entries.filter(({ removed }) => removed);
    if (entries.length) lock.messages.set(message.name, entries);
    else lock.messages.delete(message.name);
  }
  return lock;
}

/** A number that is only `inherited`, as one that a merge brings under a former name, goes to no other field. */
function numberFields(
  { fields }: ProtoMessage,
  own: LockedField[],
  inherited: LockedField[],
  origins: Map<ProtoMessage, string>,
): LockedField[] {
  const entries = new Map<number, LockedField>(own.map((entry) => [entry.number, { ...entry, removed: true }]));
  const known = [...inherited.filter(({ number }) => !entries.has(number)).reverse(), ...own];
  const [live, taken] = [liveByName(known), new Set(known.map(({ number }) => number))];
  let last = known.reduce((highest, { number }) => Math.max(highest, number), 0);
  for (const field of fields) {
    const [type, held, entry] = [lockedTypeOf(field), heldBy(field.type), live.get(field.key)];
    const formerType = held ? type.replace(messageName, origins.get(held)!) : type;
    if (entry?.type === formerType && entries.get(entry.number)?.removed !== false) field.number = entry.number;
    else {
      do last = (last % (2 ** 29 - 1)) + 1;
      while (!isFieldNumber(last) || taken.has(last));
      field.number = last;
    }
    entries.set(field.number, { name: field.key, number: field.number, type, removed: false });
  }
  return [...entries.values()];
}
