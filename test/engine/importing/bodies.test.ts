import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Complex } from '../../../engine/dsp/complex.ts';
import { decibels, rmsFromZero, spaced } from '../../../engine/dsp/math.ts';
import { readBody } from '../../../engine/importing/body-imports.ts';
import { importBody, presetPatch, verdictOf } from '../../../engine/index.ts';
import { modalAdmittance } from '../../../engine/parts/fiddle/body.ts';
import { hasMeasurements, MEASURED } from '../../support/needs.ts';

const VIOLIN = presetPatch('violin-measured');
const MODES = [
  [280, 25, 0.025],
  [470, 30, 0.2],
  [1100, 20, 0.06],
  [2600, 5, 0.09],
].map(([frequency, quality, height]) => ({ frequency, quality, height }));
const BAND = spaced(100, 5000, 981);
const VALUES = BAND.map((hz) => modalAdmittance(MODES, hz));
const table = (header, cells, separator = ',') =>
  Buffer.from([header, ...BAND.map((hz, i) => cells(hz, VALUES[i]).join(separator))].join('\n'));

function obie(headerBytes, step, flags, first = 1) {
  const bytes = Buffer.alloc(headerBytes + 16 * BAND.length);
  bytes[0] = first;
  [5, 100, 5000].forEach((value, i) => bytes.writeDoubleLE(value, step + 8 * i));
  [1, BAND.length].forEach((value, i) => bytes.writeFloatLE(value, flags + 4 * i));
  VALUES.flatMap(({ re, im }) => [re, im]).forEach((value, i) =>
    bytes.writeDoubleLE(value, headerBytes + 8 * i),
  );
  return bytes;
}

describe('a bridge admittance', () => {
  const plain = table('frequency,real,imag', (hz, y) => [hz, y.re, y.im]);

  it.each([
    ['real and imaginary parts', plain],
    ['no header', table('', (hz, y) => [hz, y.re, y.im], '\t')],
    ['a column of coherence', table('f,re,im,coherence', (hz, y) => [hz, y.re, y.im, 1])],
    [
      'decibels and degrees',
      table(
        'Frequency (kHz);Magnitude (dB);Phase (deg)',
        (hz, y) => [hz / 1000, decibels(y.magnitude), (180 * y.angle) / Math.PI],
        ';',
      ),
    ],
    ['millimetres', table('Hz,Re (mm/s/N),Im (mm/s/N)', (hz, y) => [hz, 1000 * y.re, 1000 * y.im])],
    ['a reversed sensor', table('f,re,im', (hz, y) => [hz, -y.re, -y.im])],
    ['a .trf file', obie(110, 38, 62)],
    ['an .AvC file with words after it', Buffer.concat([obie(86, 1, 38), Buffer.from('notes')])],
  ])('reads the same with %s', (_, bytes) => {
    const { frequencies, values, hasPhase } = readBody(VIOLIN, bytes);
    expect([hasPhase, frequencies.length]).toEqual([true, BAND.length]);
    expect(frequencies[400]).toBeCloseTo(BAND[400], 6);
    expect(Math.max(...values.map((value, i) => value.minus(VALUES[i]).magnitude))).toBeLessThan(1e-9);
  });

  it.each([
    ['all of it', plain],
    ['its magnitude alone', table('f,magnitude', (hz, y) => [hz, y.magnitude])],
    [
      'a delayed measurement',
      table('f,re,im', (hz, y) => [
        hz,
        ...(({ re, im }) => [re, im])(y.times(Complex.polar(1, -2 * Math.PI * hz * 0.00125))),
      ]),
    ],
  ])('gives its tallest mode back from %s', (_, bytes) => {
    const { modes } = importBody(VIOLIN, bytes).patch.resonator;
    const fitted = modalAdmittance(modes, 470);
    expect(fitted.minus(modalAdmittance(MODES, 470)).magnitude).toBeLessThan(0.015);
    expect(modes.length).toBeLessThan(14);
  });

  it.each([
    [table('f,re,im', (hz, y) => [hz, 1e5 * y.re, 1e5 * y.im]), /velocity over force/],
    [Buffer.from('f,re,im\n100,0.1,0\n200,0.1,0'), /at least 50 rows/],
    [obie(110, 38, 62).subarray(0, 3000), /cut short/],
    [obie(86, 1, 38, 2), /sound at a microphone/],
  ])('is refused with the cause (%#)', (bytes, cause) =>
    expect(() => readBody(VIOLIN, bytes)).toThrow(cause),
  );

  it('is heard in full, whatever the blend was, and says so', () => {
    const { patch, notes } = importBody(VIOLIN, plain);
    expect([patch.resonator.blend, notes.at(-1)]).toEqual([0, expect.stringMatching(/blend of directions/)]);
  });

  it('goes under any bow, and under no wind', () => {
    const { patch } = importBody(presetPatch('violin'), plain);
    expect([patch.exciter.type, patch.resonator.type, verdictOf(patch, 200).regime]).toEqual([
      'bow',
      'fiddle',
      'Helmholtz',
    ]);
    expect(() => importBody(presetPatch('clarinet'), plain)).toThrow(/belongs to a bowed instrument/);
  });

  it.skipIf(!hasMeasurements).each(['klimke', 'levaggi', 'stoppani'])(
    'of the %s violin is fitted within 1.5 dB',
    (name) => {
      const bytes = readFileSync(join(MEASURED, `measured/violin-${name}-admittance.csv`));
      const { modes } = importBody(VIOLIN, bytes).patch.resonator;
      const rows = String(bytes)
        .split('\n')
        .map((line) => line.split(',').map(Number))
        .filter(([hz]) => hz >= 200 && hz <= 4000);
      expect(
        rmsFromZero(
          rows.map(([hz, re, im]) => decibels(modalAdmittance(modes, hz).magnitude / Math.hypot(re, im))),
        ),
      ).toBeLessThan(1.5);
    },
  );
});
