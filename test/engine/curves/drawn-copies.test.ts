import { describe, expect, it } from 'vitest';
import { measurePitch } from '../../../engine/dsp/pitch.ts';
import { handlesFromFormula } from '../../../engine/curves/formula.ts';
import type { Handle } from '../../../engine/curves/spline.ts';
import { cents, peak, rms } from '../../../engine/dsp/math.ts';
import { applyChanges, withParameters } from '../../../engine/editing/patches.ts';
import { presetPatch } from '../../../engine/editing/presets.ts';
import { handlesOf, storedCurve } from '../../../engine/elements/contact/characteristic.ts';
import { instrumentOf } from '../../../engine/instruments/registry.ts';
import type { Patch } from '../../../engine/patch/schema.ts';
import { simulate } from '../../../engine/runtime/simulate.ts';

function drawn(patch: Patch, handles?: Handle[]): Patch {
  const curve = instrumentOf(patch).characteristic!(patch);
  return applyChanges(patch, [
    { path: 'exciter.curve', value: storedCurve(curve, handles ?? handlesOf(curve)) },
  ]);
}

function worstDifference(a: Patch, b: Patch): number {
  const [one, other] = [a, b].map((patch) => simulate(patch, 40 * 256).q);
  return peak(one.map((value, i) => value - other[i]));
}

function expectSameTone(a: Patch, b: Patch) {
  const [one, other] = [a, b].map((patch) => simulate(patch, patch.rate / 2, 2 * patch.rate).q);
  expect(Math.abs(cents(measurePitch(one, a.rate)!, measurePitch(other, b.rate)!))).toBeLessThan(0.5);
  expect(Math.abs(rms(other) / rms(one) - 1)).toBeLessThan(0.005);
}

describe('a drawn parabola', () => {
  const fig5b = presetPatch('mcintyre-fig5b');

  it.each<[string, Handle[] | undefined]>([
    ['copied from the preset', undefined],
    [
      'of three handles',
      [
        [-2, 0],
        [0.5, 1.25, 'smooth'],
        [3, 0],
      ],
    ],
    ['typed as a formula', handlesFromFormula('0.2*(3-q)*(q+2)', -2, 5)],
  ])('%s reproduces every sample of Fig 5b within 1e-3', (_, handles) => {
    expect(worstDifference(fig5b, drawn(fig5b, handles))).toBeLessThan(1e-3);
  });

  it('slides with the blowing pressure', () => {
    const slid = withParameters(drawn(fig5b), { 'exciter.p': 3.3 });
    const analytic = withParameters(fig5b, { 'exciter.p': 3.3, 'exciter.qc': -1.7 });
    expect(worstDifference(analytic, slid)).toBeLessThan(1e-3);
  });
});

describe('turning an analytic curve into a drawn one', () => {
  it.each(['clarinet', 'flute', 'violin', 'mcintyre-fig7', 'mcintyre-fig13', 'farner-fig14'])(
    'keeps the pitch and level of %s',
    (name) => expectSameTone(presetPatch(name), drawn(presetPatch(name))),
  );

  it('keeps the bow force as a scale', () => {
    const [analytic, copy] = [presetPatch('mcintyre-fig7'), drawn(presetPatch('mcintyre-fig7'))].map(
      (patch) => withParameters(patch, { 'exciter.force': 1.3 }),
    );
    expectSameTone(analytic, copy);
  });

  it.each(['clarinet', 'flute', 'violin', 'mcintyre-fig5a', 'farner-fig14', 'schumacher-fig5'])(
    'keeps the pitch and level of %s when it is r(t) that is drawn',
    (name) => {
      const patch = presetPatch(name);
      const changes = instrumentOf(patch).reflections!(patch).map((slot) => ({
        path: slot.path,
        value: slot.shape(),
      }));
      expectSameTone(patch, applyChanges(patch, changes));
    },
  );
});

describe.each(['saxophone', 'trumpet'])('a drawing on the valve of %s', (name) => {
  const own = withParameters(presetPatch(name), { 'player.noise': 0 });
  const handles = handlesOf(instrumentOf(own).characteristic!(own));

  it('sounds the same when it is a copy', () => expectSameTone(own, drawn(own)));

  it.each([0.7, 0.9, 1.3])('acts as a channel %f times as wide when it is scaled so', (times) => {
    const scaled = drawn(
      own,
      handles.map(([q, f, ...rest]) => [q, times * f, ...rest] as Handle),
    );
    const wider = withParameters(own, { 'exciter.width': times * own.exciter.width });
    const [one, other] = [scaled, wider].map((patch) => simulate(patch, patch.rate / 2, patch.rate).q);
    expect(Math.abs(cents(measurePitch(one, own.rate)!, measurePitch(other, own.rate)!))).toBeLessThan(10);
    expect(Math.abs(rms(other) / rms(one) - 1)).toBeLessThan(0.1);
  });
});
