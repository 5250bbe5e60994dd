import { describe, expect, it } from 'vitest';
import { harmonicLevels, timbreDistance } from '../../../engine/analysis/timbre.ts';
import { cents } from '../../../engine/dsp/math.ts';
import { asPlayed } from '../../../engine/editing/as-played.ts';
import { namesApart } from '../../../engine/editing/differences.ts';
import { titleOf, withLabels } from '../../../engine/editing/labels.ts';
import { presetPatch, render, simulate, withParameters } from '../../../engine/index.ts';
import { instrumentOf } from '../../../engine/instruments/registry.ts';
import { WOLF_PERIODS, wolfPeriods } from '../../../engine/analysis/wolf.ts';
import { measurePitch } from '../../../engine/dsp/pitch.ts';

const clarinet = presetPatch('clarinet');
const harder = withParameters(clarinet, { 'exciter.gamma': 0.7 });

describe('what the user reads', () => {
  it('has labels in place of names, and leaves what is no parameter alone', () => {
    expect(
      withLabels(
        clarinet,
        'exciter.gamma must be less. exciter.curve was redrawn, not exciter.nothing or my.output.gain.',
      ),
    ).toBe('Blowing pressure must be less. Curve F(q) was redrawn, not exciter.nothing or my.output.gain.');
    expect(withLabels(presetPatch('saxophone'), 'resonator.holes.2.radius')).toMatch(/^hole3: /);
  });

  it('tells an edited preset from the preset, and namesakes by what differs', () => {
    expect([clarinet, harder, { ...harder, name: 'Mine' }].map(titleOf)).toEqual([
      'clarinet',
      'clarinet (edited)',
      'Mine',
    ]);
    expect(namesApart([clarinet, harder, presetPatch('flute')])).toEqual([
      'clarinet, γ 0.52',
      'clarinet, γ 0.7',
      'flute',
    ]);
  });
});

describe('a patch as it is played', () => {
  it.each(['clarinet', 'flute', 'violin', 'saxophone', 'trumpet'])(
    'sounds by itself the note that %s was given',
    (name) => {
      const patch = presetPatch(name);
      const tuning = { stretch: 0.8, fingering: name === 'saxophone' ? 3 : -1 };
      const events = [{ seconds: 0, event: { type: 'noteOn', note: 64, velocity: 64, tuning } }];
      const [keyed, alone] = [
        render(patch, { seconds: 0.8, events }),
        render(asPlayed(patch, tuning), { seconds: 0.8 }),
      ].map((sound) => measurePitch(sound.subarray(24_000), 48_000));
      expect(Math.abs(cents(alone, keyed))).toBeLessThan(2);
    },
  );

  it.each([
    ['flute', 0.25],
    ['flute', 1.6],
    ['clarinet', 0.4],
    ['violin', 0.5],
  ])('has the timbre that %s has when its key stretches it by %f', (name, stretch) => {
    const [patch, tuning] = [presetPatch(name), { stretch, fingering: -1 }];
    const events = [{ seconds: 0, event: { type: 'noteOn', note: 64, velocity: 64, tuning } }];
    const [keyed, alone] = [
      render(patch, { seconds: 0.8, events }),
      render(asPlayed(patch, tuning), { seconds: 0.8 }),
    ]
      .map((sound) => sound.subarray(24_000))
      .map((steady) => harmonicLevels(steady, 48_000, measurePitch(steady, 48_000)));
    expect(timbreDistance(alone, keyed)).toBeLessThan(1);
  });
});

describe('a wolf', () => {
  function beatOf(patch) {
    const period = (patch.rate * patch.oversampling) / instrumentOf(patch).frequency(patch);
    return wolfPeriods(
      simulate(patch, Math.round(450 * period), Math.round((450 - WOLF_PERIODS) * period)).q,
      period,
    );
  }

  it('is found in both parts of Fig 14 of McIntyre et al., and is slower under the heavier bow', () => {
    const [light, heavy] = ['a', 'b'].map((part) => beatOf(presetPatch(`mcintyre-fig14${part}`)));
    expect(light).toBeGreaterThan(10);
    expect(heavy / light).toBeGreaterThan(1.2);
  });

  it.each([0.3, 1, 3.8, 20, 60])(
    'is not found in a violin with no bridge resonance, at force %s',
    (force) => {
      expect(beatOf(withParameters(presetPatch('violin'), { 'exciter.force': force }))).toBeUndefined();
    },
  );
});
