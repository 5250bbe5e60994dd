import { fullWidthOf } from '../../resonators/taps.ts';
import type { Preset } from '../instrument.ts';
import type { BowedSource } from './schema.ts';

const VIOLIN: BowedSource = {
  rate: 192000,
  exciter: { type: 'bow', force: 3.8, speed: 1, position: 0.15, vMid: 0.3 },
  resonator: {
    type: 'string',
    period: 436,
    bridge: 'cremer',
    bridgeReflection: 0.986,
    cremerShare: 0.1,
    cremerTime: 12,
    nut: 'gaussian',
    nutReflection: 0.98,
    width: 0.019,
    torsion: 0.35,
    torsionSpeed: 5.2,
    torsionReflection: 0.95,
    torsionWidth: 12,
    body: true,
  },
  player: {
    attack: 0.012,
    release: 0.08,
    glide: 0.025,
    noise: 0.03,
    tuning: true,
    lowestNote: 55,
    highestNote: 91,
  },
  output: { gain: -17 },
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

export const PRESETS: Preset[] = [
  {
    name: 'violin',
    summary: 'A bowed string with torsion and a resonant body',
    playable: true,
    patch: VIOLIN,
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
];
