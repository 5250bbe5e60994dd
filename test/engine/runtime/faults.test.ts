import fc from 'fast-check';
import { expect, test } from 'vitest';
import { peak } from '../../../engine/dsp/math.ts';
import { applyChanges } from '../../../engine/editing/patches.ts';
import { presetPatch } from '../../../engine/editing/presets.ts';
import { ComputationError, InputError } from '../../../engine/errors.ts';
import { render } from '../../../engine/runtime/render.ts';
import { Synthesiser } from '../../../engine/runtime/synthesiser.ts';
import { curves, shapes } from '../../support/arbitraries.ts';
import { largestDifference } from '../../support/differences.ts';
import { levelOf } from '../../support/listening.ts';
import { perform } from './performances.ts';

const change = (path, value) => ({ type: 'change', changes: [{ path, value }] });
const run = (synthesiser, steps) => Float64Array.from(perform(synthesiser, [{ wait: steps }]));
const ACTIVE = change('resonator.shape', { pulses: [{ time: 1, width: 0.05, area: 3 }] });
const FLAT = change('exciter.curve', [
  [-1, 0.5],
  [1, 0.5],
]);

function blownUp() {
  const synthesiser = new Synthesiser(presetPatch('mcintyre-fig5a'));
  run(synthesiser, 4800);
  synthesiser.handle(FLAT);
  synthesiser.handle(ACTIVE);
  return { synthesiser, sound: run(synthesiser, 48000) };
}

test('a blow-up stays within full scale, goes silent, and names the change before it', () => {
  const { synthesiser, sound } = blownUp();
  expect(sound.every((sample) => Math.abs(sample) < 1)).toBe(true);
  expect(synthesiser.fault).toMatch(/blew up at 0\.1\d+ s, after resonator\.shape was redrawn/);
  expect(synthesiser.simulation.signals.map(peak)).toEqual(synthesiser.simulation.signals.map(() => 0));
  expect(peak(sound.subarray(synthesiser.simulation.faultStep - 4800))).toBe(0);
});

test('the next change starts it again from rest, at its usual level', () => {
  const { synthesiser } = blownUp();
  synthesiser.handle({
    type: 'change',
    changes: ['exciter.curve', 'resonator.shape'].map((path) => ({ path, value: null })),
  });
  expect(synthesiser.fault).toBeUndefined();
  const fresh = new Synthesiser(presetPatch('mcintyre-fig5a'));
  expect(levelOf(run(synthesiser, 9600).subarray(4800))).toBeCloseTo(
    levelOf(run(fresh, 9600).subarray(4800)),
    1,
  );
});

test('a render that blows up fails instead of giving silence', () => {
  const patch = applyChanges(presetPatch('mcintyre-fig5a'), [...FLAT.changes, ...ACTIVE.changes]);
  expect(() => render(patch, { seconds: 1 })).toThrow(ComputationError);
});

test('a refused event leaves the sound as it was', () => {
  const [synthesiser, untouched] = [
    new Synthesiser(presetPatch('clarinet')),
    new Synthesiser(presetPatch('clarinet')),
  ];
  for (const each of [synthesiser, untouched]) run(each, 1000);
  expect(() => synthesiser.handle(change('exciter.gamma', 99))).toThrow(InputError);
  expect(() => synthesiser.handle({ type: 'load', patch: {} })).toThrow(InputError);
  expect(largestDifference(run(synthesiser, 2000), run(untouched, 2000))).toBe(0);
});

test('any curve on any reflection function, active or not, gives a finite sound within full scale', () => {
  const presets = fc.constantFrom('clarinet', 'flute', 'mcintyre-fig5a', 'mcintyre-fig7', 'schumacher-fig5');
  let faults = 0;
  fc.assert(
    fc.property(presets, curves, shapes, (name, curve, shape) => {
      const synthesiser = new Synthesiser(presetPatch(name));
      run(synthesiser, 500);
      synthesiser.handle(change('exciter.curve', curve));
      synthesiser.handle(
        change(name === 'schumacher-fig5' ? 'resonator.nutShape' : 'resonator.shape', shape),
      );
      expect(run(synthesiser, 8000).every((sample) => Math.abs(sample) < 1)).toBe(true);
      if (synthesiser.fault) faults++;
      synthesiser.dispose();
    }),
    { seed: 1, numRuns: 150 },
  );
  expect(faults).toBeGreaterThan(10);
});
