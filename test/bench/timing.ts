/** Does a fixed piece of work. One that runs in another process returns the seconds that it measured there. */
export type Contestant = () => number | void;

/**
 * The best time of each contestant, in seconds. They take turns, so that a busy or throttled machine slows
 * them alike, and the best of many short turns is the one that nothing interrupted.
 */
export function race<Name extends string>(contestants: Record<Name, Contestant>, rounds = 30) {
  const entries = Object.entries(contestants) as [Name, Contestant][];
  const best = Object.fromEntries(entries.map(([name]) => [name, Infinity])) as Record<Name, number>;
  for (let round = 0; round < rounds; round++) {
    for (const [name, run] of entries) {
      const began = performance.now();
      const seconds = run() || (performance.now() - began) / 1000;
      best[name] = Math.min(best[name], seconds);
    }
  }
  return best;
}

export const nanoseconds = (seconds: number, count: number) => `${((1e9 * seconds) / count).toFixed(1)} ns`;
