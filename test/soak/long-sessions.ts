// npm run soak:sessions
// The memory that a host needs to open and scrub a 6-minute and a 60-minute session. It writes 800 MB for a while.
import { rmSync } from 'node:fs';
import { cpus } from 'node:os';
import { BLOCK } from '../../engine/elements/signals/ramp.ts';
import { presetPatch } from '../../engine/index.ts';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import { Synthesiser } from '../../engine/runtime/synthesiser.ts';
import { Recorder } from '../../engine/runtime/recorder.ts';
import { SessionStore } from '../../main/library/session-store.ts';
import { SessionWriter } from '../../main/sessions/writer.ts';
import { connect } from '../support/client.ts';
import { startHost } from '../support/host.ts';
import { newFolder } from '../support/isolation.ts';
import { memoryOf } from './memory.ts';

const EVENTS_PER_SECOND = 10;
const [VIEWS, COLUMNS] = [100, 1000];

/** One second of a clarinet over and over, with a slider that never rests. It is for browsing, not for replay. */
function writeSession(store: SessionStore, seconds: number) {
  const synthesiser = new Synthesiser(presetPatch('clarinet'));
  const recorder = new Recorder(synthesiser, []);
  while (recorder.samples < SOUND_RATE) recorder.advanced(BLOCK, synthesiser.advance(BLOCK));
  const sound = recorder.chunk().sound.subarray(0, SOUND_RATE);
  const id = store.create('long');
  const writer = new SessionWriter(store.folderOf(id), 'long', recorder.start);
  for (let second = 0; second < seconds; second++) {
    const times = Array.from({ length: EVENTS_PER_SECOND }, (_, i) => second + i / EVENTS_PER_SECOND);
    const events = times.map((time) => ({
      step: Math.round(time * synthesiser.patch.rate),
      sample: Math.round(time * SOUND_RATE),
      event: {
        type: 'change' as const,
        changes: [{ path: 'exciter.gamma', value: 0.5 + 0.05 * Math.sin(time) }],
      },
    }));
    writer.write({ events, sound, probes: [] });
  }
  writer.close();
  return id;
}

async function measure(home: string, minutes: number) {
  console.error(`A session of ${minutes} minutes…`);
  const id = writeSession(new SessionStore(home), 60 * minutes);
  const host = await startHost({ home });
  try {
    const client = await connect(host.url);
    await client.next('status');
    const idle = await memoryOf(host);
    const began = performance.now();
    const { samples } = await client.ask('session', { id });
    await client.ask('overview', { id, from: 0, to: samples, columns: COLUMNS });
    const opening = performance.now() - began;
    const opened = await memoryOf(host);
    let most = opened;
    for (let view = 0; view < VIEWS; view++) {
      // All along the session, at every zoom from the whole down to milliseconds.
      const length = Math.round(samples / 4 ** (view % 10));
      const from = Math.round(((samples - length) * view) / VIEWS);
      await client.ask('overview', { id, from, to: from + length, columns: COLUMNS });
      most = Math.max(most, await memoryOf(host));
    }
    const row = {
      minutes,
      'sound MB': (4 * samples) / 1e6,
      'idle MB': idle,
      'opened MB': opened,
      'most MB': most,
      'ms to open': opening,
    };
    return Object.fromEntries(Object.entries(row).map(([name, value]) => [name, Math.round(value)]));
  } finally {
    await host.stop();
  }
}

const home = newFolder();
try {
  const rows = [await measure(home, 6), await measure(home, 60)];
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
  console.table(rows);
} finally {
  rmSync(home, { recursive: true, force: true });
}
