// A reed that bends on after it has shut.
import { expect, test } from 'vitest';
import { cents, mean } from '../../../engine/dsp/math.ts';
import { measurePitch } from '../../../engine/dsp/pitch.ts';
import { balance, presetPatch, simulate, withParameters } from '../../../engine/index.ts';

const reedWith = (name, values) =>
  withParameters(presetPatch(name), {
    'player.noise': 0,
    ...Object.fromEntries(Object.entries(values).map(([key, value]) => [`exciter.${key}`, value])),
  });

test.each([0.2, 0.6, 1.2])(
  'with a give of %f mm, the lay bears as much as the reed at that depth',
  (give) => {
    const [opening, closingPressure] = [0.5, 3000];
    // Bilbao's own lay does so at (ω₀²/ω₁⁵)^⅓ of the opening.
    const depth = Math.cbrt(23250 ** 2 / 632 ** 5) * opening + give;
    const mouthPressure = closingPressure * (1 + (2 * depth) / opening);
    const patch = reedWith('register-key', { give, opening, closingPressure, mouthPressure });
    const { reed } = simulate(patch, 1000, patch.rate);
    expect(mean(reed) / depth).toBeCloseTo(-1, 2);
  },
);

function deepestShare(give, size) {
  const { exciter } = presetPatch('register-key');
  // The same reed, opened and blown in proportion, so that only the give has a size of its own.
  const patch = withParameters(
    reedWith('register-key', {
      give,
      opening: exciter.opening * size,
      width: exciter.width / Math.sqrt(size),
      closingPressure: exciter.closingPressure * size,
      mouthPressure: 3200 * size,
    }),
    { 'resonator.holes.0.opening': 0, 'resonator.holeLosses': false },
  );
  const { reed } = simulate(patch, patch.rate / 4, patch.rate / 2);
  return -Math.min(...reed) / (exciter.opening * size);
}

test('a give cushions a small swing more than a large one of the same shape', () => {
  const [small, large] = [0.5, 2];
  expect(deepestShare(0, small) / deepestShare(0, large)).toBeCloseTo(1, 2);
  expect(deepestShare(0.1, small) / deepestShare(0.1, large)).toBeGreaterThan(1.1);
});

test('harmonic balance agrees with the time domain on a lay that gives', () => {
  const patch = withParameters(reedWith('register-key', { give: 0.5, mouthPressure: 3200 }), {
    'resonator.holes.0.opening': 0,
    'resonator.holeLosses': false,
  });
  const { q } = simulate(patch, patch.rate / 2, patch.rate);
  expect(
    Math.abs(cents(balance(patch, { harmonics: 25 }).frequency, measurePitch(q, patch.rate))),
  ).toBeLessThan(3);
});
