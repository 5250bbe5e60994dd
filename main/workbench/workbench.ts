import { availableParallelism } from 'node:os';
import { describeFault } from '../../engine/editing/patches.ts';
import { InputError } from '../../engine/errors.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import type { Notification } from '../../protocol/notifications.ts';
import { envelopeSchema, REQUESTS } from '../../protocol/requests.ts';
import type { Settings } from '../../protocol/settings.ts';
import { Strain } from '../../protocol/strain.ts';
import { findDevices } from '../audio/devices.ts';
import { explain } from '../files.ts';
import { Pool } from '../jobs/pool.ts';
import { BufferNeeds } from '../library/buffer-needs.ts';
import { SessionStore } from '../library/session-store.ts';
import { SettingsFile } from '../library/settings-file.ts';
import { ScopeFeed } from '../scopes/scope-feed.ts';
import { Bench } from './bench.ts';
import type { Client, Handlers } from './context.ts';
import { PatchRequests } from './patch-requests.ts';
import { SessionRequests } from './session-requests.ts';
import { studyHandlers } from './studies.ts';
import { recordingHandlers } from './recording-requests.ts';

/** One window's line to the workbench. */
export interface Connection {
  receive(message: unknown): void;
  close(): void;
}

/** Answers the windows' messages. It knows neither Electron nor WebSocket. */
export class Workbench {
  readonly bench: Bench;
  readonly #settings: SettingsFile;
  readonly #needs: BufferNeeds;
  readonly #patches: PatchRequests;
  readonly #sessions: SessionRequests;
  /** One core is left for the live sound. */
  readonly #pool = new Pool(Math.max(1, availableParallelism() - 1), true);
  /** A fit borrows that core while nothing sounds. */
  readonly #spare = new Pool(1, true);
  readonly #clients = new Set<Client>();
  readonly #handlers: Handlers;

  constructor(library: string, patch?: Patch) {
    const broadcast = (notification: Notification): void => this.#broadcast(notification);
    const complain = (text: string): void => broadcast({ type: 'notice', level: 'error', text });
    this.#settings = new SettingsFile(library, complain);
    this.#needs = new BufferNeeds(library);
    const patches = (this.#patches = new PatchRequests(library, patch, complain));
    const bench = (this.bench = new Bench(patches.current, this.#needs, {
      broadcast,
      settings: () => this.settings,
      status: (status) =>
        broadcast({ type: 'status', status: { ...status, recordedSeconds: this.#sessions.recordedSeconds } }),
      patchChanged: (changed, loaded) => patches.changed(changed, loaded),
      auditionTaken: () => this.#sessions.auditionTaken(),
    }));
    const sessions = (this.#sessions = new SessionRequests({
      bench,
      broadcast,
      pool: this.#pool,
      store: new SessionStore(library),
      probes: () => this.settings.recordedProbes,
    }));

    const strain = new Strain();
    bench.engine.followers.add({ checked: (health) => strain.heard(health, performance.now()) });
    this.#pool.givesWay = () => bench.transport.playing && strain.at(performance.now());

    this.#handlers = {
      ...studyHandlers(this.#pool),
      ...recordingHandlers(this.#pool, () =>
        bench.transport.playing || bench.transport.listening ? undefined : this.#spare,
      ),
      ...patches.handlers(bench),
      ...sessions.handlers(),
      hello: (_, client) => {
        bench.engine.followers.add(client.scopes);
        const notices = [...patches.notices.splice(0), this.#settings.problem, bench.outputNotice].filter(
          (text) => text !== undefined,
        );
        return {
          patch: bench.patch,
          modified: patches.modified,
          settings: this.settings,
          transport: bench.transport,
          folder: library,
          notices,
        };
      },
      watch: (wishes, { scopes }) => scopes.watch(wishes),
      drawn: (_, { scopes }) => scopes.drawn(),
      freeze: ({ frozen }, { scopes }) => scopes.freeze(frozen),
      captureNextRun: ({ seconds }, { scopes }) => scopes.captureNextRun(seconds),
      excerpt: (wanted, { scopes }) => scopes.excerpt(wanted),
      queued: (queue) => bench.engine.send({ type: 'queued', ...queue }),
      play: ({ event }, client) => {
        bench.play(event);
        if (event.type === 'change' || event.type === 'load')
          this.#broadcast({ type: 'patch', patch: bench.patch }, client);
      },
      score: (score) => bench.playScore(score),
      loopScore: ({ loop }) => void (bench.score.loop = loop),
      transport: (transport) => {
        if (transport.playing) sessions.stopListening();
        bench.setTransport(transport);
      },
      step: ({ steps }) => {
        bench.engine.send({ type: 'step', steps });
        return new Promise((taken) => bench.engine.mark(() => taken()));
      },
      settings: ({ changes }) => this.changeSettings(changes),
      devices: async () => (await findDevices()).devices,
    };
  }

  get settings(): Settings {
    return this.#settings.values;
  }

  changeSettings(changes: Partial<Settings>): void {
    if (changes.automaticBuffer && !this.settings.automaticBuffer) this.bench.sound.forgetBuffer();
    this.#settings.change(changes);
    this.bench.sound.settingsChanged();
  }

  /** Playing and recording go on when a window closes or reloads; only its computations stop. */
  connect(send: Client['send']): Connection {
    const client: Client = {
      send,
      scopes: new ScopeFeed((frame) => send({ type: 'frame', frame })),
      jobs: new Map(),
    };
    this.#clients.add(client);
    return {
      receive: (message) => void this.#answer(message, client),
      close: () => {
        this.#clients.delete(client);
        this.bench.engine.followers.delete(client.scopes);
        for (const job of client.jobs.values()) job.abort();
      },
    };
  }

  /** Finishes any recording and stores what is unsaved. False means that a vanished device left a thread stuck. */
  async close(): Promise<boolean> {
    await Promise.all([
      this.#sessions.stopRecording(),
      this.#patches.close(),
      this.#settings.close(),
      this.#needs.close(),
    ]);
    const [closed] = await Promise.all([this.bench.close(), this.#pool.close(), this.#spare.close()]);
    return closed;
  }

  async #answer(message: unknown, client: Client): Promise<void> {
    const envelope = envelopeSchema.safeParse(message);
    if (!envelope.success)
      return client.send({
        type: 'notice',
        level: 'error',
        text: 'A message from the window was not understood.',
      });
    const { id, name, args } = envelope.data;
    try {
      const checked = REQUESTS[name].safeParse(args);
      if (!checked.success) throw new InputError(describeFault(checked.error));
      client.send({ type: 'answer', id, value: await this.#handlers[name](checked.data as never, client) });
    } catch (error) {
      client.send({
        type: 'answer',
        id,
        error: explain(error),
        cancelled: (error as Error).name === 'AbortError',
      });
    }
  }

  #broadcast(notification: Notification, except?: Client): void {
    // Only the newest window plays the sound, or it would be heard twice.
    const clients = notification.type === 'sound' ? [...this.#clients].slice(-1) : this.#clients;
    const streams = ['sound', 'status'].includes(notification.type);
    for (const client of clients) if (client !== except) client.send(notification, streams);
  }
}
