import { untrack } from 'svelte';
import type { Axis } from '../../engine/analysis/maps/map.ts';
import * as diagram from '../../engine/analysis/maps/orbit-diagram.ts';
import { presetPatch } from '../../engine/editing/presets.ts';
import { CASCADE_AXIS } from '../../engine/figures/mcintyre.ts';
import { likelyAxes } from '../shared/axis-defaults.ts';
import { bench } from '../state/bench.svelte.ts';
import { Job } from '../state/job.svelte.ts';
import { ask } from '../state/link.ts';
import { hear } from '../state/maps.svelte.ts';

class Orbits {
  readonly #name = $derived(`${bench.patch.name} ${bench.patch.exciter.type}`);
  axis: Axis = $derived((void this.#name, untrack(() => likelyAxes(bench.patch, 200)[0])));
  periods = $state(300);
  plan: diagram.OrbitPlan | undefined = $state.raw();
  troughs: Float32Array = $state.raw(new Float32Array(0));
  computed = $state(0);
  chosen: { column: number; cobweb: diagram.Cobweb } | undefined = $state.raw();
  readonly job = new Job();

  async compute(): Promise<void> {
    const plan = diagram.checkOrbitPlan({ patch: bench.patch, axis: this.axis, periods: this.periods });
    const y = new Float32Array(plan.axis.count * diagram.ORBIT_POINTS).fill(NaN);
    const show = (): void => void (this.troughs = y.slice());
    [this.plan, this.computed, this.chosen] = [plan, 0, undefined];
    show();
    await this.job.run('orbitDiagram', plan, (progress) => {
      if (!('pixels' in progress)) return;
      const size = diagram.ORBIT_POINTS;
      progress.pixels.forEach((column, i) =>
        y.set(progress.values.subarray(i * size, (i + 1) * size), column * size),
      );
      this.computed += progress.pixels.length;
      show();
    });
  }

  showCascade(): Promise<void> {
    bench.open(presetPatch('mcintyre-cascade'));
    void this.axis;
    this.axis = CASCADE_AXIS;
    return this.compute();
  }

  async choose(column: number): Promise<void> {
    if (!this.plan) return;
    const [patch, { periods }] = [diagram.columnPatch(this.plan, column), this.plan];
    hear(patch, periods);
    this.chosen = { column, cobweb: await ask('cobweb', { patch, periods }) };
  }
}

export const orbits = new Orbits();
