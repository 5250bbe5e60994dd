import type { FitOptions, RunStep } from '../../engine/recordings/fit.ts';
import type { Pool } from './pool.ts';

/** Has a fit to a recording do its work on the pool, in parts small enough to keep every thread busy. */
export const fitSteps = (pool: Pool, signal?: AbortSignal): Pick<FitOptions, 'run' | 'threads'> => ({
  run: ((name, input) => pool.run(name, input as never, { signal })) as RunStep,
  threads: 2 * pool.threads,
});
