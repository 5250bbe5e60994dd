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
import { FIT_STEPS } from '../../../engine/recordings/fit.ts';
import { lostKeys } from '../../../engine/recordings/keys.ts';
import { differencesBetween } from '../../../engine/recordings/moves.ts';
import { recordingOf } from '../../../engine/recordings/recording.ts';
import { heldNote } from '../../../engine/runtime/render.ts';
import { speakingTime } from '../../support/listening.ts';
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

  test('a note is not held back in silence to mimic a rise', async () => {
    const hard = withParameters(presetPatch('clarinet-bb'), {
      'exciter.mouthPressure': 4000,
      'exciter.embouchure': 1.4,
    });
    const tone = { ...recordedFrom(hard, 65), rise: 0.06 };
    const { patch } = await fitRecording({ patch: hard, tones: [tone] }, { trials: 16 });
    expect(speakingTime(render(patch, { seconds: 1 }))).toBeLessThan(0.16);
  }, 120_000);

  test('the keys of an instrument that was recorded flat play at its pitch', async () => {
    const flat = withParameters(clarinet, { 'player.referencePitch': 430 });
    const tones = [57, 65].map((note) => recordedFrom(flat, note));
    const { patch } = await fitRecording({ patch: presetPatch('clarinet-bb'), tones }, { trials: 32 });
    expect(patch.player.referencePitch).toBeCloseTo(430, 0);
    for (const tone of tones) expect(Math.abs(compareRecording(patch, tone, 64).cents)).toBeLessThan(3);
  }, 120_000);

  test('a second take of a note is played by its velocity', async () => {
    const tones = [40, 127].map((velocity) =>
      toneIn(render(clarinet, { seconds: 1.6, events: heldNote(60, velocity) })),
    );
    expect(compareRecording(clarinet, tones[1], 64).distance).toBeGreaterThan(3);
    const { patch, comparisons, notes } = await fitRecording({ patch: clarinet, tones }, { trials: 96 });
    const { velocity } = comparisons[1];
    expect(notes).toContain(`A further take of C4 is played by its key at velocity ${velocity}.`);
    expect(compareRecording(patch, tones[1], velocity).distance).toBeLessThan(1.5);
  }, 120_000);

  test('a second take is finished though the softest velocity gives no tone', () => {
    const patch = withParameters(clarinet, { 'player.dynamicRange': 2, 'player.noise': 0 });
    const tones = [64, 106].map((velocity) =>
      toneIn(render(patch, { seconds: 1.6, events: heldNote(60, velocity) })),
    );
    expect(renderedTone(patch, 60, 16)).toBeUndefined();
    const problem = FIT_STEPS.prepareFit({ patch, tones });
    const finished = FIT_STEPS.finishAt({ problem, point: problem.start, microphone: patch.output });
    expect(finished?.comparisons[1].velocity).toBe(106);
  }, 120_000);

  test('notes two octaves apart end as near as the search showed them', async () => {
    const flute = presetPatch('flute');
    const tones = [60, 84].map((note) => recordedFrom(withParameters(flute, { 'exciter.h': 0.2 }), note));
    let shown;
    const onProgress = ({ best }) => (shown = best.distance);
    const { distance } = await fitRecording({ patch: flute, tones }, { trials: 96, onProgress });
    expect(Math.abs(distance - shown)).toBeLessThan(0.7);
  }, 120_000);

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

test('keys that a fit has lost are named', () => {
  const before = presetPatch('clarinet-bb');
  const after = withParameters(before, { 'resonator.stretch': 1.08 });
  expect(lostKeys({ before, after })).toMatch(
    /^Of 7 keys tried across the range, D3.* no longer play in tune/,
  );
  expect(lostKeys({ before, after: before })).toBeUndefined();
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
        /^(exciter\.(gamma|zeta|mass|damping|reference)|resonator\.roundTrip|player\.(attack|referencePitch)|output\.\w+):/,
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
