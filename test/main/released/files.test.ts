// What release 1.0.0 stored opens whole, and sounds as it did.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from 'vitest';
import { unpack } from '../../../engine/formats/binary.ts';
import { parseSavedMap } from '../../../engine/analysis/maps/map-file.ts';
import { computeMap, heldNote, parseNote, parsePatch, render } from '../../../engine/index.ts';
import { Synthesiser } from '../../../engine/runtime/synthesiser.ts';
import { SettingsFile } from '../../../main/library/settings-file.ts';
import { replayedSound } from '../../../main/sessions/replays.ts';
import { Session } from '../../../main/sessions/session.ts';
import { errorLevel } from '../../support/differences.ts';
import { scratchFolders } from '../../support/folders.ts';
import { RELEASED, releasedJson } from '../../support/released.ts';
import { readWav } from '../../support/wav.ts';
import { openWorkbench } from '../../support/workbench.ts';

const SAME_SOUND_DB = -40;
const FIRST_100_MS = 4800;
const NAMES = ['clarinet', 'drawn', 'flute', 'gong', 'plucked', 'saxophone', 'trumpet', 'violin', 'wolf'];

const library = scratchFolders()();
for (const folder of ['patches', 'sessions'])
  cpSync(join(RELEASED, folder), join(library, folder), { recursive: true });
const client = await openWorkbench(library);
afterAll(() => client.quit());

describe.each(NAMES)('%s', (name) => {
  const written = releasedJson('patches', `My ${name}.json`);
  const soundIn = (file) => readWav(join(RELEASED, 'sounds', file)).sound.map((sample) => sample / 2 ** 15);

  test('the patch opens with every value that it holds', async () => {
    const patch = await client.ask('readPatch', { folder: 'patches', name: `My ${name}` });
    expect(patch).toMatchObject(written);
  });

  test('the patch renders the same sound, as it stands and on a note', () => {
    const patch = parsePatch(written);
    expect(errorLevel(render(patch, { seconds: 0.4 }), soundIn(`${name}.wav`))).toBeLessThan(SAME_SOUND_DB);
    const note = render(patch, { seconds: 0.4, events: heldNote(parseNote('E4'), 90) });
    expect(errorLevel(note, soundIn(`${name}-E4.wav`))).toBeLessThan(SAME_SOUND_DB);
  });

  test('the session opens, and goes on from its stored state', async () => {
    const folder = join(library, 'sessions', name);
    const { sound } = readWav(join(folder, 'audio.wav'));
    const { title, notes } = releasedJson('sessions', name, 'session.json');
    expect(await client.ask('session', { id: name })).toMatchObject({ title, notes, samples: sound.length });

    const [report, replayed] = [{ notes: [] }, []];
    for (const block of replayedSound(new Session(folder), report)) replayed.push(...block);
    expect(report.notes).toEqual([]);
    expect(errorLevel(replayed, sound.subarray(0, FIRST_100_MS))).toBeLessThan(SAME_SOUND_DB);
    expect(errorLevel(replayed, sound)).toBeLessThan(SAME_SOUND_DB);
  });
});

test.each(readdirSync(join(RELEASED, 'moments')))('the state in %s goes on as it did', (file) => {
  const { patch, state, sound } = unpack(gunzipSync(readFileSync(join(RELEASED, 'moments', file))));
  const synthesiser = Synthesiser.restore({ patch: parsePatch(patch), state });
  const resumed = [];
  while (resumed.length < sound.length)
    resumed.push(...synthesiser.sound.subarray(0, synthesiser.advance(256)));
  expect(errorLevel(resumed, sound)).toBeLessThan(SAME_SOUND_DB);
});

test('the settings open with every value that they hold', () => {
  const settings = new SettingsFile(RELEASED);
  expect(settings.problem).toBeUndefined();
  expect(settings.values).toMatchObject(releasedJson('settings.json'));
});

test('the map opens, and its plan gives the same map again', () => {
  const { plan, values } = parseSavedMap(releasedJson('map.json'));
  const again = computeMap(plan);
  values.forEach((value, i) => {
    if (Number.isNaN(value)) expect(again[i]).toBeNaN();
    else expect(Math.abs(again[i] - value)).toBeLessThanOrEqual(1e-4 * Math.abs(value));
  });
});
