import type { FitOptions, RunStep } from '../../engine/recordings/fit.ts';
import type { Pool } from './pool.ts';

type Runner = Pick<Pool, 'run' | 'threads'>;
/** A thread on the core that is kept for the sound, while that is not needed. */
export type Spare = () => Runner | undefined;

/** Has a fit to a recording do its work on the pool, in parts small enough to keep every thread busy. */
export function fitSteps(
  pool: Runner,
  signal?: AbortSignal,
  spare?: Spare,
): Pick<FitOptions, 'run' | 'threads'> {
  const threads = pool.threads + (spare ? 1 : 0);
  let dealt = 0;
  const next = (): Runner => (++dealt % threads === 0 ? spare?.() : undefined) ?? pool;
  return {
    run: ((name, input) => next().run(name, input as never, { signal })) as RunStep,
    threads: 2 * threads,
  };
}
