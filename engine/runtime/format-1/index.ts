// Turns a state that release 1.0.0 wrote into format 2.
import { z } from 'zod';
import type { Saved } from '../../kernels/declaration.ts';
import type { OutputState } from '../../kernels/generated/records.ts';
import { refuseState, savedArray } from '../../kernels/snapshot.ts';
import type { Patch } from '../../patch/schema.ts';
import type { Simulation } from '../simulation.ts';
import { readState } from '../stored.ts';
import { boreFrom } from './bore.ts';
import { bowedFrom } from './bowed.ts';
import {
  highPass,
  made,
  numbers,
  oldDoubles,
  oldRamp,
  rampFrom,
  type Migrated,
  type OldRamp,
} from './fields.ts';
import { loopFrom } from './loop.ts';
import { meshFrom, modulatorFrom, pluckedFrom } from './struck.ts';

/** By the resonator's type, which picked the instrument. Any other belonged to the 1983 loop. */
const MODELS: Record<string, (model: unknown, patch: Patch, fresh: Simulation) => Migrated> = {
  string: bowedFrom,
  bore: boreFrom,
  stringLoop: pluckedFrom,
  mesh: meshFrom,
  sweptAllpass: modulatorFrom,
};

const INPUT_BLOCK = 1024;

const old = z.object({
  simulation: z.looseObject({
    model: z.unknown(),
    player: z.looseObject({}),
    controls: z.looseObject({}),
    gain: oldRamp,
    begun: z.boolean(),
  }),
  resampler: z.object({ input: oldDoubles(), ...numbers('filled', 'phase') }),
  blocker: highPass,
  limiter: z.object(numbers('envelope', 'leastGain')),
  handover: oldDoubles(),
  ...numbers('steps', 'samples', 'handedOver'),
  lastChange: z.string(),
});

const product = (a: OldRamp, b: OldRamp): OldRamp => ({
  value: a.value * b.value,
  step: a.step * b.value + a.value * b.step,
  target: a.target * b.target,
});

/** `fresh` and `output` are new ones for the same patch, which give the sizes that the state must have. */
export function fromFormat1(state: unknown, fresh: Simulation, output: OutputState): Saved {
  const { simulation, resampler, blocker, limiter, handover, handedOver, ...counts } = readState(
    old,
    state,
    'state',
  );
  const { model, player, controls, gain, ...same } = simulation;
  const migrate = MODELS[fresh.patch.resonator.type] ?? loopFrom;
  // A model that had not begun held nothing yet.
  const { parts, level }: Migrated = same.begun
    ? migrate(model, fresh.patch, fresh)
    : { parts: fresh.capture().parts };

  const input = output.resampler.input.copy();
  if (input.length > 0 && resampler.input.length !== output.resampler.width + INPUT_BLOCK)
    refuseState('state.resampler.input is cut short');
  input.set(resampler.input.subarray(0, input.length));
  return {
    format: 2,
    ...counts,
    output: made('Output', {
      resampler: made('Resampler', { ...resampler, input: savedArray(input) }),
      handover: savedArray(handover),
      handedOver,
      blocker,
      limiter: made('Limiter', { ...limiter, release: output.limiter.release }),
    }),
    simulation: {
      ...same,
      version: 1,
      player: { ...player, version: 1 },
      controls: { ...controls, version: 1 },
      level: made('Level', { gain: rampFrom(level ? product(gain, level) : gain) }),
      parts,
    },
  };
}
