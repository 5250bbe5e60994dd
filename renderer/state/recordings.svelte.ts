// The recordings that stand beside the model, and the fit to them.
import { cents, decibels, fromDecibels, peak } from '../../engine/dsp/math.ts';
import { messageOf } from '../../engine/errors.ts';
import { outOfRange } from '../../engine/instruments/range.ts';
import { MEDIUM_VELOCITY } from '../../engine/patch/notes.ts';
import { keyFor, SAME_PITCH_CENTS, USUAL_LEVEL } from '../../engine/recordings/compare.ts';
import type { FitProgress } from '../../engine/recordings/fit.ts';
import { longestNote, toneOf, type FoundNote, type Stretch } from '../../engine/recordings/notes.ts';
import type { Recording } from '../../engine/recordings/recording.ts';
import { SOUND_RATE } from '../../engine/runtime/sound-rate.ts';
import { MOST_FITTED_NOTES, type Arguments } from '../../protocol/requests.ts';
import { openMicrophone } from '../sound/microphone.ts';
import { bench } from './bench.svelte.ts';
import { Job } from './job.svelte.ts';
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
  model: { level: number; pitch: number } | undefined;

  readonly job = new Job();
  free: string[] = $state([]);
  together = $state(false);
  best: FitProgress['best'] = $state.raw();

  async open(name: string, source: Arguments<'readRecording'>['source']): Promise<void> {
    const recording = await ask('readRecording', { source });
    this.index = this.all.length + recording.found.indexOf(longestNote(recording));
    this.all = [...this.all, ...recording.found.map((note) => ({ ...note, name, recording }))];
    showing.view = 'bench';
    if (recording.notes.length > 0) notices.add('warning', `${name}: ${recording.notes.join(' ')}`);
  }

  close(): void {
    this.job.cancel();
    if (transport.state.listening) tell('stopListening', {});
    [this.all, this.index, this.model] = [[], 0, undefined];
  }

  choose(index: number): void {
    this.index = index;
    if (transport.state.listening) this.#hearRecording();
  }

  /** Throws, and keeps the stretch as it was, unless the new one is one note. */
  cut(steady: Stretch): void {
    if (!this.chosen) return;
    const { recording } = this.chosen;
    const own = this.all.findLastIndex(
      (note) => note.recording === recording && note.whole[0] <= (steady[0] + steady[1]) / 2,
    );
    const index = own < 0 ? this.index : own;
    this.all = this.all.with(index, {
      ...this.all[index],
      ...toneOf(recording.sound, steady, Math.min(steady[0], this.all[index].onset)),
      steady,
    });
    this.choose(index);
  }

  /** From the one to the other. */
  swap(): void {
    if (!this.chosen)
      return notices.add('info', 'Drop a recording on the window to compare the model with it.');
    if (transport.state.listening || !transport.state.playing) this.hearModel();
    else this.#hearRecording();
  }

  /** It goes on as it was if that is the recording's note, and is otherwise given the key. */
  hearModel(): void {
    if (!this.chosen) return;
    const key = keyFor(bench.patch, this.chosen.pitch);
    const isNear = (hz = NaN): boolean => Math.abs(cents(hz, this.chosen?.pitch ?? NaN)) < SAME_PITCH_CENTS;
    const complaint = outOfRange(bench.patch, key);
    if (complaint) notices.add('warning', complaint);
    if (!complaint && !isNear(this.model?.pitch)) {
      transport.send({ type: 'allNotesOff' });
      transport.send({ type: 'noteOn', note: key, velocity: MEDIUM_VELOCITY });
    }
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
    this.best = undefined;
    const fit = await this.job.run(
      'fitRecording',
      { patch, tones, free: [...this.free] },
      (progress) => void ('best' in progress && (this.best = progress.best)),
    );
    const meanwhile =
      bench.patch === patch ? [] : ['It replaces what was changed meanwhile, which Undo brings back.'];
    bench.take({ patch: fit.patch, notes: [...fit.notes, ...meanwhile] });
    transport.sound({ type: 'restart' });
  }

  #hearRecording(): void {
    if (!this.chosen) return;
    const { recording, steady, level } = this.chosen;
    const gain = fromDecibels((this.model?.level ?? USUAL_LEVEL) - level);
    tell('listenTo', { sound: recording.sound.subarray(...steady).map((sample) => gain * sample) });
  }
}

export const recordings = new Recordings();
