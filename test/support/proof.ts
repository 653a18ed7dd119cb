/** `npm run test:long` sets it. Without it the tests in test/proof/ are quick, and always the same. */
export const isLong = process.env.PROOF === "long";

/** A long run takes a new seed unless `SEED` names one, and prints it so that a failure can be repeated. */
export const seed = Number(process.env.SEED ?? (isLong ? Date.now() % 2 ** 31 : 1));
if (isLong) process.stderr.write(`SEED=${seed}\n`);
