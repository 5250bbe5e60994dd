import type { AudioStatus } from './notifications.ts';

const LASTS_MS = 20_000;
const HEAVY_LOAD = 0.6;

/** Whether the sound is short of time, so that the plots and the computations should give way. */
export class Strain {
  #underruns = Infinity;
  #until = -Infinity;

  heard({ underruns, load }: Pick<AudioStatus, 'underruns' | 'load'>, now: number): void {
    if (underruns > this.#underruns || load > HEAVY_LOAD) this.#until = now + LASTS_MS;
    this.#underruns = underruns;
  }

  at(now: number): boolean {
    return now < this.#until;
  }
}
