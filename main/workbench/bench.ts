import { applyChanges, parsePatch } from '../../engine/editing/patches.ts';
import { InputError } from '../../engine/errors.ts';
import { outOfRange } from '../../engine/instruments/range.ts';
import type { PlayEvent, TimedEvent } from '../../engine/patch/events.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { prepare, startsAfresh } from '../../engine/runtime/prepare.ts';
import type { Snapshot } from '../../engine/runtime/synthesiser.ts';
import type { Notification } from '../../protocol/notifications.ts';
import type { Transport } from '../../protocol/requests.ts';
import { WINDOW_OUTPUT } from '../../protocol/settings.ts';
import { AudioEngine } from '../audio/audio-engine.ts';
import type { EngineReport, Listening } from '../audio/messages.ts';
import { LiveTuner } from './live-tuner.ts';

export interface BenchOwner {
  broadcast(notification: Notification): void;
  listening(): Listening;
  patchChanged(patch: Patch, loaded: boolean): void;
  auditionTaken(): void;
}

/** The patch on the bench and its transport: the truth from which the engine thread can always be restarted. */
export class Bench {
  readonly engine: AudioEngine;
  transport: Transport = { playing: false, speed: 1, recording: false, listening: false };
  /** Why the sound is not going where it was asked to, for windows that open later. */
  outputNotice?: string;
  #patch: Patch;
  readonly #owner: BenchOwner;
  readonly #tuner: LiveTuner;
  /** Events keep their order even while a note waits to be tuned. */
  #queue: Promise<unknown> = Promise.resolve();

  constructor(patch: Patch, owner: BenchOwner) {
    this.#patch = patch;
    this.#owner = owner;
    this.#tuner = new LiveTuner(patch);
    this.engine = new AudioEngine({
      start: () => ({ patch: this.#patch, listening: owner.listening(), watched: true }),
      receive: (report) => this.#receive(report),
      crashed: (cause, restarted) => {
        const outcome = restarted
          ? 'It has been restarted, with the patch as it was.'
          : 'It keeps failing; save the patch and start Oscillarium again.';
        owner.broadcast({
          type: 'notice',
          level: 'error',
          text: `The sound engine crashed: ${cause}. ${outcome}`,
        });
        this.setTransport({ listening: false });
      },
    });
  }

  get patch(): Patch {
    return this.#patch;
  }

  /** Rejects, and changes nothing, if the event is not valid for the patch. */
  play(event: PlayEvent): Promise<void> {
    const before = this.#patch;
    if (event.type === 'change') this.#adopt(applyChanges(this.#patch, event.changes), false);
    if (event.type === 'load') this.#adopt(parsePatch(event.patch), true);
    const after = this.#patch;
    const tuned = this.#tuned(event.type === 'load' ? { ...event, patch: after } : event);
    return this.#inOrder(tuned, (ready) => this.#send(ready, before, after));
  }

  /** Notes out of range are left out. Every note is tuned before the first is played. */
  async playScore(events: readonly TimedEvent[]): Promise<void> {
    const playable = events.filter(
      ({ event }) =>
        !['change', 'load'].includes(event.type) &&
        !(event.type === 'noteOn' && outOfRange(this.#patch, event.note)),
    );
    const tuned: TimedEvent[] = [];
    for (const { seconds, event } of playable) tuned.push({ seconds, event: await this.#tuned(event) });
    this.#send({ type: 'restart', idle: true }, this.#patch, this.#patch);
    this.engine.send({ type: 'score', events: tuned });
    this.setTransport({ playing: true, speed: 1 });
  }

  restore(snapshot: Snapshot): void {
    this.#adopt(snapshot.patch, true);
    this.engine.send({ type: 'restore', snapshot });
  }

  setTransport(changes: Partial<Transport>): void {
    const { playing, speed } = (this.transport = { ...this.transport, ...changes });
    void this.#inOrder(Promise.resolve(), () => this.engine.send({ type: 'transport', playing, speed }));
    this.#owner.broadcast({ type: 'transport', transport: this.transport });
  }

  async close(): Promise<boolean> {
    const [closed] = await Promise.all([this.engine.close(), this.#tuner.close()]);
    return closed;
  }

  #adopt(patch: Patch, loaded: boolean): void {
    this.#patch = patch;
    this.#tuner.patchChanged(patch);
    this.#owner.patchChanged(patch, loaded);
  }

  /** A new model is built here, so that the audio thread has only to copy it in. */
  #send(event: PlayEvent, before: Patch, after: Patch): void {
    const prepared = startsAfresh(event, before, after) ? prepare(event, after) : undefined;
    this.engine.send({ type: 'event', event, prepared });
  }

  async #tuned(event: PlayEvent): Promise<PlayEvent> {
    if (event.type !== 'noteOn') return event;
    const complaint = outOfRange(this.#patch, event.note);
    if (complaint) throw new InputError(complaint);
    return { ...event, tuning: await this.#tuner.tune(event.note, event.velocity) };
  }

  #inOrder<T>(ready: Promise<T>, send: (value: T) => void): Promise<void> {
    // Its failure is passed on below, but may come before its turn.
    ready.catch(() => undefined);
    const sent = this.#queue.then(() => ready).then(send);
    this.#queue = sent.catch(() => undefined);
    return sent;
  }

  #receive(report: EngineReport): void {
    if (report.type === 'auditionTaken') {
      this.#owner.auditionTaken();
    } else if (report.type === 'fault') {
      this.#owner.broadcast({
        type: 'notice',
        level: 'error',
        text: `${report.text} It is muted, and starts again from rest at the next change.`,
      });
    } else if (report.type === 'output') {
      const where = report.device ? `"${report.device}"` : 'this window';
      const asked = this.#owner.listening().device === WINDOW_OUTPUT;
      this.outputNotice =
        report.problem && !asked ? `The sound plays through ${where}, because ${report.problem}.` : undefined;
      if (this.outputNotice)
        this.#owner.broadcast({ type: 'notice', level: 'warning', text: this.outputNotice });
    } else if (report.type !== 'finished' && report.type !== 'reply') {
      this.#owner.broadcast(report);
    }
  }
}
