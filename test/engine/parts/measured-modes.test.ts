// The tables are those of Fréour et al. (2022) and Colinot et al. (2021), and the Besson trumpet is OpenWInD's.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cents, mean, rms, TWO_PI } from '../../../engine/dsp/math.ts';
import * as library from '../../../engine/index.ts';
import { between } from '../../support/listening.ts';
import { hasMeasurements, MEASURED } from '../../support/needs.ts';
import { pitchOf, steady } from '../../support/pairs.ts';

const {
  findThresholds,
  importImpedance,
  importModes,
  measurePitch,
  parsePatch,
  presetPatch,
  simulate,
  withParameters,
} = library;
const file = (path) => readFileSync(join(MEASURED, path));

/** Q is 3, and a mass of 2 kg/m² on this spring moves by its 0.1 mm under this pressure. */
const FREOUR = {
  type: 'valve',
  blownOpen: true,
  frequency: 382.18,
  loss: 1 / 3,
  closingPressure: 2 * (TWO_PI * 382.18) ** 2 * 1e-4,
  opening: 0.1,
  width: 8,
  area: 0,
};
/** The reed's own frequency is the reference, and its q is 1. */
const COLINOT = { type: 'reed', zeta: 0.6, reference: 4224 / TWO_PI, mass: 1, damping: 1 };

function size(signal) {
  const level = mean(signal);
  return rms(signal.map((value) => value - level));
}

/** A slow breath keeps the motion small. Its rate of growth is measured to either side, and passes zero between. */
function onsetInTime(patch, name, near) {
  const [low, high] = [0.99, 1.01].map((times) => {
    const { q } = simulate(
      withParameters(patch, { [name]: times * near, 'player.attack': 0.1 }),
      1.5 * patch.rate,
    );
    const [early, late] = [0.7, 1.3].map((from) => between(q, from, from + 0.2, patch.rate));
    return {
      value: times * near,
      growth: Math.log(size(late) / size(early)),
      frequency: measurePitch(late, patch.rate),
    };
  });
  expect([Math.sign(low.growth), Math.sign(high.growth)]).toEqual([-1, 1]);
  const along = low.growth / (low.growth - high.growth);
  return {
    value: low.value + along * (high.value - low.value),
    frequency: low.frequency + along * (high.frequency - low.frequency),
  };
}

describe.skipIf(!hasMeasurements)('the onset on measured modes', () => {
  test.for([
    ['trumpet', FREOUR, 'exciter.mouthPressure', 2347, 482.5],
    ['saxophone', COLINOT, 'exciter.gamma', 0.408, 186.9],
  ])('%s', async ([instrument, exciter, name, value, frequency], { annotate }) => {
    const { patch } = importModes(
      parsePatch({ exciter, resonator: { type: 'cylinder' } }),
      file(`measured/${instrument}-modes.csv`),
    );
    const onsets = {
      linear: findThresholds(patch, name, value / 4, 2 * value)[0],
      'in time': onsetInTime(patch, name, value),
    };
    for (const [method, onset] of Object.entries(onsets)) {
      await annotate(`${method}: ${onset.value.toPrecision(4)} at ${onset.frequency.toFixed(2)} Hz`);
      expect(Math.abs(onset.value / value - 1), method).toBeLessThan(0.02);
      expect(Math.abs(cents(onset.frequency, frequency)), method).toBeLessThan(3);
    }
  });
});

describe.for([
  ['a reflection function', importImpedance],
  ['modes', importModes],
])('the trumpet’s lips on the Besson’s measured impedance, as %s', ([, read]) => {
  /** The tallest rows of the file. */
  const RESONANCES = [144, 231, 310, 387, 467, 550, 628];

  test.skipIf(!hasMeasurements)('sound resonances 2 to 8', async ({ annotate }) => {
    const trumpet = steady(presetPatch('trumpet'));
    const { patch } = read(
      trumpet,
      file('openwind/besson-trumpet/MEAS_E0925_impedance_mean_20degC_11-03-22.txt'),
    );
    expect(patch.exciter).toEqual(trumpet.exciter);
    const sharp = RESONANCES.map((hz) =>
      cents(pitchOf(withParameters(patch, { 'exciter.frequency': 0.93 * hz })), hz),
    );
    await annotate(`${sharp.map(Math.round).join(', ')} cents`);
    // Lips that blow open play a little above a resonance.
    for (const each of sharp) expect(each).toSatisfy((value) => value > 0 && value < 80);
  });
});

test.skipIf(!hasMeasurements)(
  'the trumpet’s tone is unstable from its threshold back to a fold, and stable after it',
  () => {
    const { patch } = importModes(
      parsePatch({ exciter: FREOUR, resonator: { type: 'cylinder' } }),
      file('measured/trumpet-modes.csv'),
    );
    const { points } = library.traceBranch({
      patch,
      name: 'exciter.mouthPressure',
      from: 1200,
      to: 3000,
      harmonics: 15,
    });
    const fold = points.findIndex(({ landmark }) => landmark === 'fold');
    expect([points[fold - 2].stable, points[fold + 2].stable]).toEqual([false, true]);
    // Fréour et al. (2022) find a hysteresis of 0.25 to 0.59 kPa over eight trumpets.
    expect(2347 - points[fold].value).toSatisfy((pascals) => pascals > 250 && pascals < 590);
  },
);
