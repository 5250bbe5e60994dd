import { untrack } from 'svelte';
import type { Axis } from '../../engine/analysis/maps/map.ts';
import { BRANCH_HARMONICS, type BranchPoint } from '../../engine/analysis/steady/branch.ts';
import { extent, spaced } from '../../engine/dsp/math.ts';
import { withLabels } from '../../engine/editing/labels.ts';
import { withParameters } from '../../engine/editing/patches.ts';
import { messageOf } from '../../engine/errors.ts';
import type { Orbit } from '../../engine/patch/events.ts';
import { sameData, valueAt, withValue } from '../../engine/patch/paths.ts';
import type { TracedBranch } from '../../engine/plotting/results.ts';
import { likelyAxes } from '../shared/axis-defaults.ts';
import { bench } from '../state/bench.svelte.ts';
import { Job } from '../state/job.svelte.ts';
import { Cancelled } from '../state/notices.svelte.ts';
import { transport } from '../state/transport.svelte.ts';

const SIMULATIONS = 12;

export interface ShownBranch extends TracedBranch {
  simulated: (Orbit & { value: number })[];
  notes: string[];
}

/** The branch that was traced last. It outlives its view, and stays until another has points to show. */
class Steady {
  axis: Axis = $derived((void bench.opened, untrack(() => likelyAxes(bench.patch, 2)[0])));
  harmonics = $state(BRANCH_HARMONICS);
  shown: ShownBranch | undefined = $state.raw();
  failure: string | undefined = $state();
  readonly job = new Job();

  /** The bench's value of the parameter, as long as the bench differs from the branch's patch in nothing else. */
  readonly present: number | undefined = $derived.by(() => {
    if (!this.shown) return undefined;
    const { patch, axis } = this.shown;
    const value = valueAt(bench.patch, axis.name);
    return typeof value === 'number' && sameData(withValue(patch, axis.name, value), bench.patch)
      ? value
      : undefined;
  });

  async trace(): Promise<void> {
    const [{ patch }, { axis }] = [bench, this];
    const { name, from, to } = axis;
    const show = (points: BranchPoint[], more?: Partial<ShownBranch>): void => {
      if (points.length > 0) this.shown = { patch, axis, points, simulated: [], notes: [], ...more };
    };
    this.failure = undefined;
    try {
      const plan = { patch, name, from, to, harmonics: this.harmonics };
      const { points, notes } = await this.job.run(
        'branch',
        plan,
        (progress) => 'points' in progress && show(progress.points),
      );
      if (points.length === 0) return void (this.failure = notes.join(' '));
      show(points, { notes });
      const values = spaced(...extent(points.map(({ value }) => value)), SIMULATIONS + 2).slice(1, -1);
      const orbits = await this.job.run('simulatedOrbits', { patch, name, values });
      show(points, {
        notes,
        simulated: orbits.flatMap((orbit, i) => (orbit ? [{ ...orbit, value: values[i] }] : [])),
      });
    } catch (error) {
      if (!(error instanceof Cancelled)) this.failure = withLabels(patch, messageOf(error));
    }
  }

  play({ value, frequency, harmonics }: BranchPoint): void {
    if (!this.shown) return;
    const patch = withParameters(this.shown.patch, { [this.shown.axis.name]: value });
    // Opening keeps a copy of whatever unsaved work it replaces.
    if (this.present === undefined) bench.open(patch);
    else bench.become(patch);
    transport.sound({ type: 'orbit', orbit: { frequency, harmonics } });
  }
}

export const steady = new Steady();
