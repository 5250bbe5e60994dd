import { untrack } from 'svelte';
import type { Axis } from '../../engine/analysis/maps/map.ts';
import { BRANCH_HARMONICS, type BranchPoint } from '../../engine/analysis/steady/branch.ts';
import { extent, spaced } from '../../engine/dsp/math.ts';
import { withParameters } from '../../engine/editing/patches.ts';
import { messageOf } from '../../engine/errors.ts';
import type { Orbit } from '../../engine/patch/events.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { likelyAxes } from '../shared/axis-defaults.ts';
import { bench } from '../state/bench.svelte.ts';
import { Job } from '../state/job.svelte.ts';
import { Cancelled } from '../state/notices.svelte.ts';
import { transport } from '../state/transport.svelte.ts';

const SIMULATIONS = 12;

/** The branch that was traced last. It outlives its view, so that one can look at the bench meanwhile. */
class Steady {
  axis: Axis = $derived((void bench.opened, untrack(() => likelyAxes(bench.patch, 2)[0])));
  harmonics = $state(BRANCH_HARMONICS);
  traced: { patch: Patch; axis: Axis } | undefined = $state.raw();
  points: BranchPoint[] = $state.raw([]);
  simulated: (Orbit & { value: number })[] = $state.raw([]);
  notes: string[] = $state.raw([]);
  failure: string | undefined = $state();
  readonly job = new Job();

  async trace(): Promise<void> {
    const { patch } = bench;
    const { name, from, to } = this.axis;
    [this.traced, this.failure] = [{ patch, axis: this.axis }, undefined];
    [this.points, this.simulated, this.notes] = [[], [], []];
    try {
      const plan = { patch, name, from, to, harmonics: this.harmonics };
      const branch = await this.job.run('branch', plan, (progress) => {
        if ('points' in progress) this.points = progress.points;
      });
      [this.points, this.notes] = [branch.points, branch.notes];
      const covered = extent(branch.points.map(({ value }) => value));
      const values = spaced(...covered, SIMULATIONS + 2).slice(1, -1);
      const orbits = await this.job.run('simulatedOrbits', { patch, name, values });
      this.simulated = orbits.flatMap((orbit, i) => (orbit ? [{ ...orbit, value: values[i] }] : []));
    } catch (error) {
      if (!(error instanceof Cancelled)) this.failure = messageOf(error);
    }
  }

  play({ value, frequency, harmonics }: BranchPoint): void {
    if (!this.traced) return;
    bench.become(withParameters(this.traced.patch, { [this.traced.axis.name]: value }));
    transport.sound({ type: 'orbit', orbit: { frequency, harmonics } });
  }
}

export const steady = new Steady();
