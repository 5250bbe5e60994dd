import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Complex } from '../../../engine/dsp/complex.ts';
import { TWO_PI } from '../../../engine/dsp/math.ts';
import { writeModes } from '../../../engine/formats/modes-table.ts';
import { importModes } from '../../../engine/importing/impedance-imports.ts';
import { impedanceOfPatch, InputError, parsePatch, presetPatch } from '../../../engine/index.ts';
import { real } from '../../support/arbitraries.ts';

const clarinet = presetPatch('clarinet');
const read = (text, options?) => importModes(clarinet, Buffer.from(text), options);
const PEAKS = [
  [200, 25, 40],
  [600, 50, 20],
];
const POLES = PEAKS.map(([hz, quality, height]) => {
  const [omega, decay] = [TWO_PI * hz, (Math.PI * hz) / quality];
  const turning = Math.sqrt(omega ** 2 - decay ** 2);
  return [-decay, turning, height * decay, (height * decay ** 2) / turning];
});
const table = (header, rows, separator = ',') =>
  [header, ...rows.map((row) => row.join(separator))].join('\n');
const peaks = (header, each) => table(header, PEAKS.map(each));
const poles = (header, each) => table(header, POLES.map(each));
const ZC = 1e6 * clarinet.resonator.zc;

test.each([
  ['with no header', table('', PEAKS, ' ')],
  ['by frequency, Q and height', table('frequency (Hz),Q,height', PEAKS)],
  [
    'in any order of rows and columns',
    table('Amplitude;Q factor;Frequency', PEAKS.map((row) => row.toReversed()).toReversed(), ';'),
  ],
  ['numbered', peaks('mode,f (Hz),Q,Z/Zc', (row, i) => [i + 1, ...row])],
  ['in kHz and dB', peaks('f (kHz),Q,height (dB)', ([hz, q, h]) => [hz / 1000, q, 20 * Math.log10(h)])],
  ['by damping ratio', peaks('frequency,damping ratio (%),amplitude', ([hz, q, h]) => [hz, 50 / q, h])],
  ['by width', peaks('omega (rad/s),bandwidth (Hz),peak', ([hz, q, h]) => [TWO_PI * hz, hz / q, h])],
  ['by FWHM', peaks('f (Hz),FWHM (Hz),height,dynamic range', ([hz, q, h]) => [hz, hz / q, h, 50])],
  ['with uncertainties', peaks('f,Δf,Q,ΔQ,height', ([hz, q, h]) => [hz, 0.5, q, 2, h])],
  ['by half width', peaks('f,half-width (Hz),height', ([hz, q, h]) => [hz, hz / q / 2, h])],
  [
    'by decay time',
    peaks('f,decay time (ms),amplitude', ([hz, q, h]) => [hz, (1000 * q) / (Math.PI * hz), h]),
  ],
  ['by T60', peaks('f,T60 (s),amplitude', ([hz, q, h]) => [hz, (6.907755 * q) / (Math.PI * hz), h])],
  ['by 1/Q', peaks('w_n,1/Q,Z_n', ([hz, q, h]) => [TWO_PI * hz, 1 / q, h])],
  ['in German', peaks('Nr,Frequenz [Hz],Dämpfung [%],Amplitude', ([hz, q, h], i) => [i + 1, hz, 50 / q, h])],
  ['numbered with gaps and no header', peaks('', (row, i) => [2 * i + 3, ...row])],
  ['as complex numbers', poles('s,C', ([a, b, c, d]) => [`(${a}+${b}j)`, `(${c}+${d}j)`])],
  ['over 2π', poles('Re(s)/2pi,Im(s)/2pi,Re(C),Im(C)', ([a, b, c, d]) => [a / TWO_PI, b / TWO_PI, c, d])],
  [
    'with polar residues',
    poles('Re(s),Im(s),|C|,arg(C)', ([a, b, c, d]) => [a, b, Math.hypot(c, d), Math.atan2(d, c)]),
  ],
  ['beside their frequencies', poles('f (Hz),Re(s),Im(s),Re(C),Im(C)', (row, i) => [PEAKS[i][0], ...row])],
  ['in megaohms', peaks('frequency (Hz),Q,height (MPa s/m3)', ([hz, q, h]) => [hz, q, (h * ZC) / 1e6])],
  ['by poles', table('pole_re_rad_s,pole_im_rad_s,residue_re,residue_im', POLES)],
  ['by poles with no header', table('', POLES, '\t')],
  ['by poles in SI', poles('Re(s),Im(s),Re(C),Im(C)', ([a, b, c, d]) => [a, b, c * ZC, d * ZC])],
  ['with the residues first', poles('residue_re,residue_im,pole_re,pole_im', ([a, b, c, d]) => [c, d, a, b])],
  [
    'by poles in hertz',
    poles('pole_re_hz,pole_im_hz,residue_re,residue_im', ([a, b, c, d]) => [a / TWO_PI, b / TWO_PI, c, d]),
  ],
  [
    'by rates of decay',
    poles('decay (1/s),frequency (Hz),residue re,residue im', ([a, b, c, d]) => [-a, b / TWO_PI, c, d]),
  ],
  [
    'with the conjugates listed',
    table(
      '',
      POLES.flatMap(([a, b, c, d]) => [
        [a, b, c, d],
        [a, -b, c, -d],
      ]),
    ),
  ],
])('the same two modes read alike %s', (_, text) => {
  const { modes } = read(text).patch.resonator;
  expect(modes).toHaveLength(2);
  modes.forEach(({ frequency, quality, height, phase }, i) => {
    [frequency, quality, height].forEach((value, k) => expect(value).toBeCloseTo(PEAKS[i][k], 3));
    expect(phase).toBeCloseTo(0, 3);
  });
});

