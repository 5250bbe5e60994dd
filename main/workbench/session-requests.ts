import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../engine/errors.ts';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import type { Notification } from '../../protocol/notifications.ts';
import type { Arguments } from '../../protocol/requests.ts';
import type { Pool } from '../jobs/pool.ts';
import type { SessionStore } from '../library/session-store.ts';
import { overviewOf, scanPeaks, timelineOf } from '../sessions/overview.ts';
import { describeOutcome, Recording } from '../sessions/recording.ts';
import { RecentPast, type Recent } from '../sessions/recent-past.ts';
import type { Destination } from '../sessions/replays.ts';
import type { Session } from '../sessions/session.ts';
import { StoredWav } from '../sessions/wav-files.ts';
import type { Bench } from './bench.ts';
import { asJob, type Handlers } from './context.ts';

type SessionRequest =
  | 'startRecording'
  | 'stopRecording'
  | 'keepRecent'
  | 'sessions'
  | 'session'
  | 'editSession'
  | 'deleteSession'
  | 'restoreSession'
  | 'overview'
  | 'readSession'
  | 'listen'
  | 'listenTo'
  | 'stopListening'
  | 'continueSession'
  | 'verifySession'
  | 'replayWithPatch';

export interface SessionServices {
  bench: Bench;
  store: SessionStore;
  pool: Pool;
  probes: () => string[];
  broadcast: (notification: Notification) => void;
}

type Heard = Omit<Arguments<'listen'>, 'id'> & { audio: Pick<StoredWav, 'read'> };

const PIECE = SOUND_RATE / 4;
const PIECES_AHEAD = 4;
const SHORTEST_LOOP = SOUND_RATE / 100;

/** Everything that the workbench does with sessions: recording, browsing, listening and replaying. */
export class SessionRequests {
  readonly #parts: SessionServices;
  #recording?: { id: string; live: Recording; done: Promise<void> };
  readonly #past = new RecentPast();
  #heard?: Heard & { next: number; ahead: number };
  #peaks?: { key: string; values: Promise<Float32Array> };

