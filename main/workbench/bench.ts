import { applyChanges, parsePatch } from '../../engine/editing/patches.ts';
import { InputError } from '../../engine/errors.ts';
import { outOfRange } from '../../engine/instruments/range.ts';
import type { PlayEvent } from '../../engine/patch/events.ts';
import { sameData } from '../../engine/patch/paths.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { NoteTunings } from '../../engine/runtime/note-tunings.ts';
import type { Snapshot } from '../../engine/runtime/synthesiser.ts';
import type { Notice, Notification } from '../../protocol/notifications.ts';
import type { Arguments, Transport } from '../../protocol/requests.ts';
import type { AudioEngine } from '../audio/audio-engine.ts';
import { LiveSound, type SoundOwner } from '../audio/live-sound.ts';
import type { EngineReport } from '../audio/messages.ts';
import type { BufferNeeds } from '../library/buffer-needs.ts';
import { LiveTuner } from '../playing/live-tuner.ts';
import { ScorePlayer } from '../playing/score-player.ts';

export interface BenchOwner extends Pick<SoundOwner, 'settings' | 'status'> {
  broadcast(notification: Notification): void;
  patchChanged(patch: Patch, loaded: boolean): void;
  auditionTaken(): void;
}

/** The patch on the bench and its transport: the truth from which the audio thread can always be restarted. */
export class Bench {
  readonly sound: LiveSound;
  readonly engine: AudioEngine;
  readonly score: ScorePlayer;
  transport: Transport = { playing: false, speed: 1, recording: false, listening: false };
  /** Why the sound is not going where it was asked to, for windows that open later. */
  outputNotice?: string;
  #patch: Patch;
  readonly #owner: BenchOwner;
  readonly #tuner: LiveTuner;
  readonly #tunings: NoteTunings;
  /** The last press of each key, so that a late tuning is not given to a later one. */
  readonly #presses = new Map<number, PlayEvent>();

  constructor(patch: Patch, needs: BufferNeeds, owner: BenchOwner) {
    this.#patch = patch;
    this.#owner = owner;
    this.sound = new LiveSound(patch, needs, {
      watched: true,
      settings: owner.settings,
      status: owner.status,
      receive: (report) => this.#receive(report),
      crashed: (cause, restarted) => {
        const outcome = restarted
          ? 'It has been restarted, with the patch as it was.'
          : 'It keeps failing; save the patch and start Oscillarium again.';
        this.#tell('error', `The sound engine crashed: ${cause}. ${outcome}`);
        this.setTransport({ listening: false });
      },
    });
    this.engine = this.sound.engine;
    this.#tuner = new LiveTuner(patch, (text) => this.#tell('warning', text));
    this.score = new ScorePlayer(
      this.engine,
      this.#tuner,
      () => this.#patch,
      (position) => owner.broadcast({ type: 'score', ...position }),
    );
    this.#tunings = new NoteTunings(
      () => this.#patch,
      (note, velocity) => this.#tuner.estimate(note, velocity),
      (note, velocity) =>
        this.#tuner.estimateAndLearn(note, velocity, () => {
          for (const correction of this.#tunings.corrections()) this.engine.play(correction);
        }),
    );
  }

  get patch(): Patch {
    return this.#patch;
  }

  /** It goes to the audio thread at once. Throws, and changes nothing, if it is not valid for the patch. */
  play(event: PlayEvent): void {
    if (event.type === 'noteOn') return this.#press(event);
    const loaded = event.type === 'load';
    const patch = loaded
      ? parsePatch(event.patch)
      : event.type === 'change'
        ? applyChanges(this.#patch, event.changes)
        : this.#patch;
    if (loaded || event.type === 'allNotesOff') this.score.stop();
    for (const each of this.#tunings.follow(loaded ? { ...event, patch } : event))
      this.engine.play(each, patch);
    if (patch !== this.#patch) this.#adopt(patch, loaded);
  }

  /** Notes out of range are left out. */
  async playScore(score: Arguments<'score'>): Promise<void> {
    if (await this.score.play(score)) this.setTransport({ playing: true, speed: 1 });
  }

  /** From a snapshot that was taken as an image. */
  restore(image: Snapshot): void {
    this.score.stop();
    this.engine.restore(image);
    this.#adopt(image.patch, true);
  }

  setTransport(changes: Partial<Transport>): void {
    const { playing, speed } = (this.transport = { ...this.transport, ...changes });
    this.engine.send({ type: 'transport', playing, speed });
    this.#owner.broadcast({ type: 'transport', transport: this.transport });
  }

  async close(): Promise<boolean> {
    const [closed] = await Promise.all([this.engine.close(), this.#tuner.close()]);
    return closed;
  }

  #press(event: Extract<PlayEvent, { type: 'noteOn' }>): void {
    const { note, velocity } = event;
    const complaint = outOfRange(this.#patch, note);
    if (complaint) throw new InputError(complaint);
    let tuning = this.#tuner.estimate(note, velocity);
    for (const each of this.#tunings.follow({ ...event, tuning: undefined })) this.engine.play(each);
    this.#presses.set(note, event);
    this.#tuner.refine(note, velocity, tuning, (better) => {
      if (this.#presses.get(note) !== event || sameData(better, tuning)) return;
      this.engine.play(this.#tunings.retune(note, (tuning = better)));
    });
  }

  #adopt(patch: Patch, loaded: boolean): void {
    this.#patch = patch;
    this.#tuner.patchChanged(patch, loaded);
    this.#owner.patchChanged(patch, loaded);
  }

  #tell(level: Notice['level'], text: string): void {
    this.#owner.broadcast({ type: 'notice', level, text });
  }

  #receive(report: EngineReport): void {
    if (report.type === 'auditionTaken') {
      this.#owner.auditionTaken();
    } else if (report.type === 'fault') {
      this.#tell('error', `${report.text} It is muted, and starts again from rest at the next change.`);
    } else if (report.type === 'output') {
      const where = report.output.device ? `"${report.output.device}"` : 'this window';
      const notice = report.problem && `The sound plays through ${where}, because ${report.problem}.`;
      if (notice && notice !== this.outputNotice) this.#tell('warning', notice);
      this.outputNotice = notice;
    } else if (report.type !== 'finished') {
      this.#owner.broadcast(report);
    }
  }
}
