// The client's parser of text/event-stream, with its input cut anywhere, against a plain one.
import { deepStrictEqual, ok } from "node:assert";
import fc from "fast-check";
import { EventParser } from "../../../src/targets/ts/runtime/client-event-parser.js";
import { damage, damages, textOf } from "./inputs.js";

/**
 * Follows "Interpreting an event stream" in the HTML standard. What docs/wire.md adds is a named event without data,
 * and whether the stream may end where it does. `enough` is a limit that no event's data and no other line exceeds.
 */
function readPlainly(bytes: Uint8Array) {
  const lines = new TextDecoder().decode(bytes).split(/\r\n|\r|\n/);
  const stream = { events: [], lastId: undefined, mayEnd: true };
  let [name, data, id, enough] = ["", "", undefined, 0];
  for (const [index, line] of lines.entries()) {
    const [, field, value] = /^([^:]*):? ?(.*)$/s.exec(line);
    enough = Math.max(enough, Buffer.byteLength(field === "data" ? data + value : line));
    if (index === lines.length - 1) {
      stream.mayEnd = !name && !data && !field && !(index > 0 && lines[0] === ": start");
    } else if (!line) {
      // A client has no use for an event with neither.
      if (name || data.slice(0, -1)) stream.events.push({ name, data: data.slice(0, -1) });
      [stream.lastId, name, data] = [id, "", ""];
    } else if (field === "event") name = value;
    else if (field === "data") data += `${value}\n`;
    else if (field === "id" && !value.includes("\0")) id = value;
  }
  return { stream, enough };
}

const line = fc
  .tuple(
    fc.constantFrom(
      "",
      "",
      "",
      "data",
      "data:",
      "data: ",
      "data: ",
      "event:",
      "event",
      "id: ",
      "id",
      "retry:",
      ":",
      "Data:",
    ),
    fc.oneof(fc.constant(""), textOf([..." :a1é雪😀\0\u2028\ufeff", "end", "data: ", "0123456789"])),
    fc.constantFrom("\n", "\n", "\r", "\r\n", "\n\n"),
  )
  .map((pieces) => pieces.join(""));

export const property = fc.property(
  fc.constantFrom("", "", "\ufeff", ": start\n\n", "\ufeff: start\r"),
  fc.array(line),
  damages([..."\r\n: "]),
  fc.array(fc.nat(40), { minLength: 1 }),
  fc.nat(20),
  (start, lines, edits, sizes, shortfall) => {
    const bytes = damage(start + lines.join(""), edits);
    const { stream, enough } = readPlainly(bytes);
    for (const limit of [enough, Math.max(0, enough - shortfall)]) {
      for (const cuts of [[...sizes, 1], [1], [bytes.length]]) {
        const parser = new EventParser(limit);
        const events = [];
        for (let at = 0, turn = 0; at < bytes.length && !parser.isOverLimit; turn++)
          events.push(...parser.feed(bytes.subarray(at, (at += cuts[turn % cuts.length]))));
        ok(events.every(({ data }) => Buffer.byteLength(data) <= limit));
        if (parser.isOverLimit && limit < enough) deepStrictEqual(events, stream.events.slice(0, events.length));
        else {
          ok(!parser.isOverLimit, `the limit of ${limit} is enough`);
          deepStrictEqual({ events, lastId: parser.lastId, mayEnd: parser.end() }, stream);
        }
      }
    }
  },
);
