const timePattern =
  /^(\d{4})-(\d\d)-(\d\d)T([01]\d|2[0-3]):([0-5]\d):([0-5]\d)(?:\.(\d{1,9})0*)?(?:Z|([+-])([01]\d|2[0-3]):([0-5]\d))$/i;

/** Nanoseconds since 1970 of an RFC 3339 time. */
export function parseTime(text: string): bigint | undefined {
  const match = timePattern.exec(text);
  if (!match) return undefined;
  const number = (group: number): number => Number(match[group] ?? 0);
  const date = new Date(0);
  date.setUTCFullYear(number(1), number(2) - 1, number(3));
  if (date.getUTCMonth() !== number(2) - 1) return undefined;
  const offset = (match[8] === "-" ? -1 : 1) * (number(9) * 60 + number(10));
  date.setUTCHours(number(4), number(5) - offset, number(6));
  return BigInt(date.getTime()) * 1_000_000n + BigInt((match[7] ?? "").padEnd(9, "0"));
}

/** A valid time as Go spells it. */
export function respellTime(text: string): string {
  return text
    .toUpperCase()
    .replace(/\.\d+/, (fraction) => fraction.slice(0, 10).replace(/\.?0*$/, ""))
    .replace(/[+-]00:00$/, "Z");
}

const nanoseconds: Record<string, bigint> = {
  ns: 1n,
  us: 1000n,
  "\u00b5s": 1000n,
  "\u03bcs": 1000n,
  ms: 1_000_000n,
  s: 1_000_000_000n,
  m: 60_000_000_000n,
  h: 3_600_000_000_000n,
};

/** Nanoseconds of a duration in Go's spelling, if they are whole and fit int64. */
export function parseDuration(text: string): bigint | undefined {
  if (/^[+-]?0$/.test(text)) return 0n;
  // Digits beyond these bounds cannot give such a value, and would be slow to convert.
  const part = /(?=\.?\d)0*([1-9]\d{0,19})?(?:\.(\d{0,20})0*)?([nu\u00b5\u03bcm]s|[smh])/y;
  let total = 0n;
  part.lastIndex = /^[+-]/.test(text) ? 1 : 0;
  do {
    const [, whole = "", fraction = "", unit] = part.exec(text) ?? [];
    if (!unit) return undefined;
    const scaled = BigInt(whole + fraction) * nanoseconds[unit]!;
    const scale = 10n ** BigInt(fraction.length);
    if (scaled % scale) return undefined;
    total += scaled / scale;
  } while (part.lastIndex < text.length);
  if (text.startsWith("-")) total = -total;
  return BigInt.asIntN(64, total) === total ? total : undefined;
}

/** A duration as Go spells it, without the zero units at the end. */
export function formatDuration(total: bigint): string {
  if (total <= 0n) return total ? `-${formatDuration(-total)}` : "0s";
  const decimal = (value: bigint, unit: string): string => {
    const size = nanoseconds[unit]!;
    return `${value / size}${`.${String(size + (value % size)).slice(1)}`.replace(/\.?0*$/, "")}${unit}`;
  };
  if (total < 1_000_000_000n) return decimal(total, total < 1000n ? "ns" : total < 1_000_000n ? "us" : "ms");
  const [hours, minutes, rest] = [
    total / nanoseconds["h"]!,
    (total / nanoseconds["m"]!) % 60n,
    total % nanoseconds["m"]!,
  ];
  return `${hours ? `${hours}h` : ""}${minutes || (hours && rest) ? `${minutes}m` : ""}${rest ? decimal(rest, "s") : ""}`;
}
