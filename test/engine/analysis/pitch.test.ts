import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { component, measurePitch } from '../../../engine/dsp/pitch.ts';
import {
  amplitudeSpectrum,
  levelAt,
  spectralCentroid,
  strongestPartial,
} from '../../../engine/dsp/spectrum.ts';
import { cents } from '../../../engine/dsp/math.ts';
import { noise, RATE, tone } from './synthetic.ts';

describe('pitch', () => {
  it('is within 0.05 cent for any harmonic tone from 40 Hz to 3 kHz', () => {
    const overtones = fc.array(fc.double({ min: 0, max: 1, noNaN: true }), { maxLength: 6 });
    fc.assert(
      fc.property(fc.double({ min: 40, max: 3000, noNaN: true }), overtones, (hz, sizes) => {
        const signal = tone(hz, [1, ...sizes], Math.max(4096, Math.round((16 * RATE) / hz)));
        expect(Math.abs(cents(measurePitch(signal, RATE)!, hz))).toBeLessThan(0.05);
      }),
      { seed: 1, numRuns: 100 },
    );
  });

  it.each([
    ['a weak fundamental', [0.3, 1, 0.4]],
    ['no fundamental', [0, 1, 1, 1]],
  ])('is not an octave out for %s', (_, sizes) => {
    expect(Math.abs(cents(measurePitch(tone(196.3, sizes), RATE)!, 196.3))).toBeLessThan(1);
  });

  it('survives an offset and noise', () => {
    const hiss = noise(8192);
    const signal = tone(311.1, [1, 0, 0.3]).map((value, i) => 50 + value + 0.3 * hiss[i]);
    expect(Math.abs(cents(measurePitch(signal, RATE)!, 311.1))).toBeLessThan(0.5);
  });

  it('is absent from noise, silence and a constant', () => {
    for (const signal of [noise(8192), new Float64Array(4096), new Float64Array(4096).fill(2)])
      expect(measurePitch(signal, RATE)).toBeUndefined();
  });
});

describe('the spectrum', () => {
  it('reads a sine’s amplitude in its own bin, and nothing two bins away', () => {
    const amplitudes = amplitudeSpectrum(tone((100 * RATE) / 8192, [0.7]));
    expect(amplitudes[100]).toBeCloseTo(0.7, 9);
    expect(Math.max(...amplitudes.filter((_, k) => Math.abs(k - 100) > 1))).toBeLessThan(1e-9);
  });

  it('gives the level, phase and frequency of a partial between bins', () => {
    const signal = tone(443.3, [1, 0.1]);
    expect(levelAt(signal, 886.6, RATE)).toBeCloseTo(-20, 2);
    expect(component(signal, 886.6 / RATE).angle).toBeCloseTo(1, 3);
    const { frequency, level } = strongestPartial(signal, RATE, 700, 1200);
    expect(frequency).toBeCloseTo(886.6, 1);
    expect(level).toBeCloseTo(-20, 2);
  });

  it('has its centroid at the mean frequency by power', () => {
    expect(spectralCentroid(tone(1000, [2, 0, 1]), RATE)).toBeCloseTo((4 * 1000 + 3000) / 5, 0);
  });
});
