// The recordings that stand beside the model, and the fit to them.
import { decibels, fromDecibels, peak } from '../../engine/dsp/math.ts';
import { InputError, messageOf } from '../../engine/errors.ts';
import { samePitch, USUAL_LEVEL } from '../../engine/recordings/compare.ts';
import type { FitProgress } from '../../engine/recordings/fit.ts';
import { longestNote, toneOf, type FoundNote, type Stretch } from '../../engine/recordings/notes.ts';
import type { Recording } from '../../engine/recordings/recording.ts';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import { MOST_FITTED_NOTES, type Arguments } from '../../protocol/requests.ts';
import { openMicrophone } from '../sound/microphone.ts';
import { bench } from './bench.svelte.ts';
import { Job } from './job.svelte.ts';
import { KeptNote } from './kept-note.svelte.ts';
import { ask, tell } from './link.ts';
import { complain, notices } from './notices.svelte.ts';
import { transport } from './transport.svelte.ts';
import { showing } from './views.svelte.ts';

export interface RecordedNote extends FoundNote {
  name: string;
  recording: Recording;
}

const LONGEST_CAPTURE = 30 * SOUND_RATE;

class Recordings {
  /** The notes of every recording that is open. */
  all: RecordedNote[] = $state.raw([]);
  index = $state(0);
  readonly chosen: RecordedNote | undefined = $derived(this.all.at(this.index));
  /** What the microphone has taken, while it is open. */
  capture: { seconds: number; level: number; stop: () => void } | undefined = $state.raw();
  /** As last heard, in dB of full scale. */
  model: { level: number; pitch: number } | undefined = $state.raw();
  /** It outlasts `model`, which is unknown between a new note and its first hearing. */
  #matchedLevel = USUAL_LEVEL;
  readonly #kept = new KeptNote();

  readonly job = new Job();
  free: string[] = $state([]);
  /** What a fit may also change in this instrument, each with its label. */
  readonly groups: string[][] = $derived([
    ['exciter', 'The exciter’s build'],
    ...(bench.instrument.parts?.exciter.grip ? [] : [['curve', 'The curve F(q)']]),
    ...(bench.instrument.reflections ? [['reflection', 'The reflection function r(t)']] : []),
  ]);
  readonly freed: string[] = $derived(
    this.free.filter((name) => this.groups.some(([group]) => group === name)),
  );
  together = $state(false);
  #seed: number | undefined = $state();
  best: FitProgress['best'] = $state.raw();
  /** The note that `best` belongs to. */
  fitted: RecordedNote | undefined = $state.raw();

  constructor() {
    bench.replaced = () => {
      if (this.chosen && this.#following) this.#kept.play(this.chosen.pitch);
    };
  }

  /** Until one is given it is the patch's, as on the command line. */
  get seed(): number {
    return this.#seed ?? bench.patch.seed;
  }

  set seed(seed: number) {
    if (!Number.isSafeInteger(seed) || seed < 0)
      throw new InputError('Seed must be a whole number, 0 or more.');
    this.#seed = seed;
  }

  /** What `swap` would let us hear. */
  get next(): 'model' | 'recording' {
    const onNote = this.#kept.pitch !== undefined || this.#heardOnNote;
    return transport.state.playing && !transport.state.listening && onNote ? 'recording' : 'model';
  }

  get #heardOnNote(): boolean {
    return samePitch(this.model?.pitch, this.chosen?.pitch);
  }

