import { SvelteMap } from 'svelte/reactivity';
import { messageOf } from '../../engine/errors.ts';
import { FIGURES } from '../../engine/figures/index.ts';
import type { Answer } from '../../protocol/requests.ts';
import { Job } from '../state/job.svelte.ts';
import { Cancelled } from '../state/notices.svelte.ts';

class Gallery {
  preset = $state(FIGURES[0].preset);
  /** What has been computed since the window opened, or why it could not be. */
  readonly results = new SvelteMap<string, Answer<'figure'> | string>();
  readonly job = new Job();

  async show(preset: string): Promise<void> {
    this.preset = preset;
    if (this.results.has(preset)) return this.job.cancel();
    try {
      this.results.set(preset, await this.job.run('figure', { preset }));
    } catch (error) {
      if (!(error instanceof Cancelled)) this.results.set(preset, messageOf(error));
    }
  }
}

export const gallery = new Gallery();
