/** Does a fixed piece of work. One that runs in another process returns the seconds that it measured there. */
export type Contestant = () => number | void;

/** The clock also counts other programs' turns, and processor time our other threads, so the lesser is the truer. */
function secondsOf(run: Contestant): number {
  const [usage, began] = [process.cpuUsage(), performance.now()];
  const own = run();
  const elapsed = (performance.now() - began) / 1e3;
  const { user, system } = process.cpuUsage(usage);
  // Some systems count processor time in coarse ticks, which would make a short turn look free.
  return own || (process.platform === 'linux' ? Math.min(elapsed, (user + system) / 1e6) : elapsed);
}

/**
 * The best time of each contestant, in seconds. They take turns, so that a busy or throttled machine slows
 * them alike, and the best of many short turns is the one that nothing interrupted.
 */
export function race<Name extends string>(contestants: Record<Name, Contestant>, rounds = 30) {
  const entries = Object.entries(contestants) as [Name, Contestant][];
  const best = Object.fromEntries(entries.map(([name]) => [name, Infinity])) as Record<Name, number>;
  for (let round = 0; round < rounds; round++) {
    for (const [name, run] of entries) {
      // The first turn also pays for the caches that the others emptied, and the pages that starting a program locked.
      best[name] = Math.min(best[name], secondsOf(run), secondsOf(run));
    }
  }
  return best;
}

export const nanoseconds = (seconds: number, count: number) => `${((1e9 * seconds) / count).toFixed(1)} ns`;
