import { describe, expect, it } from 'vitest';
import { impedanceOfPatch } from '../../../engine/analysis/impedance.ts';
import { cents, peak, spaced } from '../../../engine/dsp/math.ts';
import { measurePitch } from '../../../engine/dsp/pitch.ts';
import { presetPatch } from '../../../engine/editing/presets.ts';
import type { ImpedanceOptions } from '../../../engine/formats/impedance-table.ts';
import { importBore } from '../../../engine/importing/bore-imports.ts';
import { importImpedance } from '../../../engine/importing/impedance-imports.ts';
import { importCurve, importReflection } from '../../../engine/importing/imports.ts';
import { withResonator } from '../../../engine/importing/join.ts';
import type { BorePatch } from '../../../engine/parts/bore/geometry.ts';
import type { Patch } from '../../../engine/patch/schema.ts';
import { simulate } from '../../../engine/runtime/simulate.ts';
import { impedanceText, SINGLE, tubeImpedance } from '../formats/samples.ts';
import { misses, peakNear } from './peaks.ts';

const fig5b = presetPatch('mcintyre-fig5b');
const table = (header: string, rows: number[][]) =>
  Buffer.from([header, ...rows.map((row) => row.join())].join('\n'));

function expectFig5b(patch: Patch, tolerance: number) {
  const [ours, theirs] = [patch, fig5b].map((each) => simulate(each, 20 * 256).q);
  expect(peak(ours.map((value, i) => value - theirs[i]))).toBeLessThan(tolerance);
}

describe('a table of F(q)', () => {
  it('of the parabola reproduces Fig 5b', () => {
    const rows = spaced(-2, 4, 601).map((q) => [0.2 * (3 - q) * (q + 2), q]);
    expectFig5b(importCurve(fig5b, table('flow,pressure', rows)).patch, 1e-3);
  });

  it('is refused by an instrument with no curve', () => {
    expect(() => importCurve(presetPatch('gong'), Buffer.from('0,1\n1,2'))).toThrow(/"gong" has no curve/);
  });
});

describe('a table of r(t)', () => {
  const sigma = (0.2 * 128) / Math.sqrt(8 * Math.LN2);
  const weight = (step: number) =>
    -Math.exp(-(((step - 128) / sigma) ** 2) / 2) / (sigma * Math.sqrt(2 * Math.PI));
  const steps = spaced(0, 256, 257);

  it.each<[string, string, (step: number) => number[], RegExp]>([
    ['weights against samples', '', (n) => [n, weight(n)], /t in samples/],
    ['a density against seconds', '', (n) => [n / 48000, weight(n) * 48000], /t in s and r as a density/],
    ['weights against seconds', 'time,r', (n) => [n / 48000, weight(n)], /t in s and r as one weight a row/],
    ['a density against milliseconds', 't (ms),r', (n) => [n / 48, weight(n) * 48], /t in ms/],
    ['an arbitrary scale', 'n,r', (n) => [n, weight(n) * 700], /arbitrary scale/],
  ])('as %s reproduces Fig 5b, and says how it was read', (_, header, row, note) => {
    const { patch, notes } = importReflection(fig5b, table(header, steps.map(row)));
    expectFig5b(patch, 1e-3);
    expect(notes.join()).toMatch(note);
  });

  it('is kept if it is not passive, with a warning', () => {
    const { notes } = importReflection(
      fig5b,
      table(
        'n,r',
        steps.map((n) => [n, 1.2 * weight(n)]),
      ),
    );
    expect(notes.join()).toMatch(/not passive: \|r̂\| reaches 1.2/);
  });

  it('is refused if it comes before its cause', () => {
    expect(() => importReflection(fig5b, Buffer.from('t,r\n-1,0\n5,-1'))).toThrow(
      /Line 2: the time is negative/,
    );
  });
});

