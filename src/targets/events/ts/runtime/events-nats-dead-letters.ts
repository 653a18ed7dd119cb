import type { JsMsg, MsgRequest, NextMsgRequest, StoredMsg } from "@nats-io/jetstream";
import { headers, type MsgHdrs } from "@nats-io/nats-core";
import { checkBrokerName, type DeadLetter } from "./events-broker.js";
import { deadSuffix, maxPayloadOf, storeMessage, type NatsLink } from "./events-nats-streams.js";

export function buryMessage(link: NatsLink, group: string, type: string, message: JsMsg, cause: string): Promise<void> {
  const subject = `${link.prefix}${deadSuffix}.${group}.${type}`;
  const oneLine = cause.slice(0, 4000).replace(/\p{Cc}+/gu, " ");
  const ownHeaders = (): MsgHdrs => {
    const own = headers();
    own.set("Nats-Msg-Id", `${group} ${message.seq} ${message.timestampNanos}`);
    own.set("Dead-Cause", [...oneLine].slice(0, 500).join(""));
    own.set("Dead-Attempts", String(message.info.deliveryCount));
    own.set("Dead-Sequence", String(message.seq));
    return own;
  };
  try {
    const all = ownHeaders();
    for (const [name, values] of message.headers ?? [])
      // The server would obey its own headers a second time.
      for (const value of /^(Nats|Dead)-/.test(name) ? [] : values) all.append(name, value);
    const lines = [...all].flatMap(([name, values]) => values.map((value) => `${name}: ${value}\r\n`));
    const size = new TextEncoder().encode(`NATS/1.0\r\n${lines.join("")}\r\n`).length + message.data.length;
    if (size <= maxPayloadOf(link)) return storeMessage(link, subject, all, message.data);
  } catch {
    // The client refuses to write one of the message's headers.
  }
  // Another program's message cannot be copied. It stays in its stream, where readers look it up.
  const own = ownHeaders();
  own.set("Dead-Omitted", "true");
  return storeMessage(link, subject, own, new Uint8Array());
}

export async function* readDeadLetters(link: NatsLink, group: string): AsyncIterable<DeadLetter> {
  checkBrokerName("group", group);
  const { streams } = link.manager;
  const stream = link.prefix + deadSuffix;
  const prefix = `${stream}.${group}.`;
  // The list has an end even if the reader publishes each letter again, and it fails again.
  const last = (await streams.info(stream)).state.last_seq;
  for (let next = 1; ;) {
    // The server takes this request, which the client's types allow only for direct reads.
    const request: NextMsgRequest = { seq: next, next_by_subj: `${prefix}>` };
    const stored = await streams.getMessage(stream, request as MsgRequest);
    if (!stored || stored.seq > last) return;
    yield {
      type: stored.subject.slice(prefix.length),
      event: await eventOf(link, stored),
      cause: stored.header.get("Dead-Cause"),
      attempts: Number(stored.header.get("Dead-Attempts")),
      time: stored.time,
      remove: async () => void (await streams.deleteMessage(stream, stored.seq, false)),
    };
    next = stored.seq + 1;
  }
}

/** Is empty if the letter omits the event, and the stream's limits have removed that. */
async function eventOf({ manager, prefix }: NatsLink, { header, data }: StoredMsg): Promise<Uint8Array> {
  if (!header.has("Dead-Omitted")) return data;
  return (await manager.streams.getMessage(prefix, { seq: Number(header.get("Dead-Sequence")) }))?.data ?? data;
}