  /** The model is on the note for the comparison's sake, or stands there by itself. */
  get #following(): boolean {
    return this.#kept.pitch !== undefined || (this.#heardOnNote && !transport.lifted);
  }

  async open(name: string, source: Arguments<'readRecording'>['source']): Promise<void> {
    const recording = await ask('readRecording', { source });
    const index = this.all.length + recording.found.indexOf(longestNote(recording));
    this.#pass([...this.all, ...recording.found.map((note) => ({ ...note, name, recording }))], index);
    showing.view = 'bench';
    if (recording.notes.length > 0) notices.add('warning', `${name}: ${recording.notes.join(' ')}`);
  }

  close(): void {
    this.job.cancel();
    if (transport.state.listening) tell('stopListening', {});
    this.#kept.release();
    [this.all, this.index, this.model, this.#matchedLevel] = [[], 0, undefined, USUAL_LEVEL];
  }

  choose(index: number): void {
    this.#pass(this.all, index);
  }

  /** Throws, and keeps the stretch as it was, unless the new one is one note. */
  cut(steady: Stretch): void {
    if (!this.chosen) return;
    const { recording } = this.chosen;
    const own = this.all.findLastIndex(
      (note) => note.recording === recording && note.whole[0] <= (steady[0] + steady[1]) / 2,
    );
    const index = own < 0 ? this.index : own;
    const all = this.all.with(index, {
      ...this.all[index],
      ...toneOf(recording.sound, steady, Math.min(steady[0], this.all[index].onset)),
      steady,
    });
    this.#pass(all, index);
  }

  /** From the one to the other. */
  swap(): void {
    if (!this.chosen)
      return notices.add('info', 'Drop a recording on the window to compare the model with it.');
    if (this.next === 'model') return this.hearModel();
    if (this.#kept.pitch === undefined) this.#kept.adopt(this.chosen.pitch);
    this.#hearRecording();
  }

  /** It goes on as it was if that is the recording's note, and is otherwise given the key. */
  hearModel(): void {
    if (!this.chosen) return;
    const { pitch } = this.chosen;
    if (this.#heardOnNote && this.#kept.pitch === undefined) this.#kept.adopt(pitch);
    else if (!this.#heardOnNote && !(this.#kept.waiting && this.#kept.pitch)) this.#kept.correct(pitch);
    transport.run(true);
  }

  async record(): Promise<void> {
    if (this.capture) return;
    transport.run(false);
    tell('stopListening', {});
    const samples = new Float32Array(LONGEST_CAPTURE);
    let filled = 0;
    const stop = (): void => {
      if (!this.capture) return;
      this.capture = undefined;
      close();
      this.open('Microphone', samples.slice(0, filled)).catch((error) =>
        complain(new Error(`Microphone: ${messageOf(error)}`)),
      );
    };
    const close = await openMicrophone((block) => {
      if (!this.capture || filled + block.length > samples.length) return stop();
      samples.set(block, filled);
      filled += block.length;
      if (filled % 4096 < block.length)
        this.capture = {
          seconds: filled / SOUND_RATE,
          level: decibels(peak(samples.subarray(Math.max(0, filled - 4096), filled))),
          stop,
        };
    });
    this.capture = { seconds: 0, level: -Infinity, stop };
  }

  /** The result is one step of undo. */
  async fit(): Promise<void> {
    const [{ patch }, first] = [bench, this.chosen];
    if (!first) return;
    const chosen = this.together
      ? [first, ...this.all.filter((note) => note !== first)].slice(0, MOST_FITTED_NOTES)
      : [first];
    const tones = chosen.map(({ pitch, levels, level, rise }) => ({ pitch, levels, level, rise }));
    [this.best, this.fitted] = [undefined, first];
    const fit = await this.job.run(
      'fitRecording',
      { patch, tones, free: this.freed, seed: this.seed },
      (progress) => void ('best' in progress && (this.best = progress.best)),
    );
    const meanwhile =
      bench.patch === patch ? [] : ['It replaces what was changed meanwhile, which Undo brings back.'];
    this.#kept.release();
    this.model = undefined;
    this.#kept.standsAt(fit.patch, first.pitch);
    bench.take({ patch: fit.patch, notes: [...fit.notes, ...meanwhile] });
    this.#kept.play((this.chosen ?? first).pitch);
    transport.run(true);
  }

  /** To another note or stretch. Whichever of the two was being heard goes with it. */
  #pass(all: RecordedNote[], index: number): void {
    const [before, following] = [this.chosen, this.#following];
    if (before && following && this.#kept.pitch === undefined) this.#kept.adopt(before.pitch);
    [this.all, this.index] = [all, index];
    const { pitch } = all[index];
    if (following && !samePitch(this.#kept.pitch, pitch)) this.#kept.play(pitch);
    if (transport.state.listening) this.#hearRecording();
  }

  #hearRecording(): void {
    if (!this.chosen) return;
    const { recording, steady, level } = this.chosen;
    this.#matchedLevel = this.model?.level ?? this.#matchedLevel;
    const gain = fromDecibels(this.#matchedLevel - level);
    tell('listenTo', { sound: recording.sound.subarray(...steady).map((sample) => gain * sample) });
  }
}

export const recordings = new Recordings();
