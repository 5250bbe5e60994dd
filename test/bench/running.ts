// Contestants that run a patch on from where it stands.
import { BLOCK } from '../../engine/elements/signals/ramp.ts';
import { stepRate, type Patch } from '../../engine/patch/schema.ts';
import { skip } from '../../engine/runtime/simulate.ts';
import { Synthesiser } from '../../engine/runtime/synthesiser.ts';
import { Simulation } from '../../engine/runtime/simulation.ts';

/** The model alone, with every probe filled. */
export function stepping(patch: Patch, steps: number) {
  const simulation = new Simulation(patch);
  return () => {
    skip(simulation, steps);
    if (simulation.faultStep >= 0) throw new Error(`"${patch.name}" blew up.`);
  };
}

/** All the way to 48 kHz sound: the model, the resampler, the DC blocker and the limiter. */
export function sounding(patch: Patch, seconds: number, before?: (synthesiser: Synthesiser) => void) {
  const synthesiser = new Synthesiser(patch);
  return () => {
    before?.(synthesiser);
    for (let left = Math.round(seconds * stepRate(patch)); left > 0; left -= BLOCK)
      synthesiser.advance(Math.min(left, BLOCK));
    if (synthesiser.fault) throw new Error(synthesiser.fault);
  };
}

export const power = (signal: Float64Array) => signal.reduce((total, value) => total + value * value, 0);
