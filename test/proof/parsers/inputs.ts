import fc from "fast-check";

/** A text of a few of these pieces, and now and then any character. */
export function textOf(pieces: string[], maxLength = 6) {
  const any = fc.string({ unit: "binary", minLength: 1, maxLength: 1 });
  const unit = fc.oneof({ arbitrary: fc.constantFrom(...pieces), weight: 9 }, any);
  return fc.array(unit, { maxLength, size: "max" }).map((units) => units.join(""));
}

/** Cuts, overwrites and insertions, for `damage`. A number is a byte. */
export function damages(pieces: string[]) {
  const inserted = fc.oneof({ arbitrary: fc.constantFrom("", ...pieces), weight: 5 }, fc.nat(255));
  return fc.array(fc.tuple(fc.noBias(fc.nat(9999)), fc.nat(2), inserted), { maxLength: 3 });
}

export function damage(input: string | Uint8Array, edits: [number, number, string | number][]): Buffer {
  return edits.reduce((bytes, [place, removed, inserted]) => {
    const at = place % (bytes.length + 1);
    const middle = typeof inserted === "number" ? Buffer.of(inserted) : Buffer.from(inserted);
    return Buffer.concat([bytes.subarray(0, at), middle, bytes.subarray(at + removed)]);
  }, Buffer.from(input));
}

/** Gives "refused" for an error that blames the caller. Any other error is a fault of the parser. */
export function orRefused<T>(parse: () => T): T | "refused" {
  try {
    return parse();
  } catch (error) {
    if (error.code === "invalid_argument") return "refused";
    throw error;
  }
}
