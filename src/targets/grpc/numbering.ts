import { isFieldNumber, type Lock, type LockedField } from "./lock.js";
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

/**
 * Gives each field its number, and returns the lock that then holds. What the file does not have stays in it
 * untouched. A message that is new to the lock takes over the numbers of the one in whose place it stands.
 */
export function assignNumbers(file: ProtoFile, before: Lock): Lock {
  const lock: Lock = { messages: new Map(before.messages), methods: new Map(before.methods) };
  /** The name under which the lock has each message. It grows while it is walked. */
  const origins = new Map<ProtoMessage, string>();
  const reach = (message: ProtoMessage | undefined, predecessor: string | undefined): void => {
    if (message && !origins.has(message))
      origins.set(message, predecessor && !before.messages.has(message.name) ? predecessor : message.name);
  };
  for (const { name, request, response } of file.methods) {
    reach(request, before.methods.get(name)?.request);
    reach(response, before.methods.get(name)?.response);
    lock.methods.set(name, { request: request?.name, response: response?.name });
  }
  for (const error of file.errors) reach(error, undefined);

  for (const [message, origin] of origins) {
    const earlier = before.messages.get(origin) ?? [];
    const live = new Map(earlier.filter(({ removed }) => !removed).map((entry) => [entry.name, entry]));
    const entries = new Map<number, LockedField>(earlier.map((entry) => [entry.number, { ...entry, removed: true }]));
    let last = earlier.reduce((highest, { number }) => Math.max(highest, number), 0);
    for (const field of message.fields) {
      const [type, held, entry] = [lockedTypeOf(field), heldBy(field.type), live.get(field.key)];
      reach(held, entry && messageName.exec(entry.type)?.[0]);
      if (entry && [type, held && type.replace(messageName, origins.get(held)!)].includes(entry.type))
        field.number = entry.number;
      else {
        do last = (last % (2 ** 29 - 1)) + 1;
        while (!isFieldNumber(last) || entries.has(last));
        field.number = last;
      }
      entries.set(field.number, { name: field.key, number: field.number, type, removed: false });
    }
    message.reserved = [...entries.values()].filter(({ removed }) => removed);
    if (entries.size) lock.messages.set(message.name, [...entries.values()]);
  }
  return lock;
}
