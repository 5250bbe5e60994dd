import { describe, expect, test } from 'vitest';
import { cents } from '../../../engine/dsp/math.ts';
import {
  compareRecording,
  fitRecording,
  longestNote,
  parsePatch,
  presetPatch,
  render,
  withParameters,
} from '../../../engine/index.ts';
import { renderedTone } from '../../../engine/recordings/compare.ts';
import { differencesBetween } from '../../../engine/recordings/moves.ts';
import { recordingOf } from '../../../engine/recordings/recording.ts';
import { heldNote } from '../../../engine/runtime/render.ts';
import { inRoom, toneAt } from '../../support/recordings.ts';

const toneIn = (samples) => longestNote(recordingOf({ samples, rate: 48000, notes: [] }));
const recordedFrom = (patch, note) => toneIn(inRoom(render(patch, { seconds: 1.6, events: heldNote(note) })));
const clarinet = presetPatch('clarinet');

describe('from its own sound, with a room and noise', () => {
  test.each([
    ['clarinet', 62, { 'exciter.gamma': 0.56, 'exciter.zeta': 0.45, 'output.trebleCut': 900 }],
    ['flute', 72, { 'exciter.h': 0.15, 'output.bassCut': 10, 'output.presence': -5 }],
    ['trumpet', 67, { 'exciter.mouthPressure': 2500, 'output.trebleCut': 1200 }],
    ['violin-measured', 69, { 'exciter.position': 0.09, 'exciter.force': 0.9, 'output.bassCut': 1500 }],
  ])(
    '%s is recovered, as near as the room lets the true patch be',
    async (name, note, changes) => {
      const start = presetPatch(name);
      const truth = withParameters(start, changes);
      const tone = recordedFrom(truth, note);
      const [untouched, room] = [start, truth].map((each) => compareRecording(each, tone, 64).distance);
      expect(untouched).toBeGreaterThan(room + 1.5);

      const { patch, distance, notes } = await fitRecording({ patch: start, tones: [tone] }, { trials: 240 });
      expect(distance).toBeLessThan(room + 0.5);
      expect(notes.join(' ')).toMatch(/one solution among several/);
      // It is an ordinary patch, which plays the note as it stands.
      const stored = parsePatch(JSON.parse(JSON.stringify(patch)));
      expect(Math.abs(cents(renderedTone(stored).pitch, tone.pitch))).toBeLessThan(2);
      expect(compareRecording(stored, tone).distance).toBeCloseTo(distance, 6);
    },
    120_000,
  );

  test('a slow attack is found', async () => {
    const tone = recordedFrom(withParameters(clarinet, { 'player.attack': 0.22 }), 62);
    const { patch } = await fitRecording({ patch: clarinet, tones: [tone] }, { trials: 32 });
    expect(Math.abs(Math.log2(renderedTone(patch).rise / tone.rise))).toBeLessThan(0.5);
  });

  test('two notes share one instrument, and each is played by its key', async () => {
    const truth = withParameters(clarinet, { 'exciter.zeta': 0.45, 'output.trebleCut': 1100 });
    const tones = [55, 66].map((note) => recordedFrom(truth, note));
    const { patch, comparisons } = await fitRecording({ patch: clarinet, tones }, { trials: 200 });
    expect(comparisons.map(({ note }) => note)).toEqual(['G3', 'F♯4']);
    for (const tone of tones) {
      const { distance, cents } = compareRecording(patch, tone);
      expect(distance).toBeLessThan(compareRecording(truth, tone, 64).distance + 1);
      expect(Math.abs(cents)).toBeLessThan(5);
    }
  }, 120_000);
});

describe('the search', () => {
  const plan = { patch: clarinet, tones: [toneIn(toneAt(233, 0.6))] };

  test('is the same for one seed however it is dealt out, and its best never gets worse', async () => {
    const bests = [];
    const onProgress = ({ best }) => bests.push(best.distance);
    const [one, three, other] = [
      await fitRecording({ ...plan, seed: 1 }, { trials: 64, onProgress }),
      await fitRecording({ ...plan, seed: 1 }, { trials: 64, threads: 3 }),
      await fitRecording({ ...plan, seed: 2 }, { trials: 64 }),
    ];
    expect(three.patch).toEqual(one.patch);
    expect(other.patch).not.toEqual(one.patch);
    expect(bests).toHaveLength(4);
    expect(bests.at(-1)).toBeLessThanOrEqual(bests[0]);
  }, 120_000);

  test('leaves the build alone unless it is freed, and keeps within bounds that are given', async () => {
    const { patch } = await fitRecording({ ...plan, free: ['exciter.zeta=0.3:0.32'] }, { trials: 32 });
    expect(patch.exciter.zeta).toBeGreaterThanOrEqual(0.3);
    expect(patch.exciter.zeta).toBeLessThanOrEqual(0.32);
    for (const line of differencesBetween(clarinet, patch))
      expect(line).toMatch(
        /^(exciter\.(gamma|zeta|mass|damping|reference)|resonator\.roundTrip|player\.attack|output\.\w+):/,
      );
  });

  test('draws F(q) and r(t) on request', async () => {
    const { patch, distance } = await fitRecording(
      { ...plan, free: ['curve', 'reflection'] },
      { trials: 96 },
    );
    expect(patch.exciter.curve).toHaveLength(12);
    expect(JSON.stringify(patch.resonator)).toContain('pulses');
    expect(distance).toBeLessThan(compareRecording(clarinet, plan.tones[0]).distance);
  }, 120_000);

  test.each([
    [{ patch: presetPatch('gong') }, /is struck/],
    [{ free: ['output.gain'] }, /can free playing, exciter, curve, reflection/],
    [{ free: ['exciter.zeta=0.4:0.3'] }, /must rise/],
    [{ patch: presetPatch('violin-measured'), free: ['curve'] }, /no smooth curve/],
    [{ patch: presetPatch('flute') }, /B♭3 is outside the range/],
  ])('refuses what it cannot do (%#)', (given, message) =>
    expect(fitRecording({ ...plan, ...given }, { trials: 16 })).rejects.toThrow(message),
  );
});
