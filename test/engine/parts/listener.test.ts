// The direction from which a bore is heard, against the times of flight from its hole and its bell.
import { expect, test } from 'vitest';
import { Complex } from '../../../engine/dsp/complex.ts';
import { peak } from '../../../engine/dsp/math.ts';
import { component, measurePitch } from '../../../engine/dsp/pitch.ts';
import { ROOM, soundSpeedIn } from '../../../engine/elements/air.ts';
import { presetPatch, render, simulate, withParameters } from '../../../engine/index.ts';
import { Synthesiser } from '../../../engine/runtime/synthesiser.ts';
import { largestDifference } from '../../support/differences.ts';
import { clickRatio } from '../../support/listening.ts';

/** In metres: where the one open hole is, and the bell. */
const [HOLE, BELL] = [0.38, 0.56];
const heardFrom = (angle) =>
  withParameters(presetPatch('register-key'), {
    'resonator.holes.0.opening': 0,
    'resonator.listeningAngle': angle,
    'player.noise': 0,
  });
const { rate } = heardFrom(90);
const signalsFrom = (angle) => simulate(heardFrom(angle), rate / 2, rate / 2);

test.each([40, 135, 180])('at %i° the hole and the bell arrive by their distances', (angle) => {
  const [side, front, tried] = [90, 0, angle].map(signalsFrom);
  const pitch = measurePitch(side.q, rate);
  for (const hz of [pitch, 3 * pitch, 5 * pitch]) {
    const late = (metres) => new Complex(0, (-2 * Math.PI * hz * metres) / soundSpeedIn(ROOM)).exp();
    const [both, inLine, heard] = [side, front, tried].map(({ out }) => component(out, hz / rate));
    // Two directions tell the two sources apart, and they then give every other.
    const hole = inLine.minus(both).over(late(BELL - HOLE).minus(late(0)));
    const bell = both.minus(hole);
    const cosine = Math.cos((Math.PI * angle) / 180);
    const nearest = cosine > 0 ? BELL : 0;
    const expected = hole
      .times(late((nearest - HOLE) * cosine))
      .plus(bell.times(late((nearest - BELL) * cosine)));
    expect(Math.min(hole.magnitude, bell.magnitude) / both.magnitude).toBeGreaterThan(0.03);
    expect(heard.minus(expected).magnitude / hole.magnitude).toBeLessThan(0.01);
  }
});

test('the listener leaves the oscillation alone', () => {
  expect(largestDifference(signalsFrom(0).q, signalsFrom(90).q)).toBe(0);
});

test.each([
  [90, 0],
  [0, 180],
  [180, 90],
])('a jump from %i° to %i° has no click, and ends on the new sound', (from, to) => {
  const events = [
    { seconds: 0, event: { type: 'gate', on: true } },
    { seconds: 0.5, event: { type: 'change', changes: [{ path: 'resonator.listeningAngle', value: to }] } },
  ];
  const moved = render(heardFrom(from), { seconds: 1.2, events });
  const there = render(heardFrom(to), { seconds: 1.2, events: events.slice(0, 1) });
  expect(clickRatio(moved, 0.495, 0.9)).toBeLessThan(2);
  expect(largestDifference(moved.subarray(48000), there.subarray(48000))).toBeLessThan(1e-5 * peak(there));
});

function goesOnAlike(angle, stored) {
  const first = new Synthesiser(heardFrom(angle));
  for (let block = 0; block < 9; block++) first.advance(999);
  const snapshot = structuredClone(first.snapshot());
  stored?.(snapshot.state.simulation.parts.resonator);
  const [one, other] = [first, Synthesiser.restore(snapshot)].map((each) => {
    const sound = each.sound.slice(0, each.advance(1000));
    each.dispose();
    return sound;
  });
  expect(peak(one)).toBeGreaterThan(0.001);
  expect(other).toEqual(one);
}

test('a stored state keeps the sound that is still on its way', () => goesOnAlike(0));

test('a state from before there was a listener goes on as it was', () =>
  goesOnAlike(90, (bore) => {
    bore.version = 2;
    delete bore.listener;
  }));
