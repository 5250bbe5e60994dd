import { asPlayed } from '../../engine/editing/as-played.ts';
import { instrumentOf } from '../../engine/instruments/registry.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import type { HeldNote } from '../../protocol/signals.ts';
import { bench } from './bench.svelte.ts';
import { live } from './live.svelte.ts';

/** The instrument as the player holds it. A key chooses a fingering and a length, and every panel shows those. */
class Played {
  // Compared as text, and taken only a few times a second, because an impedance is worked out for each.
  readonly #text = $derived(JSON.stringify(live.slowly?.note ?? null));
  readonly note: HeldNote | undefined = $derived((JSON.parse(this.#text) as HeldNote | null) ?? undefined);
  readonly patch: Patch = $derived(this.note ? asPlayed(bench.patch, this.note) : bench.patch);
  /** As the bench's own. */
  readonly linear: Patch = $derived(this.note ? asPlayed(bench.linear, this.note) : bench.linear);
  readonly #fingering = $derived(live.frame?.note?.fingering ?? -1);
  readonly #unstretched = $derived(
    this.#fingering < 0
      ? bench.frequency
      : instrumentOf(bench.linear).frequency(bench.linear, this.#fingering),
  );
  /** The resonator's own, in Hz, as of the last frame. */
  readonly frequency: number = $derived(this.#unstretched / (live.frame?.note?.stretch ?? 1));
}

export const played = new Played();
