const timePattern = /^(\d{4})-(\d\d)-(\d\d)T(\d\d):(\d\d):(\d\d)(?:\.(\d{1,9})0*)?(?:Z|([+-])(\d\d):(\d\d))$/i;

/** Nanoseconds since 1970 of an RFC 3339 time. */
export function parseTime(text: string): bigint | undefined {
  const match = timePattern.exec(text);
  if (!match) return undefined;
  const number = (group: number): number => Number(match[group] ?? 0);
  const date = new Date(0);
  date.setUTCFullYear(number(1), number(2) - 1, number(3));
  if (date.getUTCMonth() !== number(2) - 1) return undefined;
  if (number(4) > 23 || number(5) > 59 || number(6) > 59 || number(9) > 23 || number(10) > 59) return undefined;
  const offset = (match[8] === "-" ? -1 : 1) * (number(9) * 60 + number(10));
  date.setUTCHours(number(4), number(5) - offset, number(6));
  return BigInt(date.getTime()) * 1_000_000n + BigInt((match[7] ?? "").padEnd(9, "0"));
}

const nanoseconds: Record<string, bigint> = {
  ns: 1n,
  us: 1000n,
  µs: 1000n,
  μs: 1000n,
  ms: 1_000_000n,
  s: 1_000_000_000n,
  m: 60_000_000_000n,
  h: 3_600_000_000_000n,
};

/** Nanoseconds of a duration in Go's spelling, if they are whole and fit int64. */
export function parseDuration(text: string): bigint | undefined {
  let rest = text.replace(/^[+-]/, "");
  if (rest === "0") return 0n;
  let total = 0n;
  do {
    const [part, whole = "", fraction = "", unit = ""] = /^(\d*)(?:\.(\d*))?([nuµμm]s|[smh])/.exec(rest) ?? [];
    if (!part || !(whole + fraction)) return undefined;
    const scaled = BigInt(whole + fraction) * nanoseconds[unit]!;
    const scale = 10n ** BigInt(fraction.length);
    if (scaled % scale) return undefined;
    total += scaled / scale;
    rest = rest.slice(part.length);
  } while (rest);
  if (text.startsWith("-")) total = -total;
  return BigInt.asIntN(64, total) === total ? total : undefined;
}

/** In the largest unit in which it is whole. */
export function formatDuration(total: bigint): string {
  const unit = total ? ["h", "m", "s", "ms", "us", "ns"].find((each) => total % nanoseconds[each]! === 0n)! : "s";
  return `${total / nanoseconds[unit]!}${unit}`;
}
