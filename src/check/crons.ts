import { exportedName } from "../common/casing.js";
import type { Span } from "../common/source-file.js";
import type { CronJob } from "../model/cron.js";
import type * as ast from "../syntax/ast.js";
import { namedBy, readAnnotations, reportInvalid, type Annotations } from "./annotations.js";
import type { Context } from "./context.js";
import { readSchedule } from "./cron-expressions.js";
import { timeoutOf } from "./rpc-settings.js";
import { readZone } from "./time-zones.js";

/** What NATS takes as a key, without a leading `_`, which is left for the lock's own use. */
const keyPattern = /^(?=.{1,128}$)[A-Za-z0-9][\w-]*(\.[\w-]+)*$/;

export function checkCrons(context: Context, definitions: ast.Cron[]): CronJob[] {
  const { reporter } = context;
  const methods = new Map<string, ast.Name>();
  const keys = new Map<string, Span>();
  return definitions.flatMap((definition) => {
    const { name } = definition;
    const annotations = readAnnotations(context, definition.annotations, "cron");
    const job = checkCron(context, definition, annotations);

    const first = methods.get(exportedName(name.text));
    const keySpan = annotations.get("name")?.span ?? name.span;
    if (first) reporter.report("duplicate-name", name.span, "job", exportedName(name.text), first.span);
    else if (job && keys.has(job.key))
      reporter.report("duplicate-name", keySpan, "job name", job.key, keys.get(job.key)!);
    else if (job) keys.set(job.key, keySpan);
    methods.set(exportedName(name.text), first ?? name);
    return job ?? [];
  });
}

function checkCron(context: Context, definition: ast.Cron, annotations: Annotations): CronJob | undefined {
  const { reporter } = context;
  const { name } = definition;
  const [expr, zone, timeout, key] = (["expr", "zone", "timeout", "name"] as const).map((each) =>
    annotations.get(each),
  );
  if (key && !keyPattern.test(key.text)) {
    const cause = "takes up to 128 letters, digits, `_`, `-` and inner dots, with a letter or a digit first";
    reportInvalid(context, key, cause, `it is the key of the job's lock, by default "${defaultKeyOf(name.text)}"`);
  }
  const zoneName = (zone && readZone(zone, reporter)) ?? "UTC";
  const milliseconds = timeout && timeoutOf(context, timeout);
  if (!expr && !annotations.damaged && !definition.damaged) reporter.report("missing-schedule", name.span, name.text);
  const schedule = expr && readSchedule(expr, zoneName, reporter);
  if (!schedule) return undefined;
  if (zone && schedule.kind === "interval") {
    const cause = "`@every` counts from 1970 in UTC";
    reporter.report(
      "ignored-annotation",
      zone.nameSpan,
      "zone",
      cause,
      'for local times write fields, as in "0 */6 * * *"',
    );
  }
  return {
    ...namedBy(name, definition, annotations),
    key: key?.text ?? defaultKeyOf(name.text),
    expression: expr.text.trim().replace(/\s+/g, " "),
    schedule,
    timeout: milliseconds,
  };
}

/** `SendHTMLDigest` is `send_html_digest`. */
function defaultKeyOf(name: string): string {
  return exportedName(name)
    .replace(/(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, "_")
    .toLowerCase();
}
