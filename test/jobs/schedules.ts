import { compile } from "../../src/index.js";

/** Changes of the clocks that every version of the zone database since 2023 agrees on. */
const changes = {
  UTC: ["2024-02-29T00:00Z"],
  "Europe/Berlin": ["2022-03-27T01:00Z", "2022-10-30T01:00Z"],
  "America/New_York": ["2022-03-13T07:00Z", "2022-11-06T06:00Z"],
  "America/St_Johns": ["2022-03-13T05:30Z", "2022-11-06T04:30Z"],
  // By half an hour, and by two.
  "Australia/Lord_Howe": ["2022-04-02T15:00Z", "2022-10-01T15:30Z"],
  "Antarctica/Troll": ["2022-03-27T01:00Z", "2022-10-30T01:00Z"],
  // At midnight.
  "America/Sao_Paulo": ["2017-10-15T03:00Z", "2018-02-18T02:00Z"],
  "America/Havana": ["2022-03-13T05:00Z", "2022-11-06T05:00Z"],
  "Pacific/Chatham": ["2022-04-02T14:00Z", "2022-09-24T14:00Z"],
  // By a whole day.
  "Pacific/Apia": ["2011-12-30T10:00Z"],
};

/** Seeded expressions that the compiler accepts, each with a start shortly before the clocks change. */
export function randomSchedules(count) {
  let seed = 20240229;
  const between = (low, high) => low + ((seed = (seed * 48271) % 2147483647) % (high - low + 1));
  const pick = (items) => items[between(0, items.length - 1)];
  const field = (min, max, starsInTen) => {
    if (between(0, 9) < starsInTen) return "*";
    const item = () => {
      const [low, step] = [between(min, max), between(1, max)];
      const range = `${low}-${between(low, max)}`;
      return pick([low, low, range, `${range}/${step}`, `*/${step}`]);
    };
    return Array.from({ length: between(1, 3) }, item).join(",");
  };
  const found = [];
  while (found.length < count) {
    const hour = pick([field(0, 23, 5), field(0, 3, 0), "23"]);
    const weekday = pick([field(0, 7, 5), "*", "*", pick(["?", "sat-SUN", "Mon-Fri"])]);
    const expr = [field(0, 59, 1), hour, field(1, 31, 7), field(1, 12, 8), weekday].join(" ");
    const zone = pick(Object.keys(changes));
    const { model } = compile([{ path: "a.idl", content: `cron A { expr="${expr}"; zone="${zone}" }` }]);
    const change = Date.parse(pick(changes[zone]));
    if (model) found.push({ expr, ...model.crons[0].schedule, change, from: change + between(-10_000_000, 3_000_000) });
  }
  return found;
}
