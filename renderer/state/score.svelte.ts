import { labelOf } from '../../engine/formats/midi/parts.ts';
import { readMidi, type MidiScore, type ScoreOptions } from '../../engine/formats/midi/score.ts';
import { bench } from './bench.svelte.ts';
import { ask, on, tell } from './link.ts';
import { notices } from './notices.svelte.ts';
import { transport } from './transport.svelte.ts';

interface OpenFile {
  name: string;
  bytes: Uint8Array;
  options: ScoreOptions;
  score: MidiScore;
}

/** The MIDI file that is open, and how far it has been played. */
class ScoreControls {
  file: OpenFile | undefined = $state.raw();
  seconds = $state(0);
  running = $state(false);
  loop = $state(false);

  constructor() {
    on('score', ({ running, seconds = this.seconds }) => ([this.running, this.seconds] = [running, seconds]));
  }

  async open(name: string, bytes: Uint8Array): Promise<void> {
    const { parts, played } = await this.#start({ name, bytes, options: {} }, 0);
    if (parts.length === 1) return;
    const which =
      played.length > 1
        ? `${played.length} of its ${parts.length} parts together`
        : labelOf(played[0], parts).words;
    notices.add('info', `${name}: playing ${which}. The menu beside its position offers the other parts.`);
  }

  async play(from = this.seconds, options = this.file?.options): Promise<void> {
    if (this.file && options) await this.#start({ ...this.file, options }, from);
  }

  stop(): void {
    if (this.running) transport.send({ type: 'allNotesOff' });
  }

  toggleLoop(): void {
    tell('loopScore', { loop: (this.loop = !this.loop) });
  }

  close(): void {
    this.stop();
    this.file = undefined;
  }

  /** The file is read anew each time, because the instrument and its range may have changed. */
  async #start(file: Omit<OpenFile, 'score'>, from: number): Promise<MidiScore> {
    const score = readMidi(file.bytes, bench.patch, file.options);
    const { events, length, complaint } = score;
    if (complaint) notices.add('warning', complaint);
    [this.file, this.running, this.seconds] = [{ ...file, score }, true, from < length ? from : 0];
    transport.send({ type: 'restart', idle: true });
    transport.lifted = true;
    tell('loopScore', { loop: this.loop });
    await ask('score', { events, from: this.seconds, length });
    return score;
  }
}

export const score = new ScoreControls();
