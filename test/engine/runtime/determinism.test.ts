import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { presetPatch } from '../../../engine/editing/presets.ts';
import { INSTRUMENTS } from '../../../engine/instruments/registry.ts';
import { record } from '../../../engine/runtime/record.ts';
import { Rig } from '../../../engine/runtime/rig.ts';
import { Simulation } from '../../../engine/runtime/simulation.ts';
import { patchAfter, replay, Take } from '../../../engine/runtime/take.ts';
import { largestDifference } from '../../support/differences.ts';
import { perform, performances } from './performances.ts';

const RING_ON = { wait: 3000 };
const options = { seed: 1, numRuns: 20, endOnFailure: true };

function replayed(rig, events, until, from?) {
  const sound = [];
  for (const move of replay(rig, events, until, from))
    if ('samples' in move) sound.push(...rig.sound.subarray(0, move.samples));
  return Float32Array.from(sound).subarray(0, until - (from?.sample ?? 0));
}

describe.each(INSTRUMENTS)('$id', (instrument) => {
  test('the block size never changes the sound', () => {
    fc.assert(
      fc.property(performances(instrument), fc.constantFrom(1, 7, 64, 100), ({ preset, moves }, block) => {
        const [whole, cut] = [undefined, block].map((size) =>
          perform(new Rig(presetPatch(preset)), [...moves, RING_ON], size),
        );
        expect(largestDifference(whole, cut)).toBe(0);
      }),
      options,
    );
  });

  test('a take that begins at any sample replays exactly', () => {
    fc.assert(
      fc.property(
        performances(instrument),
        fc.noBias(fc.nat(7)),
        fc.nat(200),
        ({ preset, moves }, first, wait) => {
          const live = new Rig(presetPatch(preset));
          perform(live, [...moves.slice(0, first), { wait }], 256);
          const take = new Take(live, ['q']);
          perform(live, [...moves.slice(first), RING_ON], 90, take);
          const { events, sound } = take.chunk();

          const restored = Rig.restore(structuredClone(take.start));
          expect(largestDifference(replayed(restored, events, sound.length), sound)).toBe(0);
          expect(patchAfter(take.start.patch, events)).toEqual(live.patch);
        },
      ),
      options,
    );
  });

  test('a lean simulation moves exactly as a full one', () => {
    for (const { name } of instrument.presets) {
      const [full, lean] = [false, true].map((lean) =>
        record(new Simulation(presetPatch(name), { lean }), 3000),
      );
      expect(largestDifference(full.q, lean.q), name).toBe(0);
      expect(largestDifference(full.qo, lean.qo), name).toBe(0);
    }
  });
});

test('taking a snapshot changes nothing, and one snapshot can be restored twice', () => {
  const [rig, untouched] = [new Rig(presetPatch('saxophone')), new Rig(presetPatch('saxophone'))];
  for (const each of [rig, untouched]) perform(each, [{ wait: 777 }]);
  const snapshot = rig.snapshot();
  const expected = perform(untouched, [RING_ON]);
  for (const each of [rig, Rig.restore(snapshot), Rig.restore(snapshot)])
    expect(largestDifference(perform(each, [RING_ON]), expected)).toBe(0);
});

test('a replay can start from a checkpoint', () => {
  const rig = new Rig(presetPatch('mcintyre-fig5b'));
  const take = new Take(rig, []);
  const blow = (value) => () => ({ type: 'change', changes: [{ path: 'exciter.p', value }] });
  perform(rig, [{ wait: 500, action: blow(2.8) }, { wait: 30 * 48000 }], undefined, take);
  const { checkpoint, events: earlier } = take.chunk();
  perform(rig, [{ wait: 500, action: blow(3.2) }, RING_ON], undefined, take);
  const { events, sound } = take.chunk();
  const restored = Rig.restore({ patch: patchAfter(take.start.patch, earlier), state: checkpoint.state });
  expect(largestDifference(replayed(restored, events, take.samples, checkpoint), sound)).toBe(0);
});

test('the state of another instrument is refused', () => {
  const { state } = new Rig(presetPatch('gong')).snapshot();
  expect(() => Rig.restore({ patch: presetPatch('violin'), state })).toThrow('does not fit');
});
