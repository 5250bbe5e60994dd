import { clamp } from '../../engine/dsp/math.ts';
import type { AudioStatus } from '../../protocol/notifications.ts';

const SCREEN_MS = 1000 / 60;
/** Drawing rests at least this many times as long as it works. */
const REST_RATIO = 2;
const LONGEST_REST_MS = 250;
/** While the sound is in trouble the plots slow down to about this, and stay so for a while. */
const STRAINED = { restMs: 100, forMs: 10_000, load: 0.6 };

/** How long to rest between frames, so that the window draws less when the machine is short of time. */
export class Pace {
  #costMs = 0;
  #underruns?: number;
  #strainedUntil = -Infinity;

  heard({ underruns, load }: Pick<AudioStatus, 'underruns' | 'load'>, now: number): void {
    if (underruns > (this.#underruns ?? Infinity) || load > STRAINED.load)
      this.#strainedUntil = now + STRAINED.forMs;
    this.#underruns = underruns;
  }

  /** A frame waited this long for the screen, and then took this long. A wait beyond one refresh is the machine's load. */
  restAfter(waitedMs: number, workedMs: number, now: number): number {
    this.#costMs += 0.2 * (workedMs + clamp(waitedMs - SCREEN_MS, 0, LONGEST_REST_MS) - this.#costMs);
    const least = now < this.#strainedUntil ? STRAINED.restMs : 0;
    return clamp(REST_RATIO * this.#costMs - SCREEN_MS / 2, least, LONGEST_REST_MS);
  }
}
