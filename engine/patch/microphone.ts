import { number } from './parameter.ts';

export const MICROPHONE_OFF = { bassCut: 10, trebleCut: 24_000, presence: 0, presenceAt: 1500 };
export type Microphone = typeof MICROPHONE_OFF;

/** They colour the sound, and leave the signals alone. */
export const MICROPHONE = {
  bassCut: number({
    label: 'Microphone: bass cut',
    unit: 'Hz',
    min: MICROPHONE_OFF.bassCut,
    max: 4000,
    log: true,
    default: MICROPHONE_OFF.bassCut,
    help: 'Below this the sound falls by 6 dB an octave.',
  }),
  trebleCut: number({
    label: 'Microphone: treble cut',
    unit: 'Hz',
    min: 300,
    max: MICROPHONE_OFF.trebleCut,
    log: true,
    default: MICROPHONE_OFF.trebleCut,
    help: 'Above this the sound falls by 12 dB an octave.',
  }),
  presence: number({
    label: 'Microphone: peak',
    unit: 'dB',
    min: -18,
    max: 18,
    default: 0,
    help: 'The height of one broad peak or dip. With both cuts at their defaults and this at 0, there is no filter.',
  }),
  presenceAt: number({
    label: 'Microphone: peak at',
    unit: 'Hz',
    min: 150,
    max: 10_000,
    log: true,
    default: MICROPHONE_OFF.presenceAt,
    help: 'The middle of that peak.',
  }),
};
