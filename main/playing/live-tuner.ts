import { Worker } from 'node:worker_threads';
import { instrumentOf } from '../../engine/instruments/registry.ts';
import type { Tuning } from '../../engine/patch/events.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { fingeringsOf } from '../../engine/runtime/tuner.ts';
import { TuningMemory } from '../../engine/runtime/tuning-memory.ts';
import { differenceOf } from '../audio/patch-difference.ts';
import { entryPoint } from '../paths.ts';
import type { TunerCommand, TunerReport } from './tuner-thread.ts';

const SETTLED_MS = 400;
const MOST_WAITING = 256;

/** Nothing else in a patch bears on its tuning. */
const tuningPartsOf = ({ exciter, resonator, player, rate, oversampling, gestures }: Patch): object => ({
  exciter,
  resonator,
  player,
  rate,
  oversampling,
  gestures,
});

/** What has been learnt says nothing of an instrument that differs in these. */
const kindOf = (patch: Patch): string =>
  [
    patch.exciter.type,
    patch.resonator.type,
    patch.player.tuning,
    patch.player.stretches,
    patch.player.byChart,
    patch.player.fullRange,
    fingeringsOf(patch).length,
    JSON.stringify(patch.player.repertoire),
  ].join();

interface Asked {
  key: string;
  better?: (tuning: Tuning) => void;
  done?: () => void;
}

/** Gives every note a tuning at once, from what it has learnt so far, and has a thread find a better one. */
export class LiveTuner {
  #patch: Patch;
  #revision = 0;
  /** The first revision of the instrument that the memory is of. */
  #since = 0;
  #memory = new TuningMemory();
  /** The notes that have been tuned on the patch as it stands, each with its complaint if it has one. */
  #settled = new Map<string, string | undefined>();
  #lastId = 0;
  /** After an edit the range is learnt again only if anyone plays notes. */
  #played = false;
  #timer?: NodeJS.Timeout;
  readonly #asked = new Map<number, Asked>();
  readonly #worker = new Worker(entryPoint('tuner-thread'));
  readonly #complain: (text: string) => void;

  constructor(patch: Patch, complain: (text: string) => void) {
    this.#patch = patch;
    this.#complain = complain;
    this.#worker.on('message', (report: TunerReport) => this.#receive(report));
    this.#worker.on('error', ({ message }) => complain(`Notes are no longer tuned by ear: ${message}`));
    this.#send({ type: 'patch', revision: 0, difference: differenceOf(undefined, patch) });
    this.#send({ type: 'study', notes: true });
  }

  patchChanged(patch: Patch, loaded: boolean): void {
    if (!differenceOf(tuningPartsOf(this.#patch), tuningPartsOf(patch))) return;
    const another = loaded || kindOf(patch) !== kindOf(this.#patch);
    this.#send({ type: 'patch', revision: ++this.#revision, difference: differenceOf(this.#patch, patch) });
    [this.#patch, this.#settled] = [patch, new Map()];
    if (another) [this.#memory, this.#since] = [new TuningMemory(), this.#revision];
    clearTimeout(this.#timer);
    if (another) this.#send({ type: 'study', notes: true });
    else this.#timer = setTimeout(() => this.#send({ type: 'study', notes: this.#played }), SETTLED_MS);
  }

  estimate(note: number, velocity: number): Tuning {
    return this.#memory.estimate(this.#patch, note, velocity);
  }

  /** For a note that has begun with this guess. `better` is called with each improvement on it. */
  refine(note: number, velocity: number, guess: Tuning, better: (tuning: Tuning) => void): void {
    this.#played = true;
    const key = `${note} ${velocity}`;
    const complaint = this.#settled.get(key);
    if (complaint) this.#complain(complaint);
    if (this.#settled.has(key) || instrumentOf(this.#patch).unpitched) return;
    this.#send({ type: 'refine', id: this.#ask({ key, better }), note, velocity, guess });
  }

  /** As `estimate`. If that is not yet as good as it gets, `learnt` is called when it is. */
  estimateAndLearn(note: number, velocity: number, learnt: () => void): Tuning {
    if (!this.#settled.has(`${note} ${velocity}`)) void this.prepare(note, velocity).then(learnt);
    return this.estimate(note, velocity);
  }

  /** Resolves once `estimate` is as good as it gets for this note. */
  prepare(note: number, velocity: number): Promise<void> {
    const key = `${note} ${velocity}`;
    if (this.#settled.has(key)) return Promise.resolve();
    this.#settled.set(key, undefined);
    return new Promise((done) =>
      this.#send({ type: 'prepare', id: this.#ask({ key, done }), note, velocity }),
    );
  }

  async close(): Promise<void> {
    clearTimeout(this.#timer);
    await this.#worker.terminate();
  }

  #send(command: TunerCommand): void {
    this.#worker.postMessage(command);
  }

  #ask(asked: Asked): number {
    // The thread drops keys that it is too late for, and never answers those.
    this.#asked.get(this.#lastId - MOST_WAITING)?.done?.();
    this.#asked.delete(this.#lastId - MOST_WAITING);
    this.#asked.set(++this.#lastId, asked);
    return this.#lastId;
  }

  #receive({ revision, lesson, answer }: TunerReport): void {
    const related = revision >= this.#since;
    const current = revision === this.#revision;
    if (lesson && related) this.#memory.learn(lesson);
    if (lesson?.played && current)
      this.#settled.set(`${lesson.played.note} ${lesson.played.velocity}`, undefined);
    const asked = answer && this.#asked.get(answer.id);
    if (!asked) return;
    if (answer.tuning && related) asked.better?.(answer.tuning);
    if (!answer.done) return;
    this.#asked.delete(answer.id);
    if (current) this.#settled.set(asked.key, answer.complaint);
    if (answer.complaint && related) this.#complain(answer.complaint);
    asked.done?.();
  }
}