  constructor(parts: SessionServices) {
    this.#parts = parts;
    parts.bench.engine.followers.add(this.#past);
  }

  get recordedSeconds(): number {
    return this.#recording?.live.seconds ?? 0;
  }

  handlers(): Handlers<SessionRequest> {
    const { bench, store, pool, broadcast } = this.#parts;
    const changing = async (action: () => unknown): Promise<void> => {
      await action();
      broadcast({ type: 'sessionsChanged' });
    };
    return {
      startRecording: () => this.#startRecording(),
      stopRecording: () => this.stopRecording(),
      keepRecent: async () => {
        const recent = await this.#recall();
        if (!recent) throw new InputError('Nothing has been played yet, so there is nothing to keep.');
        return (
          await this.#writeNew(bench.patch.name, (destination) =>
            pool.run('saveRecent', { recent, destination }),
          )
        ).id;
      },
      sessions: () => store.list(),
      session: ({ id }) => {
        const session = store.open(id);
        const probeFiles = session.manifest.probeFiles.flatMap((file, i) =>
          [this.#wavOf(session, i)].flatMap((wav) => (wav ? [{ ...file, frames: wav.frames }] : [])),
        );
        return { ...store.summary(id), ...timelineOf(session), folder: session.folder, probeFiles };
      },
      editSession: ({ id, title, notes }) => changing(() => store.edit(id, title, notes)),
      deleteSession: async ({ id }) => {
        if (this.#recording?.id === id) await this.stopRecording();
        this.stopListening();
        await changing(() => store.move(id, 'deleted'));
      },
      restoreSession: ({ id }) => changing(() => store.move(id, 'kept')),
      overview: async ({ id, from, to, columns }) => {
        const { audio } = store.open(id);
        const key = `${id} ${audio.frames}`;
        if (this.#peaks?.key !== key) this.#peaks = { key, values: scanPeaks(audio) };
        return overviewOf(audio, await this.#peaks.values, from, to, columns);
      },
      readSession: ({ id, file, from, frames }) =>
        this.#wavOf(store.open(id), file)?.read(from, frames) ?? new Float32Array(0),
      listen: (stretch) => {
        const { audio } = store.open(stretch.id);
        this.#listen({
          ...stretch,
          audio,
          to: Math.min(Math.max(stretch.to, stretch.from + SHORTEST_LOOP), audio.frames),
        });
      },
      listenTo: ({ sound }) =>
        this.#listen({
          from: 0,
          to: sound.length,
          loop: sound.length > SHORTEST_LOOP,
          audio: { read: (from, count) => sound.slice(from, from + count) },
        }),
      stopListening: () => this.stopListening(),
      continueSession: async ({ id, sample }) => {
        const { folder, audio } = store.open(id);
        const { image, notes } = await pool.run('imageAt', {
          folder,
          sample: Math.min(sample, audio.frames),
        });
        this.stopListening();
        bench.restore(image);
        broadcast({ type: 'patch', patch: image.patch });
        for (const text of notes) broadcast({ type: 'notice', level: 'warning', text });
        bench.setTransport({ playing: true, speed: 1 });
      },
      verifySession: ({ id, job }, client) =>
        asJob(client, job, (options) => pool.run('verifySession', store.folderOf(id), options)),
      replayWithPatch: ({ id, job }, client) =>
        asJob(client, job, async ({ signal }) => {
          const { folder, manifest } = store.open(id);
          const made = await this.#writeNew(`${manifest.title} on ${bench.patch.name}`, (destination) =>
            pool.run('replayWithPatch', { folder, patch: bench.patch, destination }, { signal }),
          );
          return { id: made.id, notes: made.result };
        }),
    };
  }

  async stopRecording(): Promise<void> {
    void this.#recording?.live.stop();
    await this.#recording?.done;
  }

  stopListening(): void {
    if (!this.#heard) return;
    this.#heard = undefined;
    this.#parts.bench.engine.send({ type: 'audition', piece: null });
    this.#parts.bench.setTransport({ listening: false });
  }

  auditionTaken(): void {
    if (this.#heard) this.#heard.ahead--;
    this.#readAhead();
  }

  #recall(): Promise<Recent | undefined> {
    const { engine } = this.#parts.bench;
    if (!engine.running) throw new InputError('The sound engine has stopped.');
    return new Promise((resolve) => engine.mark((now) => resolve(this.#past.recall(now))));
  }

  #listen(heard: Heard): void {
    this.stopListening();
    this.#heard = { ...heard, next: heard.from, ahead: 0 };
    this.#parts.bench.setTransport({ playing: false, listening: true });
    this.#readAhead();
  }

  #readAhead(): void {
    const heard = this.#heard;
    if (!heard) return;
    while (heard.ahead < PIECES_AHEAD && heard.next < heard.to) {
      const sound = heard.audio.read(heard.next, Math.min(PIECE, heard.to - heard.next));
      this.#parts.bench.engine.send({ type: 'audition', piece: { sample: heard.next, sound } });
      heard.ahead++;
      heard.next += sound.length;
      if (heard.loop && heard.next === heard.to) heard.next = heard.from;
    }
    if (heard.ahead <= 0) this.stopListening();
  }

  /** File −1 is the sound. Probe files are large and optional, so the user may have deleted them. */
  #wavOf(session: Session, file: number): StoredWav | undefined {
    try {
      return file < 0
        ? session.audio
        : new StoredWav(join(session.folder, session.manifest.probeFiles[file].file));
    } catch {
      return undefined;
    }
  }

  #startRecording(): void {
    if (this.#recording) return;
    const { bench, store, probes, broadcast } = this.#parts;
    const id = store.create(bench.patch.name);
    const live = new Recording(bench.engine, {
      folder: store.folderOf(id),
      title: bench.patch.name,
      probes: probes(),
      diskBehind: () =>
        broadcast({
          type: 'notice',
          level: 'error',
          text: 'The disk cannot keep up, so the recording ends here. What it holds is still being written.',
        }),
    });
    const done = live.done.then((outcome) => {
      this.#recording = undefined;
      bench.setTransport({ recording: false });
      broadcast({
        type: 'notice',
        level: outcome.problem ? 'error' : 'info',
        text: describeOutcome(outcome, `the session "${id}"`),
      });
      broadcast({ type: 'sessionsChanged' });
    });
    this.#recording = { id, live, done };
    bench.setTransport({ recording: true });
  }

  /** A simulated session that fails or is cancelled part-way can be made again, so its remains are removed. */
  async #writeNew<T>(
    title: string,
    write: (destination: Destination) => Promise<T>,
  ): Promise<{ id: string; result: T }> {
    const { store, probes, broadcast } = this.#parts;
    const id = store.create(title);
    try {
      return { id, result: await write({ folder: store.folderOf(id), title, probes: probes() }) };
    } catch (error) {
      rmSync(store.folderOf(id), { recursive: true, force: true, maxRetries: 3 });
      throw error;
    } finally {
      broadcast({ type: 'sessionsChanged' });
    }
  }
}
