import fc from 'fast-check';
import { expect, test } from 'vitest';
import { spaced, sum } from '../../../engine/dsp/math.ts';
import { shapeFromTaps, shapeSchema, shapeTaps } from '../../../engine/elements/drawn-reflection.ts';
import { greatestGain, madePassive } from '../../../engine/elements/passivity.ts';
import { TapBuffer } from '../../../engine/elements/tap-buffer.ts';
import { responseOf } from '../../../engine/elements/taps.ts';
import { bridgeOf, bridgeResponse, withTails } from '../../../engine/parts/string/bridge.ts';
import { stiffTaps } from '../../../engine/parts/string/stiffness.ts';
import { real, shapes } from '../../support/arbitraries.ts';

const PLACEMENT = { unit: 100, offset: 0, earliest: 0 };
const options = { seed: 1, numRuns: 40 };
const pulseTaps = (centre, sigma, area) => new TapBuffer().addPulse(centre, sigma, area).taps();
const tapsOf = (shape) => shapeTaps(shapeSchema.parse(shape), PLACEMENT);

test('a pulse of any width has its area, is centred between the samples, and is passive', () => {
  fc.assert(
    fc.property(real(40, 60), fc.oneof(real(0, 1), real(1, 6)), (centre, sigma) => {
      const taps = pulseTaps(centre, sigma, -1);
      expect(sum(taps.weights)).toBeCloseTo(-1, 12);
      expect(-sum(taps.weights.map((weight, i) => weight * (taps.delay + i)))).toBeCloseTo(centre, 3);
      expect(greatestGain(taps)).toBeLessThan(1 + 1e-9);
    }),
    options,
  );
});

test('a Gaussian pulse has a Gaussian spectrum', () => {
  for (const cycles of [0.01, 0.05, 0.1])
    expect(responseOf(pulseTaps(50.3, 3, 1), cycles).magnitude).toBeCloseTo(
      Math.exp(-0.5 * (2 * Math.PI * cycles * 3) ** 2),
      6,
    );
});

test('a drawn spike thinner than a step keeps its area', () => {
  const curve = [
    [0.502, 0],
    [0.504, -400],
    [0.506, 0],
  ];
  expect(sum(tapsOf({ curve }).weights)).toBeCloseTo(-0.8, 9);
});

test('turning any function into a drawing leaves its taps alone', () => {
  fc.assert(
    fc.property(shapes, (shape) => {
      const taps = tapsOf(shape);
      const again = tapsOf(shapeFromTaps(taps, PLACEMENT));
      const held = ({ delay, weights }) => ({ delay, weights, length: weights.length });
      const difference = new TapBuffer().add(held(again)).add(held(taps), -1).taps();
      expect(Math.max(0, ...difference.weights.map(Math.abs))).toBeLessThan(1e-8);
    }),
    options,
  );
});

test('the repair makes any function passive, and leaves a passive one alone', () => {
  fc.assert(
    fc.property(shapes, (shape) => {
      const repaired = madePassive(tapsOf(shape));
      const gains = spaced(0, 0.5, 701).map((cycles) => responseOf(repaired, cycles).magnitude);
      expect(Math.max(...gains)).toBeLessThan(1.001);
      expect(madePassive(repaired)).toBe(repaired);
    }),
    { ...options, numRuns: 20 },
  );
});

test('the bridge’s recursions have the response of the taps that are shown for them', () => {
  const tails = bridgeOf(
    {
      bridge: 'cremer',
      cremerShare: 0.1,
      cremerTime: 6,
      bridgeAdmittance: 0.01,
      bridgeFrequency: 0.01,
      bridgeQ: 20,
    },
    { rate: 1, oversampling: 1 },
  );
  for (const cycles of [0.002, 0.01, 0.07]) {
    const shown = responseOf(withTails(pulseTaps(0, 0, 1), tails), cycles);
    // The taps end where the resonance has fallen to 5 %.
    expect(shown.minus(bridgeResponse(tails, cycles)).magnitude).toBeLessThan(0.025);
  }
});

test('a stiff string’s round trip is a whole number of turns at n√(1 + Bn²)', () => {
  const taps = stiffTaps(139, 139, 1e-4).taps();
  for (const n of [1, 5, 12, 20])
    expect(Math.abs(responseOf(taps, (n * Math.sqrt(1 + 1e-4 * n * n)) / 139).angle)).toBeLessThan(1e-3);
});
