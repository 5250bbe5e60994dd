import { DECAYING, probes, type Instrument } from '../instrument.ts';
import { MeshModel } from './model.ts';
import { malletSchema, meshSchema, type MeshPatch, type MeshSource } from './schema.ts';

const GONG: MeshSource = {
  rate: 16000,
  exciter: { type: 'mallet', hardness: 0.22 },
  resonator: { type: 'mesh', columns: 48, rows: 45, a1: -0.5, a2: -0.82, decay: 22, rimDamping: 0.0006 },
  output: { gain: 15 },
};

const CYMBAL: MeshSource = {
  rate: 48000,
  exciter: { type: 'mallet', hardness: 0.75, x: 0.8, y: 0.35 },
  resonator: { type: 'mesh', columns: 36, rows: 34, a1: -0.2, a2: -0.7, decay: 7, rimDamping: 0.0002 },
  output: { gain: 16 },
};

/** The gravest mode of a membrane of the same outline, on which waves cross a cell in √2 steps. */
function frequency({ resonator: { shape, columns, rows, a1, a2 }, rate }: MeshPatch): number {
  const a = (a1 + a2) / 2;
  const rim = (1 - a) / (1 + a);
  const wavenumber = Math.hypot(1 / (columns + rim), 1 / (rows + rim)) * (shape === 'ellipse' ? 1.083 : 1);
  return (rate * wavenumber) / (2 * Math.SQRT2);
}

export const mesh: Instrument<MeshPatch> = {
  id: 'mesh',
  label: 'Gong or cymbal',
  exciters: [malletSchema],
  resonators: [meshSchema],
  presets: [
    {
      name: 'gong',
      summary: 'A membrane whose nonlinear rim makes the sound bloom',
      playable: true,
      patch: GONG,
    },
    {
      name: 'cymbal',
      summary: 'The same, smaller, struck hard and strongly nonlinear',
      playable: true,
      patch: CYMBAL,
    },
  ],
  struck: true,
  unpitched: true,
  about: () =>
    'A two-dimensional digital waveguide mesh with the passive nonlinear filter of Pierce & Van Duyne (1997) ' +
    'at every point of its rim. The filters move energy from the low modes up to the high ones. Keys strike it, but do not change its pitch.',
  probes: () =>
    probes({
      q: ['velocity at the pickup'],
      f: ['mallet force'],
      qo: ['wave leaving the pickup'],
      qi: ['wave arriving'],
      out: ['radiated sound'],
      energy: ['stored energy'],
    }),
  create: (patch, arena) => new MeshModel(patch, arena),
  frequency,
  coupling: () => DECAYING,
  structure: ({ resonator }) => [resonator.shape, resonator.columns, resonator.rows],
};
