import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decibels } from '../../../engine/dsp/math.ts';
import { measurePitch } from '../../../engine/dsp/pitch.ts';
import { levelAt } from '../../../engine/dsp/spectrum.ts';
import { presetPatch, render, withParameters } from '../../../engine/index.ts';
import { MICROPHONE_OFF } from '../../../engine/patch/microphone.ts';
import { microphoneResponse } from '../../../engine/runtime/output/microphone.ts';

const gainOf = (changes, hz) =>
  10 * Math.log10(microphoneResponse({ ...MICROPHONE_OFF, ...changes }, 192000)(hz).power);

test('each part of the filter has the slope and the height that it is said to have', () => {
  expect(gainOf({ bassCut: 1000 }, 1000)).toBeCloseTo(-3.01, 1);
  expect(gainOf({ bassCut: 2000 }, 100) - gainOf({ bassCut: 2000 }, 50)).toBeCloseTo(decibels(2), 1);
  expect(gainOf({ trebleCut: 500 }, 500)).toBeCloseTo(-3.01, 1);
  expect(gainOf({ trebleCut: 300 }, 4000) - gainOf({ trebleCut: 300 }, 2000)).toBeCloseTo(-decibels(4), 1);
  expect(gainOf({ presence: -9, presenceAt: 800 }, 800)).toBeCloseTo(-9, 1);
});

test('the sound is coloured by that very response', () => {
  const plain = withParameters(presetPatch('violin'), { 'output.gain': -10, 'player.noise': 0 });
  const soundOf = (patch) => render(patch, { seconds: 0.8 }).subarray(24000);
  const before = soundOf(plain);
  const pitch = measurePitch(before, 48000);
  const microphones = fc.record({
    bassCut: fc.integer({ min: 20, max: 4000 }),
    trebleCut: fc.integer({ min: 600, max: 20000 }),
    presence: fc.integer({ min: -18, max: 18 }),
    presenceAt: fc.integer({ min: 150, max: 10000 }),
  });
  fc.assert(
    fc.property(microphones, (microphone) => {
      const after = soundOf({ ...plain, output: { ...plain.output, ...microphone } });
      const response = microphoneResponse(microphone, plain.rate);
      for (const hz of [1, 2, 3, 5].map((k) => k * pitch))
        expect(levelAt(after, hz, 48000) - levelAt(before, hz, 48000)).toBeCloseTo(
          10 * Math.log10(response(hz).power),
          1,
        );
    }),
    { seed: 20, numRuns: 8 },
  );
});
