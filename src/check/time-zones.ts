import type { Reporter } from "../diagnostics/reporter.js";
import { suggest, type Suggestion } from "../diagnostics/suggest.js";
import type { Setting } from "./annotations.js";
import { spanOf } from "./cron-fields.js";
import { zoneNames } from "./time-zone-names.js";

/** The verdict comes from a fixed list, so that it is the same on every machine. */
export function readZone(zone: Setting, reporter: Reporter): string | undefined {
  if (zone.text === "Etc/UTC") return "UTC";
  if (zoneNames.includes(zone.text)) return zone.text;
  return reporter.report("unknown-zone", zone.text ? spanOf(zone) : zone.span, zone.text, nearZone(zone.text));
}

function nearZone(text: string): Suggestion | undefined {
  const cityOf = (name: string): string => name.replace(/.*\//, "").replaceAll(" ", "_").toLowerCase();
  if (/^(Etc\/)?(utc|gmt|z|zulu)$/i.test(text)) return { name: "UTC" };
  if (/[+-]\d/.test(text)) return undefined;
  const name = zoneNames.find((each) => cityOf(each) === cityOf(text)) ?? currentNameOf(text);
  return name ? { name } : text.includes("/") ? suggest(text, zoneNames) : undefined;
}

/** An abbreviation is not looked up: `IST` is one of three zones. */
function currentNameOf(former: string): string | undefined {
  const identity = former.includes("/") ? identityOf(former) : undefined;
  if (!identity || zoneNames.includes(identity)) return identity;
  return zoneNames.find((name) => identityOf(name) === identity);
}

function identityOf(timeZone: string): string | undefined {
  try {
    return new Intl.DateTimeFormat("en", { timeZone }).resolvedOptions().timeZone;
  } catch {
    return undefined;
  }
}
