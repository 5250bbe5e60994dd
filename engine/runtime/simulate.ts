import { BLOCK } from '../elements/signals/ramp.ts';
import { ComputationError } from '../errors.ts';
import type { Patch } from '../patch/schema.ts';
import { Simulation } from './simulation.ts';

/** Each probe's values, by name. */
export type Signals = Record<string, Float64Array>;

/** Runs a simulation on and keeps every probe, or only those named. */
export function record(simulation: Simulation, steps: number, names?: readonly string[]): Signals {
  const wanted = simulation.probes.flatMap(({ name }, index) =>
    !names || names.includes(name) ? [{ name, index, values: new Float64Array(steps) }] : [],
  );
  for (let done = 0; done < steps; done += BLOCK) {
    const count = Math.min(BLOCK, steps - done);
    simulation.run(count);
    for (const { index, values } of wanted) values.set(simulation.signals[index].subarray(0, count), done);
  }
  return Object.fromEntries(wanted.map(({ name, values }) => [name, values]));
}

export function skip(simulation: Simulation, steps: number): void {
  for (let done = 0; done < steps; done += BLOCK) simulation.run(Math.min(BLOCK, steps - done));
}

/** The probes of a patch for `steps` steps from rest, after leaving out the first `settle`. */
export function simulate(patch: Patch, steps: number, settle = 0): Signals {
  const simulation = new Simulation(patch);
  try {
    skip(simulation, settle);
    const signals = record(simulation, steps);
    if (simulation.faultStep >= 0)
      throw new ComputationError(`"${patch.name}" blew up at step ${simulation.faultStep}.`);
    return signals;
  } finally {
    simulation.dispose();
  }
}
