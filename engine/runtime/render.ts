import { BLOCK } from '../elements/signals/ramp.ts';
import { ComputationError } from '../errors.ts';
import type { PlayEvent, TimedEvent } from '../patch/events.ts';
import { MEDIUM_VELOCITY } from '../patch/notes.ts';
import { stepRate, type Patch } from '../patch/schema.ts';
import { NoteTunings } from './note-tunings.ts';
import { SOUND_RATE } from './sound-rate.ts';
import { Synthesiser } from './synthesiser.ts';
import { Tuner } from './tuner.ts';

export interface RenderOptions {
  seconds: number;
  rate?: number;
  /** In time order. With any, the instrument waits for them instead of sounding at once. */
  events?: readonly TimedEvent[];
}

export const heldNote = (note: number, velocity = MEDIUM_VELOCITY): TimedEvent[] => [
  { seconds: 0, event: { type: 'noteOn', note, velocity } },
];

/** A note that has not been tuned yet gets its tuning. */
export function tuned(event: PlayEvent, tuner: Tuner): PlayEvent {
  return event.type === 'noteOn' && !event.tuning
    ? { ...event, tuning: tuner.tune(event.note, event.velocity) }
    : event;
}

/** Hands out timed events as a simulation reaches their steps. */
export class Score {
  readonly #events: readonly TimedEvent[];
  readonly #tunings: NoteTunings;
  readonly #rate: number;
  #next = 0;

  constructor(patch: Patch, events: readonly TimedEvent[] = []) {
    this.#events = events;
    const tuner = new Tuner(patch);
    this.#tunings = new NoteTunings(
      () => patch,
      (note, velocity) => tuner.tune(note, velocity),
    );
    this.#rate = stepRate(patch);
  }

  /** Plays what is due at this step, and returns how many steps may pass, up to BLOCK, before more is. */
  play(step: number, target: { handle(event: PlayEvent): void }): number {
    for (; this.#next < this.#events.length; this.#next++) {
      const { seconds, event } = this.#events[this.#next];
      const wait = Math.round(seconds * this.#rate) - step;
      if (wait > 0) return Math.min(wait, BLOCK);
      for (const each of this.#tunings.follow(event)) target.handle(each);
    }
    return BLOCK;
  }
}

/** The sound in blocks, each valid until the next is taken. It returns the limiter's least gain. */
export function* renderBlocks(
  patch: Patch,
  { seconds, rate = SOUND_RATE, events }: RenderOptions,
): Generator<Float32Array, number> {
  const synthesiser = new Synthesiser(patch, { rate, idle: events !== undefined, probes: [] });
  const score = new Score(patch, events);
  for (let remaining = Math.round(seconds * rate); remaining > 0;) {
    const count = Math.min(remaining, synthesiser.advance(score.play(synthesiser.steps, synthesiser)));
    if (synthesiser.fault) throw new ComputationError(synthesiser.fault);
    remaining -= count;
    yield synthesiser.sound.subarray(0, count);
  }
  const { leastGain } = synthesiser.output.limiter;
  synthesiser.dispose();
  return leastGain;
}

/** From the kernels' shared memory `set` copies byte by byte, unless both ends happen to be aligned alike. */
function copyInto(sound: Float32Array, at: number, block: Float32Array): void {
  if (at % 2 === 0) sound.set(block, at);
  else for (let i = 0; i < block.length; i++) sound[at + i] = block[i];
}

/** The sound of a patch, within full scale. */
export function render(patch: Patch, options: RenderOptions): Float32Array {
  const sound = new Float32Array(Math.round(options.seconds * (options.rate ?? SOUND_RATE)));
  let filled = 0;
  for (const block of renderBlocks(patch, options)) {
    copyInto(sound, filled, block);
    filled += block.length;
  }
  return sound;
}