describe('an impedance', () => {
  const PEAKS = [200, 600, 1000].map((hz) => peakNear(tubeImpedance, hz));
  const imported = (text: string, options?: ImpedanceOptions) =>
    importImpedance(presetPatch('clarinet'), Buffer.from(text), options);
  const DEGREES = 180 / Math.PI;

  it.each<[string, string, RegExp, ImpedanceOptions?]>([
    ['real and imaginary parts', impedanceText((z, hz) => [hz, z.re, z.im]), /real and imaginary/],
    ['the other sign of time', impedanceText((z, hz) => [hz, z.re, -z.im]), /Reversed the sign/],
    ['radians', impedanceText((z, hz) => [hz, z.magnitude, z.angle]), /in radians/],
    ['degrees', impedanceText((z, hz) => [hz, z.magnitude, z.angle * DEGREES]), /in degrees/],
    [
      'kHz and dB',
      impedanceText((z, hz) => [hz / 1000, 20 * Math.log10(z.magnitude), z.angle], 'f (kHz),|Z| (dB),phase'),
      /to 2038 Hz/,
    ],
    [
      'physical units',
      impedanceText((z, hz) => [hz, 2.3e6 * z.re, 2.3e6 * z.im]),
      /Divided by Zc = 2.\d+e\+6, assumed/,
    ],
    [
      'a given Zc',
      impedanceText((z, hz) => [hz, 40 * z.re, 40 * z.im]),
      /Divided by Zc = 40.00\./,
      { zc: 40 },
    ],
    [
      'a magnitude alone',
      impedanceText((z, hz) => [hz, z.magnitude]),
      /phase was rebuilt/,
      { form: 'magnitude' },
    ],
  ])('in %s keeps three peaks within 5 cents and 1 dB', (_, text, note, options) => {
    const { patch, notes } = imported(text, options);
    expect(notes.join(' ')).toMatch(note);
    const worst = misses(impedanceOfPatch(patch), PEAKS);
    expect(worst.cents).toBeLessThan(5);
    expect(worst.decibels).toBeLessThan(1);
  });

  it('is made passive, and says what was repaired', () => {
    const { patch, notes } = imported(impedanceText((z, hz) => [hz, hz === 400 ? -0.2 : z.re, z.im]));
    expect(notes.join(' ')).toMatch(/Repaired 1 row/);
    expect(
      Math.min(
        ...spaced(1, 8000, 1500)
          .map(impedanceOfPatch(patch))
          .map(({ re }) => re),
      ),
    ).toBeGreaterThan(0);
  });

  it('plays near its first peak', () => {
    const { patch } = imported(impedanceText((z, hz) => [hz, z.re, z.im]));
    const pitch = measurePitch(simulate(patch, patch.rate / 4, patch.rate).q, patch.rate)!;
    expect(Math.abs(cents(pitch, PEAKS[0].frequency))).toBeLessThan(25);
  });

  it.each([
    [
      impedanceText((z, hz) => [hz, z.magnitude, z.angle + hz / 90], 'f,magnitude,phase'),
      /phase in this file is unusable/,
    ],
    [impedanceText((z, hz) => [hz, z.magnitude]), /needs three columns/],
    [impedanceText((z, hz) => [hz / 1000, z.re, z.im]), /must be in hertz/],
    ['100,1,0\n200,1,0', /at least 16 rows/],
  ])('is refused with the reason (%#)', (text, message) => {
    expect(() => imported(text)).toThrow(message);
  });
});

describe('a bore used as a reflection function', () => {
  it('keeps its first three peaks', () => {
    const bore = importBore(fig5b, Buffer.from(SINGLE)).patch as BorePatch;
    const peaks = [212, 557, 912].map((hz) => peakNear(impedanceOfPatch(bore), hz));
    const worst = misses(impedanceOfPatch(withResonator(bore, 'drawn').patch), peaks);
    expect(Math.min(...peaks.map(({ height }) => height))).toBeGreaterThan(5);
    expect(worst.cents).toBeLessThan(5);
    expect(worst.decibels).toBeLessThan(1);
  });
});
