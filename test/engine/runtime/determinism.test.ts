import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { presetPatch, PRESETS } from '../../../engine/editing/presets.ts';
import { withParameters } from '../../../engine/index.ts';
import { instrumentOf, INSTRUMENTS } from '../../../engine/instruments/registry.ts';
import { record } from '../../../engine/runtime/simulate.ts';
import { Synthesiser } from '../../../engine/runtime/synthesiser.ts';
import { Simulation } from '../../../engine/runtime/simulation.ts';
import { patchAfter, replay, Recorder } from '../../../engine/runtime/recorder.ts';
import { largestDifference } from '../../support/differences.ts';
import { perform, performances } from './performances.ts';

const RING_ON = { wait: 3000 };
const options = { seed: 1, numRuns: 20, endOnFailure: true };

function replayed(synthesiser, events, until, from?) {
  const sound = [];
  for (const move of replay(synthesiser, events, until, from))
    if ('samples' in move) sound.push(...synthesiser.sound.subarray(0, move.samples));
  return Float32Array.from(sound).subarray(0, until - (from?.sample ?? 0));
}

/** The presets of each instrument that has any. */
const FAMILIES = INSTRUMENTS.map((instrument) =>
  PRESETS.map(({ name }) => name).filter((name) => instrumentOf(presetPatch(name)) === instrument),
).filter((names) => names.length > 0);

describe.each(FAMILIES)('%s and its kin', (...presets) => {
  test('the block size never changes the sound', () => {
    fc.assert(
      fc.property(performances(presets), fc.constantFrom(1, 7, 64, 100), ({ preset, moves }, block) => {
        const [whole, cut] = [undefined, block].map((size) =>
          perform(new Synthesiser(presetPatch(preset)), [...moves, RING_ON], size),
        );
        expect(largestDifference(whole, cut)).toBe(0);
      }),
      options,
    );
  });

  test('a recording that begins at any sample replays exactly', () => {
    fc.assert(
      fc.property(
        performances(presets),
        fc.noBias(fc.nat(7)),
        fc.nat(200),
        ({ preset, moves }, first, wait) => {
          const live = new Synthesiser(presetPatch(preset));
          perform(live, [...moves.slice(0, first), { wait }], 256);
          const recorder = new Recorder(live, ['q']);
          perform(live, [...moves.slice(first), RING_ON], 90, recorder);
          const { events, sound } = recorder.chunk();

          const restored = Synthesiser.restore(structuredClone(recorder.start));
          expect(largestDifference(replayed(restored, events, sound.length), sound)).toBe(0);
          expect(patchAfter(recorder.start.patch, events)).toEqual(live.patch);
        },
      ),
      options,
    );
  });

  // The fewer the probes, the plainer the loop that takes the steps.
  test.each(['qo', 'out'])('a simulation with only q and %s moves exactly as one with all', (probe) => {
    for (const name of presets) {
      const [full, lean] = [undefined, ['q', probe]].map((probes) =>
        record(new Simulation(presetPatch(name), { probes }), 3000),
      );
      expect(largestDifference(full.q, lean.q), name).toBe(0);
      expect(largestDifference(full[probe], lean[probe]), name).toBe(0);
    }
  });

  test('a curve on a reflection function gives the same steps a stage at a time, however the run is cut', () => {
    const cases = fc.record({
      name: fc.constantFrom('mcintyre-fig5a', 'mcintyre-fig5b', 'mcintyre-cascade'),
      p: fc.double({ min: 1, max: 4, noNaN: true }),
      roundTrip: fc.integer({ min: 12, max: 300 }),
      cut: fc.integer({ min: 1, max: 1999 }),
    });
    fc.assert(
      fc.property(cases, ({ name, p, roundTrip, cut }) => {
        const patch = withParameters(presetPatch(name), { 'exciter.p': p, 'resonator.roundTrip': roundTrip });
        const lean = new Simulation(patch, { probes: ['q', 'out'] });
        const staged = [cut, 2000 - cut].flatMap((steps) => [...record(lean, steps).out]);
        expect(largestDifference(staged, record(new Simulation(patch), 2000).out)).toBe(0);
      }),
      { seed: 1, numRuns: 60 },
    );
  });
});

test('taking a snapshot changes nothing, and one snapshot can be restored twice', () => {
  const [synthesiser, untouched] = [
    new Synthesiser(presetPatch('saxophone')),
    new Synthesiser(presetPatch('saxophone')),
  ];
  for (const each of [synthesiser, untouched]) perform(each, [{ wait: 777 }]);
  const snapshot = synthesiser.snapshot();
  const expected = perform(untouched, [RING_ON]);
  for (const each of [synthesiser, Synthesiser.restore(snapshot), Synthesiser.restore(snapshot)])
    expect(largestDifference(perform(each, [RING_ON]), expected)).toBe(0);
});

test('a replay can start from a checkpoint', () => {
  const synthesiser = new Synthesiser(presetPatch('mcintyre-fig5b'));
  const recorder = new Recorder(synthesiser, []);
  const blow = (value) => () => ({ type: 'change', changes: [{ path: 'exciter.p', value }] });
  perform(synthesiser, [{ wait: 500, action: blow(2.8) }, { wait: 30 * 48000 }], undefined, recorder);
  const { checkpoint, events: earlier } = recorder.chunk();
  perform(synthesiser, [{ wait: 500, action: blow(3.2) }, RING_ON], undefined, recorder);
  const { events, sound } = recorder.chunk();
  const restored = Synthesiser.restore({
    patch: patchAfter(recorder.start.patch, earlier),
    state: checkpoint.state,
  });
  expect(largestDifference(replayed(restored, events, recorder.samples, checkpoint), sound)).toBe(0);
});

test('the state of another instrument is refused', () => {
  const { state } = new Synthesiser(presetPatch('gong')).snapshot();
  expect(() => Synthesiser.restore({ patch: presetPatch('violin'), state })).toThrow('does not fit');
});
