// The plucked string, the mesh and the swept allpass, whose fields have mostly kept their names.
import { z } from 'zod';
import { FILTER_FORMS } from '../../elements/allpass/allpass.ts';
import type { PlateState } from '../../kernels/generated/records.ts';
import { savedArray } from '../../kernels/snapshot.ts';
import type { Patch } from '../../patch/schema.ts';
import type { Simulation } from '../simulation.ts';
import { readState } from '../stored.ts';
import {
  allpass,
  anyNumber,
  delay,
  flags,
  highPass,
  made,
  numbers,
  oldDoubles,
  oldFloats,
  ramp,
  type Migrated,
} from './fields.ts';

const [READER_FADE_STEPS, PICKUP_FADE_STEPS] = [64, 256];

const reader = z.object({ fraction: allpass, whole: anyNumber }).transform((old) => made('Reader', old));

const voice = z
  .object({
    line: delay,
    reader,
    oldReader: reader,
    spring: allpass,
    detuners: z.array(allpass).transform(savedArray),
    level: ramp,
    excitation: oldDoubles().transform(savedArray),
    ...flags('sounding', 'damped'),
    ...numbers('fed', 'key', 'stretch', 'delay', 'fade', 'detunerCount', 'squareShare'),
    ...numbers('gain', 'zero', 'pole', 'lastInput', 'smoothed', 'energy', 'unmeasured'),
  })
  .refine(({ fed, excitation }) => fed <= excitation.length)
  .transform((old) => made('Voice', { ...old, fadeSteps: READER_FADE_STEPS }));

const plucked = z.object({
  voices: z.array(voice).transform(savedArray),
  radiation: highPass,
  ...numbers('bend', 'energy'),
});

export function pluckedFrom(model: unknown): Migrated {
  const { energy, ...same } = readState(plucked, model, 'model');
  return { parts: { strings: made('Plucked', { ...same, stored: energy }) } };
}

export function meshFrom(model: unknown, _: Patch, fresh: Simulation): Migrated {
  const { waves, held } = (fresh.model.records.plate as PlateState).mesh;
  const schema = z.object({
    mesh: z.object({
      waves: oldFloats(waves.length),
      // Groups of four links: two sets of offsets, then their states, then their previous inputs.
      rim: oldFloats(4 * held.length),
      settings: oldFloats(6),
      ...numbers('gain', 'parity'),
    }),
    radiation: highPass,
    ...numbers('pickup', 'oldPickup', 'pickupFade', 'struck', 'contact', 'elapsed', 'force', 'energy'),
    ...flags('awake', 'damped'),
  });
  const { mesh: old, energy, pickupFade, ...same } = readState(schema, model, 'model');
  const rim = (field: number): unknown =>
    savedArray(
      Float32Array.from({ length: held.length }, (_, i) => old.rim[16 * (i >> 2) + 4 * field + (i & 3)]),
    );
  const [a1, , a2, , smoothing] = old.settings;
  const { gain, parity } = old;
  const mesh = made('Mesh', {
    waves: savedArray(old.waves),
    held: rim(2),
    inputs: rim(3),
    parity,
    gain,
    a1,
    a2,
    smoothing,
  });
  const plate = made('Plate', {
    ...same,
    mesh,
    stored: energy,
    pickupFade: pickupFade / PICKUP_FADE_STEPS,
    mobility: 1,
  });
  return { parts: { plate } };
}

const modulator = z.object({
  filter: allpass,
  level: ramp,
  depth: ramp,
  form: z.enum(FILTER_FORMS),
  square: z.boolean(),
  ...numbers('inputPhase', 'inputStep', 'sweepPhase', 'sweepStep'),
});

export function modulatorFrom(model: unknown): Migrated {
  const { filter, form, ...same } = readState(modulator, model, 'model');
  const tuned = { ...filter, form: FILTER_FORMS.indexOf(form) };
  return { parts: { modulator: made('Modulator', { ...same, filter: tuned, oversampling: 1 }) } };
}
