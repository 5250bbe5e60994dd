import { DECAYING, probes, type Instrument, type Preset } from '../instrument.ts';
import { decaysFor, designLoop } from './design.ts';
import { PluckedModel } from './model.ts';
import { EXCITERS, stringLoopSchema, type PluckedPatch, type PluckedSource } from './schema.ts';

const PLUCKED: PluckedSource = {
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

const PRESETS: Preset[] = [
  {
    name: 'plucked',
    summary: 'Strings that end on a passive nonlinear spring',
    playable: true,
    patch: PLUCKED,
  },
  { name: 'pierce-fig9', summary: 'A linear loop with its third harmonic missing', patch: figure(false, 0) },
  {
    name: 'pierce-fig10',
    summary: 'The nonlinear filter fills the third harmonic in',
    patch: figure(true, 0),
  },
  { name: 'pierce-fig11', summary: 'A linear loop with detuned partials', patch: figure(false, 2) },
  { name: 'pierce-fig12', summary: 'Detuned partials trade energy back and forth', patch: figure(true, 2) },
];

export const plucked: Instrument<PluckedPatch> = {
  id: 'plucked',
  label: 'Plucked string',
  exciters: EXCITERS,
  resonators: [stringLoopSchema],
  presets: PRESETS,
  struck: true,
  about: () =>
    'Pierce & Van Duyne (1997): a string loop ends on a spring that is stiffer one way than the other. ' +
    'The spring makes no energy, but moves it between the partials.',
  probes: () =>
    probes({
      q: ['force on the spring'],
      f: ['velocity of the spring'],
      qo: ['wave leaving the spring'],
      qi: ['wave arriving'],
      out: ['radiated sound'],
      energy: ['stored energy'],
    }),
  create: (patch) => new PluckedModel(patch),
  frequency: (patch) => patch.rate / designLoop(patch, 1).period,
  coupling: () => DECAYING,
};
