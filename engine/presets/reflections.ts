import type { z } from 'zod';
import { CURVES } from '../parts/curve/schema.ts';
import { FRICTIONS } from '../parts/friction/schema.ts';
import { jetSchema } from '../parts/jet/schema.ts';
import { REFLECTIONS } from '../parts/reflection/schema.ts';
import { VALVES } from '../parts/valve/schema.ts';
import type { PatchSource } from '../patch/schema.ts';
import type { Preset } from './preset.ts';

type LoopSource = PatchSource<
  z.input<(typeof VALVES | typeof CURVES | typeof FRICTIONS)[number] | typeof jetSchema>,
  z.input<(typeof REFLECTIONS)[number]>
>;

const preset = (name: string, summary: string, patch: LoopSource, playable = false): Preset => ({
  name,
  summary,
  patch,
  playable,
});

const PLAYABLE = [
  preset(
    'clarinet',
    'A reed with mass and damping on a cylindrical tube',
    {
      rate: 96000,
      exciter: {
        type: 'reed',
        gamma: 0.52,
        zeta: 0.35,
        mass: 0.005,
        damping: 0.07,
        reference: 220,
        loosening: 1.5,
      },
      resonator: { type: 'gaussian', roundTrip: 215.6, width: 0.12, area: -0.96, radiation: 1200 },
      player: {
        attack: 0.012,
        release: 0.06,
        glide: 0,
        noise: 0.03,
        dynamicRange: 1.15,
        accent: 0.025,
        tuning: true,
        lowestNote: 50,
        highestNote: 86,
      },
      output: { gain: 4 },
    },
    true,
  ),
  preset(
    'flute',
    'A delayed air jet on an open pipe',
    {
      rate: 96000,
      exciter: { type: 'jet', delay: 0.45, h: 0.33, k: -0.5, l: 0.18, loosening: 0.67, z: 0.02, initial: 0 },
      // With less loss or a keener jet, the mode at 0 Hz joins in and the note flutters.
      resonator: {
        type: 'gaussian',
        roundTrip: 220.8,
        width: 0.083,
        area: 0.8,
        radiation: 1170,
        balance: 0.8,
      },
      player: {
        attack: 0.006,
        release: 0.06,
        glide: 0.012,
        noise: 0.05,
        tuning: true,
        fullRange: true,
        span: 26,
        accent: 0.12,
        lowestNote: 60,
        highestNote: 96,
      },
      output: { gain: -24, bassCut: 1000, trebleCut: 2200 },
    },
    true,
  ),
];

type Extra = Partial<LoopSource>;
const gaussian = (width: number, roundTrip = 128, area = -1): LoopSource['resonator'] => ({
  type: 'gaussian',
  roundTrip,
  width,
  area,
});
const level = (gain: number): Extra => ({ output: { gain } });

const PARABOLA = { type: 'parabola', p: 3, qc: -2, k: 0.2 } as const;
/** F = 2/(3 − q), which is too shallow for hysteresis. */
const GENTLE_BOW = { type: 'friction', p: 1, force: 1, knee: 2 } as const;
const JET = { type: 'jet', delay: 0.5, h: 0, k: -0.5, l: 0.2, z: 0.0233 } as const;

