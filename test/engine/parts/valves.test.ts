// Valves, the slide, the cavity and lossy holes, in time against the transfer matrices.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { reflectanceOf } from '../../../engine/dsp/complex.ts';
import { cents, decibels, peak, rms } from '../../../engine/dsp/math.ts';
import { strongestPartial } from '../../../engine/dsp/spectrum.ts';
import { responseOf } from '../../../engine/elements/taps.ts';
import { findResonances, refinePeak } from '../../../engine/elements/resonances.ts';
import { parsePatch, presetPatch, simulate } from '../../../engine/index.ts';
import { inputImpedance } from '../../../engine/parts/bore/transfer-matrix.ts';
import { record } from '../../../engine/runtime/simulate.ts';
import { Simulation } from '../../../engine/runtime/simulation.ts';
import { bores, real } from '../../support/arbitraries.ts';

const RATE = 96000;
const TUBE = [
  [0, 6],
  [800, 6],
];
const valve = (pressed, more = {}) => ({
  label: 'v',
  position: 300,
  reconnection: 323,
  radius: 6,
  length: 170,
  pressed,
  ...more,
});
/** A stiff little reed, which lets one short puff through. */
const PUFF = {
  exciter: {
    type: 'valve',
    mouthPressure: 0,
    area: 0,
    opening: 0.05,
    width: 1,
    closingPressure: 40000,
    frequency: 3000,
  },
  gestures: [
    {
      type: 'envelope',
      target: 'exciter.mouthPressure',
      mode: 'set',
      points: [
        [0, 30000],
        [0.001, 30000],
        [0.0015, 0],
      ],
    },
  ],
};
const patchOf = (resonator, more = PUFF) =>
  parsePatch({
    ...presetPatch('trumpet'),
    rate: RATE,
    player: { attack: 0 },
    ...more,
    resonator: { type: 'bore', profile: TUBE, ...resonator },
  });
const peaksOf = ({ resonator }) => {
  const impedance = inputImpedance(resonator);
  return findResonances((hz) => reflectanceOf(impedance(hz)), 30, 1000, 500, 4).map(
    ({ frequency }) => frequency,
  );
};

test.each([
  ['a valve up', { valves: [valve(0)] }],
  ['a valve down', { valves: [valve(1)] }],
  ['a valve half way', { valves: [valve(0.5)] }],
  ['a valve a fifth of the way', { valves: [valve(0.2)] }],
  ['a narrow bypass', { valves: [valve(1, { radius: 4.5 })] }],
  [
    'two valves down, with no wall losses',
    { wallLosses: false, valves: [valve(1), valve(1, { label: 'w', position: 330, reconnection: 350 })] },
  ],
  ['a slide', { slide: 333, profile: [...TUBE, [900, 25]] }],
  ['a cavity', { cavity: 17 }],
])('with %s, the scheme has the peaks of the transfer matrices', (_, resonator) => {
  const patch = patchOf(resonator);
  const { q, f } = simulate(patch, RATE / 2);
  const spectrum = (weights, hz) => responseOf({ delay: 0, weights }, hz / RATE);
  const simulated = (hz) => reflectanceOf(spectrum(q, hz).over(spectrum(f, hz)));
  for (const hz of peaksOf(patch))
    expect
      .soft(Math.abs(cents(refinePeak(simulated, hz / 1.03, hz * 1.03).frequency, hz)), `${hz}`)
      .toBeLessThan(5);
});

test('a slide is as much more tube', () => {
  const longer = peaksOf(
    patchOf({
      profile: [
        [0, 6],
        [1000, 6],
      ],
    }),
  );
  peaksOf(patchOf({ slide: 200 })).forEach((hz, i) => expect(cents(hz, longer[i])).toBeCloseTo(0, 2));
});

test('a valve that moves while the note sounds lowers it, with no burst', () => {
  const patch = presetPatch('trumpet-bb');
  const simulation = new Simulation(patch);
  const open = record(simulation, patch.rate / 2).q.subarray(-14400);
  simulation.handle({ type: 'change', changes: [{ path: 'resonator.valves.1.pressed', value: 1 }] });
  const moving = record(simulation, patch.rate).q;
  simulation.dispose();
  const pitch = (q) => strongestPartial(q, patch.rate, 400, 500).frequency;
  expect(cents(pitch(moving.subarray(-14400)), pitch(open))).toBeCloseTo(-90, -1.6);
  expect(peak(moving)).toBeLessThan(1.5 * peak(open));
});

test('no bore with valves and lossy holes gains energy once it is left unblown', () => {
  const valves = fc.array(
    fc.tuple(real(0.01, 0.15), real(0.5, 12), real(5, 500), fc.oneof(real(0, 1), fc.constantFrom(0, 1))),
    { maxLength: 3 },
  );
  fc.assert(
    fc.property(bores, valves, fc.boolean(), (bore, sizes, roundBody) => {
      const length = bore.profile.at(-1)[0];
      const placed = sizes.map(([span, radius, bypass, pressed], i) => {
        const position = (0.2 + 0.2 * i) * length;
        return {
          label: `v${i}`,
          position,
          reconnection: position + span * length,
          radius,
          length: bypass,
          pressed,
        };
      });
      const holes = bore.holes.filter(
        ({ position }) => !placed.some((each) => position >= each.position && position <= each.reconnection),
      );
      const exciter = { ...PUFF.exciter, opening: 0.5, width: 10 };
      const { qo, qi } = simulate(
        patchOf({ ...bore, holes, valves: placed, roundBody, holeLosses: true }, { ...PUFF, exciter }),
        RATE / 4,
      );
      // What has gone in, less what has come back, is in the bore or has been lost.
      let [balance, most] = [0, 0];
      for (let n = 0; n < qo.length; n++) {
        balance += qo[n] ** 2 - qi[n] ** 2;
        most = Math.max(most, balance);
        if (!(balance >= -1e-4 * most)) throw new Error(`It gives back more than it got, at step ${n}.`);
      }
      expect(decibels(rms(qo.subarray(-RATE / 20)) / rms(qo.subarray(0, RATE / 20)))).toBeLessThan(0);
    }),
    { seed: 17, numRuns: 80 },
  );
});
