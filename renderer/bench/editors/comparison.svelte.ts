import { untrack } from 'svelte';
import { sameData, valueAt } from '../../../engine/patch/paths.ts';
import type { PlotLine } from '../../../engine/plotting/drawing.ts';
import { bench } from '../../state/bench.svelte.ts';

interface Version {
  value: unknown;
  line: PlotLine;
}

/** Keeps the version of a drawing from before its last change, whatever made that change. */
export class Comparison {
  previous: Version | undefined = $state.raw();
  /** Whether the older of the two is the one that sounds. */
  swapped = $state(false);
  readonly #path: () => string | undefined;
  #settled?: Version;
  #swapping = false;

  constructor(path: () => string | undefined, line: () => PlotLine) {
    this.#path = path;
    $effect(() => {
      const where = path();
      if (!where) return;
      const now = { value: valueAt(bench.patch, where), line: line() };
      if (this.#settled && !sameData(now.value, this.#settled.value)) {
        this.previous = this.#settled;
        this.swapped = this.#swapping && !untrack(() => this.swapped);
        this.#swapping = false;
      }
      if (!bench.gesturing || !this.#settled) this.#settled = now;
    });
  }

  swap(): void {
    this.#swapping = true;
    bench.set(this.#path() as string, this.previous?.value ?? null);
  }
}