const MCINTYRE = [
  preset('mcintyre-fig5a', 'Clarinet-like oscillation with a narrow reflection', {
    exciter: PARABOLA,
    resonator: gaussian(0.05),
    ...level(-24),
  }),
  preset('mcintyre-fig5b', 'The same with a broad reflection', {
    exciter: PARABOLA,
    resonator: gaussian(0.2),
    ...level(-24),
  }),
  preset('mcintyre-pianissimo', 'A stable soft tone from the cubic curve', {
    exciter: { type: 'cubic', p: 2.18, qc: -2.82, k: 0.02 },
    resonator: gaussian(0.2),
    ...level(-12),
  }),
  preset('mcintyre-fig7', 'Pitch flattening by frictional hysteresis', {
    exciter: { type: 'friction', p: 1, force: 2, knee: 0.5 },
    resonator: gaussian(0.4),
    ...level(-15),
  }),
  preset('mcintyre-fig9', 'A decaying subharmonic in a starting transient', {
    rate: 12000,
    exciter: GENTLE_BOW,
    resonator: gaussian(0.4, 32),
    ...level(-14),
  }),
  preset('mcintyre-fig10', 'Torsion steadies a bowed string', {
    exciter: { ...GENTLE_BOW, torsion: 0.4 },
    resonator: gaussian(0.05),
    ...level(-14),
  }),
  preset('mcintyre-fig13', 'A flute-like oscillation at resonance', {
    exciter: JET,
    resonator: gaussian(0.15, 128, 1),
    ...level(-43),
  }),
  preset('mcintyre-overblowing', 'A shorter jet delay sounds the twelfth', {
    exciter: { ...JET, delay: 1 / 6, l: 0.5 },
    resonator: gaussian(0.15, 128, 1),
    ...level(-26),
  }),
  preset('mcintyre-cascade', 'Period doubling with a delta-function reflection', {
    exciter: { type: 'cubic', p: 2.4, qc: -2.6, k: 0.038 },
    resonator: gaussian(0, 128, -0.92),
    ...level(-22),
  }),
];

/** Table I of Farner et al.: 247 samples at 51.1 kHz, so that the bore's nominal resonance is 103.4 Hz. */
const FARNER = { rate: 51100, ...level(-8) };
export const FARNER_HZ = 51100 / 494;
export const farnerReed = (hz: number, loss: number): { mass: number; damping: number } => ({
  mass: (FARNER_HZ / hz) ** 2,
  damping: (loss * FARNER_HZ) / hz,
});

const reed = (gamma: number, zeta = 0.5): Extract<LoopSource['exciter'], { type: 'reed' }> => ({
  type: 'reed',
  gamma,
  zeta,
  reference: FARNER_HZ,
});
const cylinder = (eta: number): LoopSource['resonator'] => ({ type: 'cylinder', roundTrip: 247, eta });
const CONE = { type: 'steppedCone', roundTrip: 247.5, eta: 2e-5, steps: 2 } as const;

const FARNER_FIGURES = [
  preset('farner-fig3', 'Holes in a sweep, which backtracking closes', {
    ...FARNER,
    exciter: reed(0.4196),
    resonator: cylinder(1e-3),
  }),
  preset('farner-fig8', 'A square wave just above the threshold', {
    ...FARNER,
    exciter: reed(0.334),
    resonator: cylinder(1e-5),
  }),
  preset('farner-fig9', 'A square wave far from the threshold', {
    ...FARNER,
    exciter: reed(0.4),
    resonator: cylinder(1e-5),
  }),
  preset('farner-fig11', 'The first harmonic against blowing pressure', {
    ...FARNER,
    exciter: reed(0.42),
    resonator: cylinder(1e-5),
  }),
  preset('farner-fig12', 'Helmholtz motion in a stepped cone', {
    ...FARNER,
    exciter: reed(0.31, 0.2),
    resonator: CONE,
  }),
  preset('farner-fig13', 'The stepped cone’s subcritical fold', {
    ...FARNER,
    exciter: reed(0.3, 0.2),
    resonator: CONE,
  }),
  preset('farner-fig14', 'Harmonic balance against the time domain, with a normal reed', {
    ...FARNER,
    exciter: { ...reed(0.44), ...farnerReed(2500, 0.2) },
    resonator: { type: 'delayLine', roundTrip: 247, pole: 0.899, gain: 0.0946 },
  }),
  preset('farner-fig15', 'A three-level sister of the square wave', {
    ...FARNER,
    exciter: reed(0.4),
    resonator: cylinder(1e-5),
  }),
  preset('farner-fig16', 'Three solutions with three harmonics', {
    ...FARNER,
    exciter: { type: 'cubicReed', gamma: 0.4, zeta: 0.5 },
    resonator: cylinder(1e-5),
  }),
];

export const REFLECTION_PRESETS: Preset[] = [...PLAYABLE, ...MCINTYRE, ...FARNER_FIGURES];
