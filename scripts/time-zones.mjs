// Writes the names that `zone` takes, from the IANA database: node scripts/time-zones.mjs /usr/share/zoneinfo
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const read = (name) => readFileSync(join(process.argv[2] ?? "/usr/share/zoneinfo", name), "utf8");
const [, version] = /^# version (\w+)/.exec(read("tzdata.zi"));
const names = Array.from(read("zone.tab").matchAll(/^[A-Z]{2}\t\S+\t(\S+)/gm), ([, name]) => name).sort();
const lines = ["UTC", ...names].join(" ").match(/\S.{0,118}(?= |$)/g);
writeFileSync(
  new URL("../src/check/time-zone-names.ts", import.meta.url),
  `// Written by scripts/time-zones.mjs from zone.tab of the IANA database ${version}, which is in the public domain.
export const zoneNames = \`
${lines.join("\n")}
\`
  .trim()
  .split(/\\s/);
`,
);
