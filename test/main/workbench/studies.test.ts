import { afterAll, expect, test } from 'vitest';
import { emptyMap, storePixels } from '../../../engine/analysis/maps/map.ts';
import { computeMap, presetPatch } from '../../../engine/index.ts';
import { Session } from '../../../main/sessions/session.ts';
import { scratchFolders } from '../../support/folders.ts';
import { openWorkbench } from '../../support/workbench.ts';

const client = await openWorkbench(scratchFolders()());
afterAll(() => client.quit());

const plan = (count: number) => ({
  patch: presetPatch('schumacher-fig5'),
  x: { name: 'exciter.force', from: 0.5, to: 8, count, log: true },
  y: { name: 'exciter.initialRatio', from: 0, to: 2, count, log: false },
  periods: 30,
});
const progressOf = (wanted: number) => client.next('progress', ({ job }) => job === wanted);

test('a map is cancelled part-way, and the next arrives whole, as one thread computes it', async () => {
  const endless = client.ask('map', { job: 1, plan: plan(1000) });
  await progressOf(1);
  const answer = client.next('answer', ({ cancelled }) => cancelled);
  await Promise.all([client.ask('cancel', { job: 1 }), expect(endless).rejects.toThrow(), answer]);

  const values = emptyMap(plan(5));
  client.on(
    'progress',
    ({ job, progress }) => job === 2 && storePixels(values, progress.pixels, progress.values),
  );
  await client.ask('map', { job: 2, plan: plan(5) });
  expect(values).toEqual(computeMap(plan(5)));
});

test('a branch shows points as it goes and can be cancelled, and a bad one says why', async () => {
  const asked = {
    patch: presetPatch('farner-fig14'),
    name: 'exciter.gamma',
    from: 0.3,
    to: 0.45,
    harmonics: 9,
  };
  const long = client.ask('branch', { job: 3, ...asked, to: 0.9, harmonics: 400 });
  expect((await progressOf(3)).progress.points.length).toBeGreaterThan(0);
  await Promise.all([client.ask('cancel', { job: 3 }), expect(long).rejects.toThrow(/abort/)]);
  expect((await client.ask('branch', { job: 4, ...asked })).points.length).toBeGreaterThan(5);
  await expect(client.ask('branch', { job: 4, ...asked, name: 'exciter.nothing' })).rejects.toThrow(
    'exciter.nothing',
  );
});

test('a figure comes with its plots and its checks', async () => {
  const { panels, checks } = await client.ask('figure', { job: 5, preset: 'mcintyre-fig5a' });
  expect(panels.length).toBeGreaterThan(0);
  expect(new Set(checks.map(({ passed }) => passed))).toEqual(new Set([true]));
});

test('a note is tuned before it is played, and one out of range is refused', async () => {
  const press = (note: number) => client.ask('play', { event: { type: 'noteOn', note, velocity: 80 } });
  await expect(press(5)).rejects.toThrow(/range/);
  await client.ask('startRecording');
  // The release must not overtake the note that is still being tuned.
  await Promise.all([press(69), client.ask('play', { event: { type: 'noteOff', note: 69 } })]);
  await client.ask('stopRecording');
  const [{ id }] = await client.ask('sessions');
  const events = [...new Session((await client.ask('session', { id })).folder).events()].map(
    ({ event }) => event,
  );
  expect(events).toMatchObject([
    { type: 'noteOn', tuning: { stretch: expect.any(Number) } },
    { type: 'noteOff' },
  ]);
});
