import {
  measurePitch,
  modelNames,
  presetPatch,
  simulate,
  stepRate,
  withExciter,
  withResonator,
} from '../../engine/index.ts';

/** [exciter, resonator] for every entry of the two Model menus. */
export const PAIRS = modelNames('exciter').flatMap((exciter) =>
  modelNames('resonator').map((resonator) => [exciter, resonator]),
);

const made = new Map();
const remembered = (key, make) => made.get(key) ?? made.set(key, make()).get(key);

/** As someone gets it who opens the clarinet, and chooses the resonator and then the exciter. */
export function joined(exciter, resonator) {
  const host = remembered(resonator, () => withResonator(presetPatch('clarinet'), resonator).patch);
  return remembered(`${exciter} ${resonator}`, () => withExciter(host, exciter).patch);
}

/** q for a quarter of a second, once the tone has settled. */
export const settledQ = (patch, seconds = 1) =>
  simulate(patch, Math.round(stepRate(patch) / 4), Math.round(seconds * stepRate(patch))).q;

export const pitchOf = (patch, seconds = 1) => measurePitch(settledQ(patch, seconds), stepRate(patch));

/** Without the player's noise and vibrato, which the steady-state methods leave out. */
export const steady = (patch) => ({ ...patch, player: { ...patch.player, noise: 0, vibratoDepth: 0 } });
