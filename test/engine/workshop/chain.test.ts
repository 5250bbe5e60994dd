import fc from 'fast-check';
import { expect, test } from 'vitest';
import { reflectanceOf } from '../../../engine/dsp/complex.ts';
import { cents, decibels, peak, spaced } from '../../../engine/dsp/math.ts';
import { findResonances, refinePeak } from '../../../engine/elements/resonances.ts';
import { presetPatch, sensitivityOf, withParameters } from '../../../engine/index.ts';
import { boreSchema } from '../../../engine/parts/bore/geometry.ts';
import { Chain, inputImpedance } from '../../../engine/parts/bore/transfer-matrix.ts';
import { valueAt, withValue } from '../../../engine/patch/paths.ts';
import { resonanceRows } from '../../../engine/workshop/tuning-table.ts';
import { referenceImpedance } from '../../reference/transfer-matrix.ts';
import { bores, real } from '../../support/arbitraries.ts';
import { withHandles } from '../../../engine/workshop/freedoms.ts';

function expectLikeTheReference(bore, top) {
  // The reference takes a cone's losses at its mean radius, so a steep one is given to it in pieces.
  const [start, end] = [bore.profile[0][0], bore.profile.at(-1)[0]];
  const profile = bore.profile.length > 10 ? bore.profile : withHandles(bore.profile, spaced(start, end, 80));
  const [fast, exact] = [inputImpedance(bore), referenceImpedance({ ...bore, profile })].map(
    (impedance) => (hz) => reflectanceOf(impedance(hz)),
  );
  for (const { frequency, height } of findResonances(fast, 30, top, 600, 6)) {
    const found = refinePeak(exact, frequency / 1.002, frequency * 1.002);
    expect(Math.abs(cents(found.frequency, frequency))).toBeLessThan(0.5);
    expect(Math.abs(decibels(found.height / height))).toBeLessThan(0.1);
  }
}

test('any bore has the peaks of the exact cones, within half a cent', () => {
  fc.assert(
    fc.property(bores, (source) =>
      expectLikeTheReference(boreSchema.parse({ ...source, wallLosses: true }), 3500),
    ),
    { seed: 18, numRuns: 40 },
  );
});

test('so has a rough scan with a step in it, and a trumpet with a valve half down and its slide out', () => {
  const profile = Array.from({ length: 1500 }, (_, i) => [
    0.4 * i,
    7 + 0.1 * Math.sin(i * i) + (i > 600 ? 2 : 0) + 20 * (i / 1500) ** 12,
  ]);
  expectLikeTheReference(boreSchema.parse({ type: 'bore', profile }), 2000);
  expectLikeTheReference(
    withParameters(presetPatch('trumpet-bb'), { 'resonator.valves.1.pressed': 0.5, 'resonator.slide': 80 })
      .resonator,
    1200,
  );
});

test.each([
  ['saxophone', 'holes.2.position'],
  ['saxophone', 'holes.6.radius'],
  ['saxophone', 'holes.6.chimney'],
  ['saxophone', 'profile.0.1'],
  ['saxophone', 'profile.2.1'],
  ['saxophone', 'profile.3.0'],
  ['saxophone', 'temperature'],
  ['saxophone', 'stretch'],
  ['trumpet-bb', 'valves.0.length'],
  ['trumpet-bb', 'valves.0.position'],
  ['trumpet-bb', 'slide'],
])('in %s, the adjoint’s slope for %s is that of finite differences', (name, path) => {
  const patch = withParameters(
    presetPatch(name),
    name === 'saxophone'
      ? { 'resonator.holes.6.opening': 0.7 }
      : { 'resonator.valves.0.pressed': 0.6, 'resonator.slide': 30 },
  );
  const bore = patch.resonator;
  const moved = (by) => withValue(bore, path, valueAt(bore, path) + by);
  const chain = new Chain(bore, 4000, 10);
  const change = chain.changeTo(moved(1e-6));
  fc.assert(
    fc.property(real(100, 2500), (hz) => {
      chain.tune(hz);
      const scale = chain.admittance().magnitude;
      const [above, below] = [1e-5, -1e-5].map((by) => referenceImpedance(moved(by))(hz));
      const expected = below
        .minus(above)
        .over(above.times(below))
        .scaled(1 / 2e-5);
      expect(change().scaled(1e6).minus(expected).magnitude).toBeLessThan(
        0.01 * expected.magnitude + 1e-5 * scale,
      );
    }),
    { seed: 1, numRuns: 12 },
  );
});

test.each(['saxophone', 'whistle'])(
  'the sensitivities of %s foretell what a tenth of a millimetre does',
  (name) => {
    const patch = presetPatch(name);
    const { positions, diameters, places, reaming } = sensitivityOf(patch);
    const expectShifts = (changed, slopes, millimetres) =>
      resonanceRows(changed).forEach(({ resonance }, row) => {
        const shift = cents(resonance, resonanceRows(patch)[row].resonance) / millimetres;
        expect.soft(Math.abs(shift - slopes[row])).toBeLessThan(0.08 * peak(slopes));
      });
    const { position, radius } = patch.resonator.holes[4];
    expectShifts(withParameters(patch, { 'resonator.holes.4.position': position + 0.1 }), positions[4], 0.1);
    expectShifts(withParameters(patch, { 'resonator.holes.4.radius': radius + 0.05 }), diameters[4], 0.1);
    // Both are cylinders there.
    const [[, own], place] = [patch.resonator.profile[0], places[2]];
    const cut = [
      [place - 5, own],
      [place - 5, own + 0.05],
      [place + 5, own + 0.05],
      [place + 5, own],
    ];
    expectShifts(
      withValue(patch, 'resonator.profile', patch.resonator.profile.toSpliced(1, 0, ...cut)),
      reaming[2],
      0.1,
    );
  },
);
