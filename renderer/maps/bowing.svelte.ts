import type { LimitsDiagram } from '../../engine/analysis/bowing/limits-study.ts';
import type { WolfStudy } from '../../engine/analysis/bowing/wolf-study.ts';
import type { Patch } from '../../engine/patch/schema.ts';
import { Job } from '../state/job.svelte.ts';

class Bowing {
  readonly job = new Job();
  limits: { patch: Patch; diagrams: LimitsDiagram[] } | undefined = $state.raw();
  /** One violin, or two side by side. */
  wolves: WolfStudy[] = $state.raw([]);

  async findLimits(patch: Patch): Promise<void> {
    this.limits = { patch, diagrams: await this.job.run('bowLimits', { patch }) };
  }

  async findWolves(patch: Patch, beside: boolean): Promise<void> {
    const study = await this.job.run('wolves', { patch });
    this.wolves = [...this.wolves.slice(0, beside ? 1 : 0), study];
  }
}

export const bowing = new Bowing();