test('a real pole stands alone', () => {
  const impedance = impedanceOfPatch(read(table('', [[-300, 0, 600, 0], POLES[0]])).patch);
  const rest = impedanceOfPatch(read(table('', [POLES[0]])).patch);
  for (const hz of [0, 50, 1000])
    expect(
      impedance(hz)
        .minus(rest(hz))
        .minus(new Complex(600).over(new Complex(300, TWO_PI * hz))).magnitude,
    ).toBeLessThan(1e-3);
});

test('a Zc that is given divides the heights, and is kept for an exciter in SI', () => {
  const { resonator } = read('200,25,1.6e8', { zc: 4e6 }).patch;
  expect([resonator.modes[0].height, resonator.zc]).toEqual([40, 4]);
});

test.each([
  [
    'an unstable pole',
    'pole_re,pole_im,residue\n-10,1000,50\n3,2000,50',
    /Line 3: the pole’s real part is 3/,
  ],
  ['a negative Q', '200,25,40\n600,-2,20', /Line 2: the Q is -2/],
  ['a height of zero', 'f,Q,height\n200,25,0', /Line 2: the height over Zc is 0/],
  ['a word among the numbers', '200,25,40\n600,high,20\n900,30,10', /Line 2/],
  [
    'a width that could mean several things',
    'f (Hz),damping (Hz),height\n200,0.6,40',
    /"damping \(Hz\)" does not say how wide/,
  ],
  ['a modal mass', 'f (Hz),Q,mass (kg)\n200,30,0.1', /"mass \(kg\)" is not the height/],
  ['a modal factor', 'omega_n,C_n,xi_n\n1256,800,0.016', /"C_n" is not the height/],
  ['a residue with no pole', 'pole frequency (Hz),Q,residue\n200,30,800', /"residue" is not the height/],
  ['a short impedance', 'f,re,im\n100,1,2\n200,1,-2', /at least 16 rows/],
  ['two columns', '200,25\n600,50', /3 numbers/],
  [
    'too many modes',
    table(
      'f,Q,height',
      Array.from({ length: 200 }, (_, i) => [100 + 20 * i, 30, 5]),
    ),
    /200 modes, over the limit of 128/,
  ],
])('%s is refused', (_, text, message) => {
  expect(() => read(text)).toThrow(InputError);
  expect(() => read(text)).toThrow(message);
});

test('a table that gains energy is played as it stands, and said to be active', () => {
  const { patch, notes } = read('f,Q,height,phase (deg)\n200,25,40,30');
  expect(patch.resonator).toMatchObject({ resistance: 0, modes: [{ phase: 30 }] });
  expect(notes.join()).toMatch(/not quite passive/);
});

test('what is written reads back as the same impedance', () => {
  const mode = fc.record({
    frequency: real(20, 9000),
    quality: real(0.6, 300),
    height: real(0.1, 90),
    phase: real(-40, 40),
  });
  const property = fc.property(
    fc.array(mode, { minLength: 1, maxLength: 30 }),
    real(0.5, 2),
    real(0, 1),
    real(20, 5000),
    (modes, stretch, resistance, hz) => {
      const patch = parsePatch({ ...clarinet, resonator: { type: 'modes', modes, stretch, resistance } });
      const [own, again] = [patch, read(writeModes(patch.resonator)).patch].map((each) =>
        impedanceOfPatch(each)(hz),
      );
      expect(own.minus(again).magnitude).toBeLessThan(1e-3 * (1 + own.magnitude));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 20 });
});
