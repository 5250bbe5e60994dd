// Files that version 1.0 wrote. They are never regenerated: every later version must open them as they are.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { measurePitch, simulate } from '../../../engine/index.ts';
import { replayedSound } from '../../../main/sessions/replays.ts';
import { Session } from '../../../main/sessions/session.ts';
import { scratchFolders } from '../../support/folders.ts';
import { ROOT } from '../../support/needs.ts';
import { readWav } from '../../support/wav.ts';
import { openWorkbench } from '../../support/workbench.ts';

const library = scratchFolders()();
cpSync(join(ROOT, 'test', 'fixtures', 'format-1'), library, { recursive: true });
const client = await openWorkbench(library);
afterAll(() => client.quit());

test('a format-1 patch opens with every value that it holds, and sounds', async () => {
  const patch = await client.ask('readPatch', { folder: 'patches', name: 'Drawn' });
  const written = JSON.parse(readFileSync(join(library, 'patches', 'Drawn.json'), 'utf8'));
  expect(patch).toMatchObject({ ...written, format: patch.format });
  const pitch = measurePitch(simulate(patch, 8192, patch.rate).q, patch.rate)!;
  expect((pitch * 2 * written.resonator.roundTrip) / written.rate).toBeCloseTo(1, 2);
});

test('a format-1 session opens with its sound, probes and events, and replays', async () => {
  const id = 'crescendo';
  const folder = join(library, 'sessions', id);
  expect(await client.ask('session', { id })).toMatchObject({
    title: 'A crescendo',
    notes: 'γ from 0.52 to 0.6',
    samples: 8192,
    markers: [{ sample: 4096, label: 'Louder' }],
    lanes: [{ name: 'exciter.gamma', samples: [0, 2048], values: [0.52, 0.6] }],
    probeFiles: [{ names: ['q', 'f'], rate: 24_000, frames: 4096 }],
  });
  const { sound } = readWav(join(folder, 'audio.wav'));
  expect(await client.ask('readSession', { id, file: -1, from: 0, frames: 8192 })).toEqual(sound);

  // Only the build that recorded it promises the very same samples.
  const replayed: number[] = [];
  for (const block of replayedSound(new Session(folder), { notes: [] })) replayed.push(...block);
  expect(replayed).toHaveLength(8192);
  const pitchOf = (samples: ArrayLike<number>) =>
    measurePitch(Float32Array.from(samples).subarray(6000), 48_000)!;
  expect(pitchOf(replayed) / pitchOf(sound)).toBeCloseTo(1, 2);
});
