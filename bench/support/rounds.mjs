/**
 * Runs the contenders in turn, many times over, and keeps the lowest of each figure. What else the machine does can
 * only slow a round, and taking turns spreads that over all of them.
 */
export async function bestOf(rounds, contenders) {
  const best = {};
  for (let round = 0; round < rounds; round++) {
    for (const [name, take] of Object.entries(contenders)) {
      for (const [figure, value] of Object.entries((await take(round)) ?? {})) {
        (best[name] ??= {})[figure] = Math.min(best[name][figure] ?? Infinity, value);
      }
    }
  }
  return best;
}
