import { untrack } from 'svelte';
import * as map from '../../engine/analysis/maps/map.ts';
import type { Study } from '../../engine/analysis/maps/studies.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { likelyAxes } from '../shared/axis-defaults.ts';
import { bench } from './bench.svelte.ts';
import { Job } from './job.svelte.ts';
import { readout } from './readout.svelte.ts';
import { transport } from './transport.svelte.ts';
import type { Colouring } from '../../engine/analysis/maps/colours.ts';

export const DIAGRAMS = ['Map', 'Orbit diagram', 'Bow limits', 'Wolves'] as const;

/** Starts a patch from rest, exactly as a map ran it. */
export function hear(patch: Patch, periods: number): void {
  readout.judgedPeriods = periods;
  bench.open(patch);
  transport.run(true);
}

/** One map, as far as it has been computed. */
export class ShownMap {
  readonly plan: map.MapPlan;
  /** The map that this one is a zoom of. */
  readonly wider?: ShownMap;
  readonly job = new Job();
  measure: Colouring = $state('transient');
  contours = $state(false);
  computed = $state(0);
  readonly #values: Float32Array;

  constructor(plan: map.MapPlan, measure: Colouring, wider?: ShownMap, values?: Float32Array) {
    [this.plan, this.measure, this.wider] = [map.checkPlan(plan), measure, wider];
    this.contours = wider?.contours ?? false;
    this.#values = values ?? map.emptyMap(plan);
  }

  get values(): Float32Array {
    void this.computed;
    return this.#values;
  }

  async compute(): Promise<void> {
    await this.job.run('map', { plan: this.plan }, (progress) => {
      if (!('pixels' in progress)) return;
      map.storePixels(this.#values, progress.pixels, progress.values);
      this.computed += progress.pixels.length;
    });
  }
}

class Maps {
  tab: (typeof DIAGRAMS)[number] = $state('Map');
  /** One, or two side by side. */
  shown: ShownMap[] = $state.raw([]);
  /** Undefined maps the patch on the bench. */
  study: Study | undefined = $state.raw();
  readonly #name = $derived(`${bench.patch.name} ${bench.patch.exciter.type} ${bench.patch.resonator.type}`);
  readonly #studied = $derived(this.study?.plan());
  readonly patch: Patch = $derived(this.#studied?.patch ?? bench.patch);
  /** What the form holds. It starts afresh for each instrument or study. */
  form: Omit<map.MapPlan, 'patch'> = $derived.by(() => {
    if (this.#studied) return this.#studied;
    const [x, y] = (void this.#name, untrack(() => likelyAxes(bench.patch, 64, 48)));
    return { x, y, periods: map.DEFAULT_PERIODS };
  });

  compute(place: number): Promise<void> {
    const measure = this.study?.measure ?? this.shown.at(0)?.measure ?? 'transient';
    const shown = new ShownMap({ ...this.form, patch: this.patch }, measure);
    shown.contours = this.study?.contours ?? false;
    return this.show(place, shown).compute();
  }

  show(place: number, shown: ShownMap): ShownMap {
    this.shown.at(place)?.job.cancel();
    this.shown = this.shown.toSpliced(place, 1, shown);
    return shown;
  }

  close(place: number): void {
    this.shown[place].job.cancel();
    this.shown = this.shown.toSpliced(place, 1);
  }

  /** Beside the map that is showing, if there is one. */
  reopen({ plan, values }: { plan: map.MapPlan; values: Float32Array }): void {
    this.tab = 'Map';
    this.show(Math.min(1, this.shown.length), new ShownMap(plan, 'transient', undefined, values));
  }
}

export const maps = new Maps();
