// The instruments and figures of Pierce & Van Duyne (1997).
import type { MeshSource } from '../instruments/mesh/schema.ts';
import { decaysFor } from '../instruments/plucked/design.ts';
import type { PluckedSource } from '../instruments/plucked/schema.ts';
import type { Preset } from './preset.ts';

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

const STRINGS: PluckedSource = {
  rate: 96000,
  exciter: { type: 'pluck', position: 0.17, softness: 0.025 },
  resonator: { type: 'stringLoop', delay: 486, a1: 0.025, a2: -0.025, decay: 7, trebleDecay: 0.7 },
  player: { tuning: true, lowestNote: 40, highestNote: 76 },
  output: { gain: -14 },
};

/** The paper prints no values for these figures, so all are ours. The loss filter is 0.998(0.9 + 0.1z⁻¹). */
const figure = (nonlinear: boolean, detuners: number): PluckedSource => ({
  rate: 44100,
  exciter: { type: 'burst', length: detuners > 0 ? 219 : 201 },
  resonator: { type: 'stringLoop', delay: 200, nonlinear, detuners, ...decaysFor(200, 44100, 0.998, 0.1) },
  output: { gain: -14 },
});

export const PIERCE_PRESETS: Preset[] = [
  {
    name: 'plucked',
    summary: 'Strings that end on a passive nonlinear spring',
    playable: true,
    patch: STRINGS,
  },
  { name: 'pierce-fig9', summary: 'A linear loop with its third harmonic missing', patch: figure(false, 0) },
  {
    name: 'pierce-fig10',
    summary: 'The nonlinear filter fills the third harmonic in',
    patch: figure(true, 0),
  },
  { name: 'pierce-fig11', summary: 'A linear loop with detuned partials', patch: figure(false, 2) },
  { name: 'pierce-fig12', summary: 'Detuned partials trade energy back and forth', patch: figure(true, 2) },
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
  {
    name: 'pierce-fig13',
    summary: 'Sweeping an allpass makes sidebands',
    patch: {
      rate: 44100,
      exciter: { type: 'sine' },
      resonator: { type: 'sweptAllpass' },
      output: { gain: -30 },
    },
  },
];
