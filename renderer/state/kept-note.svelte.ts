// Keeps the model on a recording's note, until the user plays something else.
import { untrack } from 'svelte';
import { outOfRange } from '../../engine/instruments/range.ts';
import type { PlayEvent } from '../../engine/patch/events.ts';
import { MEDIUM_VELOCITY } from '../../engine/patch/notes.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { keyFor, samePitch } from '../../engine/recordings/compare.ts';
import { bench } from './bench.svelte.ts';
import { notices } from './notices.svelte.ts';
import { transport } from './transport.svelte.ts';

export class KeptNote {
  #kept: { pitch: number; keyed: boolean; since?: PlayEvent } | undefined = $state.raw();
  /** The note was given while the transport stood still, so what was last heard says nothing of it. */
  waiting = false;
  /** The pitch at which a patch sounds with no key. A key would blow a fitted patch otherwise than it was fitted. */
  readonly #ownPitches = new WeakMap<Patch, number>();

  constructor() {
    $effect.root(() => {
      $effect(() => void (transport.state.playing && (this.waiting = false)));
      // An edit of such a patch sounds with no key too, and the history may come back to it.
      $effect(() => {
        const { patch } = bench;
        untrack(() => {
          if (this.pitch && !this.#kept?.keyed && !this.#ownPitches.has(patch))
            this.standsAt(patch, this.pitch);
        });
      });
    });
  }

  /** In Hz. Undefined once the user has taken over. */
  get pitch(): number | undefined {
    return this.#kept?.since === transport.lastStart ? this.#kept?.pitch : undefined;
  }

  standsAt(patch: Patch, pitch: number): void {
    this.#ownPitches.set(patch, pitch);
  }

  /** The model is sounding this already, and is left to go on. */
  adopt(pitch: number): void {
    const keyed = transport.lifted || transport.lastStart?.type === 'noteOn';
    if (!keyed) this.standsAt(bench.patch, pitch);
    this.#kept = { pitch, keyed, since: transport.lastStart };
  }

  /** From rest, so that what sounded before cannot choose the register. It does not start the transport. */
  play(pitch: number): void {
    const { patch } = bench;
    const keyed = !samePitch(this.#ownPitches.get(patch), pitch);
    const note = keyFor(patch, pitch);
    const complaint = keyed && outOfRange(patch, note);
    if (complaint) notices.add('warning', complaint);
    else if (keyed) {
      transport.send({ type: 'allNotesOff' });
      transport.send({ type: 'restart', idle: true });
      transport.send({ type: 'noteOn', note, velocity: MEDIUM_VELOCITY });
    } else transport.send({ type: 'restart' });
    this.waiting = !transport.state.playing;
    this.#kept = { pitch, keyed, since: transport.lastStart };
  }

  /** For a patch that has been heard at another pitch, whatever was known of it. */
  correct(pitch: number): void {
    if (!this.#kept?.keyed) this.#ownPitches.delete(bench.patch);
    this.play(pitch);
  }

  /** Nobody else would lift its key. */
  release(): void {
    if (this.pitch && this.#kept?.keyed && transport.lastStart?.type === 'noteOn')
      transport.send({ type: 'restart' });
    [this.#kept, this.waiting] = [undefined, false];
  }
}
