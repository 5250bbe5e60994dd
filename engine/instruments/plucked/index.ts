import { stepRate } from '../../patch/schema.ts';
import { DECAYING, probes, type Instrument } from '../instrument.ts';
import { designLoop } from './design.ts';
import { PluckedModel } from './model.ts';
import { PLUCKERS, stringLoopSchema, type PluckedPatch } from './schema.ts';

export const plucked: Instrument<PluckedPatch> = {
  exciters: PLUCKERS,
  resonators: [stringLoopSchema],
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
  create: (patch, arena) => new PluckedModel(patch, arena),
  frequency: (patch) => stepRate(patch) / designLoop(patch, 1).period,
  coupling: () => DECAYING,
};
