import { number } from '../patch/parameter.ts';

/** The two controls of a reed in the units of Farner et al. (2006), for each part that is stated in them. */
export const GAMMA_AND_ZETA = {
  gamma: number({
    label: 'Blowing pressure',
    symbol: 'γ',
    min: 0,
    max: 2,
    slider: [0, 1],
    default: 0.45,
    played: true,
    help: 'Mouth pressure over the pressure that shuts the reed. The tone starts a little above 1/3.',
  }),
  zeta: number({
    label: 'Reed opening',
    symbol: 'ζ',
    min: 0.01,
    max: 1,
    default: 0.35,
    played: true,
    help: 'The embouchure parameter: how much air the open reed lets through. A looser lip raises it.',
  }),
};
