// A key never waits for its tuning.
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { cents } from '../../../engine/dsp/math.ts';
import { measurePitch, noteFrequency, presetPatch, withParameters } from '../../../engine/index.ts';
import { Tuner } from '../../../engine/runtime/tuner.ts';
import { lessonOfNote, TuningMemory } from '../../../engine/runtime/tuning-memory.ts';
import { Session } from '../../../main/sessions/session.ts';
import { run } from '../../support/cli.ts';
import { scratchFolders } from '../../support/folders.ts';
import { openWorkbench } from '../../support/workbench.ts';

const scratch = scratchFolders();
const SOON = { timeout: 30_000 };

async function open(patch) {
  const library = scratch();
  const client = await openWorkbench(library, patch);
  onTestFinished(async () => void (await client.quit()));
  return { client, library };
}

async function errorOf(client, note) {
  await client.advance(30);
  const { signals, rate } = await client.ask('excerpt', { names: ['q'], steps: 16_000 });
  return Math.abs(cents(measurePitch(signals.q, rate) ?? NaN, noteFrequency(note)));
}

test.for([
  ['saxophone', 64, 5],
  ['clarinet', 70, 2],
  ['plucked', 75, 1],
])(
  'the first note of %s is handled before the next step, is refined while it sounds, and replays',
  async ([name, note, limit]) => {
    const { client, library } = await open(presetPatch('flute'));
    await client.ask('startRecording');
    await Promise.all([
      client.ask('play', { event: { type: 'load', patch: presetPatch(name), idle: true } }),
      client.press(note, 90),
      client.advance(1),
    ]);
    await expect.poll(() => errorOf(client, note), SOON).toBeLessThan(limit);
    await client.ask('stopRecording');
    const [{ id }] = await client.ask('sessions');
    const events = [...new Session(join(library, 'sessions', id)).events()];
    expect(events.slice(0, 2).map(({ step, event }) => [event.type, step])).toEqual([
      ['load', 0],
      ['noteOn', 0],
    ]);
    expect(await client.ask('verifySession', { id, job: 1 })).toEqual({ notes: [] });
    expect(client.notices.filter((text) => !text.startsWith('Recorded'))).toEqual([]);
  },
);

test.for([
  ['clarinet', { 'resonator.roundTrip': 260 }, 2],
  ['saxophone', { 'resonator.stretch': 1.05 }, 10],
  ['violin', { 'player.referencePitch': 415 }, 2],
])('what was learnt of %s carries over %o', ([name, values, limit]) => {
  const [patch, memory] = [presetPatch(name), new TuningMemory()];
  memory.learn(lessonOfNote(patch, 64, 64, new Tuner(patch).tune(64)));
  const edited = withParameters(patch, values);
  const guess = memory.estimate(edited, 64, 64);
  const trials = new Tuner(edited).trials(64, 64, guess);
  let turn;
  while (!(turn = trials.next()).done);
  expect(Math.abs(cents(guess.stretch, turn.value.tuning.stretch))).toBeLessThan(limit);
});

test('a note that does not speak says so, in the window each time and on the command line', async () => {
  const { client } = await open(withParameters(presetPatch('clarinet'), { 'exciter.gamma': 0.2 }));
  await client.press(69);
  await client.notice(/^A4 does not speak at velocity 64/);
  await client.press(69);
  expect(client.notices).toHaveLength(2);
  expect(await run(scratch(), 'render clarinet --set exciter.gamma=0.2 --note A4 -o x.wav')).toMatchObject({
    code: 0,
    stderr: 'A4 does not speak at velocity 64: there is no tone after 0.6 s.\n',
  });
});

test('a note that cannot be tuned says why', () => {
  const scraped = withParameters(presetPatch('violin'), { 'exciter.force': 60 });
  expect(new Tuner(scraped).judge(69).complaint).toMatch(/^A4 cannot be tuned/);
});
