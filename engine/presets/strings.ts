import type { z } from 'zod';
import { fullWidthOf } from '../elements/tap-buffer.ts';
import { FRICTIONS } from '../parts/friction/schema.ts';
import { violinString } from '../parts/string/index.ts';
import { stringSchema } from '../parts/string/schema.ts';
import type { PatchSource } from '../patch/schema.ts';
import type { Preset } from './preset.ts';
import { VIOLIN_BODY, VIOLIN_STRINGS } from '../parts/fiddle/violin.ts';

type BowedSource = PatchSource<z.input<(typeof FRICTIONS)[number]>, z.input<typeof stringSchema>>;

const VIOLIN: BowedSource = {
  rate: 192000,
  exciter: { type: 'bow', force: 3.8, speed: 1, position: 0.15, vMid: 0.3 },
  resonator: { type: 'string', ...violinString() },
  player: {
    attack: 0.012,
    release: 0.08,
    glide: 0.025,
    noise: 0.03,
    dynamicRange: 2.7,
    accent: 0.025,
    tuning: true,
    lowestNote: 55,
    highestNote: 91,
  },
  output: { gain: -19 },
};

const MEASURED_VIOLIN: Preset['patch'] = {
  rate: 96000,
  exciter: { type: 'thermalBow', force: 0.63, speed: 0.29, position: 0.13, approach: 0.28 },
  resonator: {
    type: 'fiddle',
    pitch: 293.66,
    torsion: 0.21,
    cutoff: 6500,
    blend: 0.75,
    strings: VIOLIN_STRINGS,
    modes: VIOLIN_BODY,
  },
  player: {
    attack: 0.1,
    release: 0.08,
    glide: 0.025,
    noise: 0.02,
    dynamicRange: 2.25,
    accent: 0.08,
    fullRange: true,
    tuning: true,
    lowestNote: 55,
    highestNote: 96,
  },
  output: { gain: 16, bassCut: 2700, trebleCut: 6700, presence: 15, presenceAt: 540 },
};

/** The impedance, 0.25 kg/s, is that of the string of Schoonderwaldt, Guettler & Askenfelt (2008). The rest is ours. */
const STEEL_STRING: Preset['patch'] = {
  ...MEASURED_VIOLIN,
  exciter: { type: 'thermalBow', force: 0.5, speed: 0.2, position: 0.11 },
  output: { gain: 21 },
  resonator: {
    type: 'fiddle',
    pitch: 293.66,
    strings: [{ ...VIOLIN_STRINGS[1], tension: 47.73, mass: 1.31 }],
    modes: VIOLIN_BODY,
  },
  player: { attack: 0.03, release: 0.08, lowestNote: 62, highestNote: 86 },
};

/** The 1983 Fig 14. Its friction curve is not printed, so that is ours. */
const wolf = (force: number): BowedSource => ({
  exciter: { type: 'bow', force, position: 24 / 128, friction: 'piecewise', dynamicFriction: 0.2 },
  resonator: {
    type: 'string',
    period: 128,
    bridge: 'gaussian',
    nut: 'gaussian',
    // b = 1/9 in eq 18
    width: fullWidthOf(3 / Math.SQRT2) / 128,
    bridgeAdmittance: 0.01,
    bridgeFrequency: 48000 / 130,
    torsion: 0.2,
    torsionReflection: 0,
  },
  output: { gain: -22 },
});

/** The schema's defaults are the 1995 Appendix. */
const transient = (nut: 'raman' | 'stiff', vMid: number, force = 5.5): BowedSource => ({
  rate: 61160,
  exciter: { type: 'bow', force, vMid },
  resonator: { type: 'string', nut },
  output: { gain: -28 },
});

const MAPS = [0.9, 0.2, -2].flatMap((vMid, row) =>
  (['raman', 'stiff'] as const).map((nut, column) => ({
    name: `schumacher-fig11${'abcdef'[2 * row + column]}`,
    summary: `Playability of the ${nut === 'stiff' ? 'stiff' : 'delta'}/Cremer model at vmid = ${vMid}`,
    patch: transient(nut, vMid),
  })),
);

export const STRING_PRESETS: Preset[] = [
  {
    name: 'violin',
    summary: 'A bowed string with torsion and a resonant body',
    playable: true,
    patch: VIOLIN,
  },
  {
    name: 'violin-measured',
    summary: 'Four strings and rosin that melts, on the measured body of a violin',
    playable: true,
    patch: MEASURED_VIOLIN,
  },
  { name: 'mcintyre-fig14a', summary: 'A wolf note', patch: wolf(1.2) },
  { name: 'mcintyre-fig14b', summary: 'The same wolf with the bow force doubled', patch: wolf(2.4) },
  {
    name: 'schumacher-fig5',
    summary: 'A transient that reaches Helmholtz motion',
    patch: transient('raman', 0.7),
  },
  { name: 'schumacher-fig8', summary: 'The same with 4 % less force', patch: transient('raman', 0.7, 5.3) },
  {
    name: 'schumacher-fig10',
    summary: 'The three tests for Helmholtz motion',
    patch: transient('stiff', 0.2),
  },
  ...MAPS,
  { name: 'steel-string', summary: 'The limits of bow force, against a bowing machine', patch: STEEL_STRING },
];
