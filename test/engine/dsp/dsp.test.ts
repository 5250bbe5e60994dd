import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { RealFourier } from '../../../engine/dsp/fourier.ts';
import { mean, peak, rms } from '../../../engine/dsp/math.ts';
import { Room } from '../../../engine/dsp/room.ts';
import { levelAt } from '../../../engine/dsp/spectrum.ts';
import { reserveDelay } from '../../../engine/elements/delay/delay.ts';
import { Arena } from '../../../engine/kernels/arena.ts';
import { DelayState } from '../../../engine/kernels/generated/records.ts';
import { createOutput } from '../../../engine/runtime/output/output.ts';
import { real } from '../../support/arbitraries.ts';
import { largestDifference } from '../../support/differences.ts';
import { noise } from '../../support/kernels.ts';
import { between, levelOf } from '../../support/listening.ts';

const sine = (hz, rate, length) =>
  Float64Array.from({ length }, (_, n) => Math.sin((2 * Math.PI * hz * n) / rate));

/** The way from a simulation to its sound. */
function outputOf(fromHz, toHz, most, blockerHz = 0) {
  const arena = Arena.acquire();
  const [output, input] = [createOutput(arena, { fromHz, toHz, blockerHz, most }), arena.newDoubles(most)];
  return (samples) => {
    input.set(samples);
    const count = arena.kernels.resample(output.address, input.byteOffset, 0, samples.length, 0);
    expect(count).toBeLessThanOrEqual(output.sound.length);
    arena.kernels.finishSound(output.address, count);
    return { resampled: output.resampled.values.slice(0, count), sound: output.sound.values.slice(0, count) };
  };
}

describe('the resampler', () => {
  function resampled(input, from, to, block = input.length) {
    const [push, output] = [outputOf(from, to, block), []];
    for (let at = 0; at < input.length; at += block)
      output.push(...push(input.subarray(at, at + block)).resampled);
    return Float64Array.from(output);
  }

  test.each([
    [96000, 48000],
    [48000, 44100],
    [16000, 48000],
    [61161, 48000],
    [384000, 48000],
  ])('from %i to %i Hz gives the same sine, with no shift in time', (from, to) => {
    const output = resampled(sine(3000, from, from >> 3), from, to);
    const expected = sine(3000, to, output.length);
    expect(output.length).toBeGreaterThan(to / 9);
    expect(largestDifference(output.subarray(200), expected.subarray(200))).toBeLessThan(1e-4);
  });

  test.each([24100, 30000, 47000])('keeps %i Hz from folding into 48 kHz sound', (hz) => {
    expect(levelOf(resampled(sine(hz, 96000, 9600), 96000, 48000).subarray(200))).toBeLessThan(-85);
  });

  test('does not depend on the blocks', () => {
    const input = noise(1, 48000, 3000);
    for (const block of [1, 7, 1025])
      expect(resampled(input, 61160, 48000, block)).toEqual(resampled(input, 61160, 48000));
  });
});

test('the limiter holds any sound within full scale, and leaves a quiet one untouched', () => {
  fc.assert(
    fc.property(fc.array(real(-1, 1), { minLength: 1, maxLength: 50 }), real(0, 9), (samples, decades) => {
      const limited = (factor) => outputOf(48000, 48000, 50)(samples.map((sample) => factor * sample)).sound;
      expect(peak(limited(10 ** decades))).toBeLessThan(1);
      expect(
        largestDifference(
          limited(0.9),
          samples.map((sample) => Math.fround(0.9 * sample)),
        ),
      ).toBeLessThan(1e-16);
    }),
    { seed: 1 },
  );
});

test('the transform is the discrete Fourier sum, and its inverse undoes it', () => {
  const signal = noise(2, 8000, 64);
  const fourier = RealFourier.of(64);
  const spectrum = fourier.forward(signal);
  for (let k = 0; k <= 32; k++) {
    const sum = (wave) =>
      signal.reduce((total, value, n) => total + value * wave((-2 * Math.PI * k * n) / 64), 0);
    expect(spectrum[2 * k]).toBeCloseTo(sum(Math.cos), 11);
    expect(spectrum[2 * k + 1]).toBeCloseTo(sum(Math.sin), 11);
  }
  expect(largestDifference(fourier.inverse(), signal)).toBeLessThan(1e-13);
});

test('noise has unit variance at every rate, and follows its seed', () => {
  for (const rate of [16000, 192000]) {
    expect(rms(noise(1, rate, 2 * rate))).toBeCloseTo(1, 1);
    expect(mean(noise(1, rate, 2 * rate))).toBeCloseTo(0, 1);
  }
  expect(noise(5, 48000, 50)).toEqual(noise(5, 48000, 50));
  expect(noise(5, 48000, 50)).not.toEqual(noise(6, 48000, 50));
});

test('the high-pass filter is 3 dB down at its cutoff, and removes an offset', () => {
  const input = sine(100, 48000, 48000).map((sample) => 0.5 * sample + 0.25);
  const output = outputOf(48000, 48000, 48000, 100)(input).sound.subarray(24000);
  expect(levelAt(output, 100, 48000)).toBeCloseTo(-6 - 3, 0);
  expect(mean(output)).toBeCloseTo(0, 9);
});

test('a delay line keeps its past as it grows', () => {
  const line = new DelayState(Arena.acquire());
  reserveDelay(line, 5);
  line.samples.values.set([9, 10, 11, 4, 5, 6, 7, 8]);
  line.write = 3;
  reserveDelay(line, 100);
  const at = (delay) => line.samples.values.at(line.write - delay);
  expect([1, 3, 4, 8, 9, 100].map(at)).toEqual([11, 9, 8, 4, 0, 0]);
});

test('the room rings for some tenths of a second, differently on each side', () => {
  const room = new Room(48000);
  const [left, right] = [new Float64Array(48000), new Float64Array(48000)];
  left.forEach((_, n) => {
    room.next(Number(n === 0));
    [left[n], right[n]] = [room.left, room.right];
  });
  const fall = levelOf(between(left, 0.05, 0.15)) - levelOf(between(left, 0.85, 0.95));
  expect(fall).toBeGreaterThan(60);
  expect(fall).toBeLessThan(80);
  expect(largestDifference(left, right)).toBeGreaterThan(peak(left) / 2);
});
