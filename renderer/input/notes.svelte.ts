import { SvelteSet } from 'svelte/reactivity';
import { clamp } from '../../engine/dsp/math.ts';
import { outOfRange } from '../../engine/instruments/range.ts';
import type { PlayEvent } from '../../engine/patch/events.ts';
import { MEDIUM_VELOCITY } from '../../engine/patch/notes.ts';
import { bench } from '../state/bench.svelte.ts';
import { notices } from '../state/notices.svelte.ts';
import { transport } from '../state/transport.svelte.ts';

/** By their place on the keyboard, so that the pattern is a piano's in every layout. */
export const NOTE_KEYS = [...'AWSEDFTGYHUJKOL'];

/** Notes from any keyboard: on the screen, the computer's, or MIDI. */
class Notes {
  readonly down = new SvelteSet<number>();
  #octaves = $state(0);
  readonly #lowestC = $derived(12 * Math.ceil(bench.patch.player.lowestNote / 12));
  /** The note of the A key. */
  readonly base: number = $derived(clamp(this.#lowestC + 12 * this.#octaves, 0, 108));

  shift(octaves: number): void {
    const base = this.base + 12 * octaves;
    const { lowestNote, highestNote } = bench.patch.player;
    if (base <= highestNote && base + 12 > lowestNote) this.#octaves += octaves;
  }

  press(note: number, velocity = MEDIUM_VELOCITY): void {
    const complaint = outOfRange(bench.patch, note);
    if (complaint) return notices.add('warning', complaint);
    this.down.add(note);
    transport.sound({ type: 'noteOn', note, velocity });
  }

  release(note: number): void {
    if (this.down.delete(note)) transport.send({ type: 'noteOff', note });
  }

  silence(): void {
    this.down.clear();
    transport.send({ type: 'allNotesOff' });
  }

  play(event: PlayEvent): void {
    if (event.type === 'noteOn') this.press(event.note, event.velocity);
    else if (event.type === 'noteOff') this.release(event.note);
    else transport.send(event);
  }
}

export const notes = new Notes();
