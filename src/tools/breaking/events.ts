import { code } from "../../diagnostics/catalogue/entry.js";
import { Reporter, type Diagnostic } from "../../diagnostics/reporter.js";
import { payloadTypeOf, type Event } from "../../model/events.js";
import type { Model } from "../../model/service.js";
import type { Findings } from "./findings.js";
import { mapBoth, renamed, type Finding, type Flow } from "./flow.js";
import { Readings } from "./reading.js";
import { compareTypes } from "./types.js";

/** Events are stored, and either side may be deployed first. Subscribers of both ages run the rules. */
const flows: Flow[] = [
  { writerIs: "new", writer: "a new publisher", reader: "an old subscriber", isStrict: true, isGenerated: true },
  { writerIs: "old", writer: "an old publisher", reader: "a new subscriber", isStrict: true, isGenerated: true },
];

/** In place of the usual hints, which speak of requests and clients. */
const hints: Partial<Record<Finding["code"], string>> = {
  "breaking-presence": "stored events and old subscribers outlive a release; keep the field as it was, and add another",
  "breaking-rule": "keep the old rule, or add an event with a new `type`",
  "breaking-member": "keep the members as they were; a new one may be sent only once every subscriber knows it",
  "dropped-field": "make sure that no subscriber counts on it",
};

/** Adds what the payloads' changes break to `findings`, and gives the events that are gone. */
export function compareEvents(oldModel: Model, newModel: Model, findings: Findings): Diagnostic[] {
  const gone: Diagnostic[] = [];
  const pairs = oldModel.events.flatMap((old) => {
    const now = newModel.events.find(({ type }) => type === old.type);
    if (!now) gone.push(...reportGone(old, newModel));
    else if (now.name !== old.name) findings.add(renamed("event", { old, now }));
    return now ? [{ old, now }] : [];
  });

  const names = new Set(newModel.declarations.map(({ name }) => name));
  const setting = { survives: (name: string) => names.has(name), jsonInText: { writer: false, reader: false } };
  const lostFields = new Set<Finding["old"]>();
  const add: Findings["add"] = (finding, uses) => {
    // Both flows notice a field that is gone, and the error says more than the warning.
    if (finding.code === "breaking-presence" && finding.isGone) lostFields.add(finding.old);
    if (finding.code === "dropped-field" && lostFields.has(finding.old)) return;
    findings.add({ ...finding, hint: finding.hint ?? hints[finding.code] }, uses);
  };
  for (const flow of flows) {
    const readings = new Readings(flow, setting);
    for (const { old, now } of pairs) {
      const events = flow.writerIs === "old" ? { writer: old, reader: now } : { writer: now, reader: old };
      compareTypes(readings.start({ part: "payload", name: now.name }), mapBoth(events, payloadTypeOf), events, "json");
    }
    readings.finish({ add });
  }
  return gone;
}

function reportGone(old: Event, { events }: Model): Diagnostic[] {
  const reporter = new Reporter();
  const now = events.find(({ name }) => name === old.name);
  if (now) {
    const change = `${code(now.name)} had the type ${code(old.type)} and now has ${code(now.type)}`;
    const effect = "old and new programs no longer meet, and stored events are not handled";
    reporter.report("breaking-event", now.typeSpan, change, effect, `keep type="${old.type}"`, old.typeSpan);
  } else {
    const effect = "old subscribers wait for it in vain, and stored events are not handled";
    const hint = `mark it \`deprecated\` until nothing uses it; if it was renamed, keep type="${old.type}"`;
    reporter.report("breaking-event", old.span, `the event ${code(old.name)} is gone`, effect, hint);
  }
  return reporter.diagnostics;
}
