import { clamp } from '../../engine/dsp/math.ts';
import { Strain } from '../../protocol/strain.ts';

const SCREEN_MS = 1000 / 60;
const LONGEST_REST_MS = 250;
/** While the sound is in trouble the plots slow down. */
const STRAINED_REST_MS = 70;

/** Drawing rests about as long as it costs, so that the window draws less when the machine is short of time. */
export class Pace {
  #costMs = 0;
  readonly strain = new Strain();

  /** A frame waited this long for the screen, and then took this long. A wait beyond one refresh is the machine's load. */
  restAfter(waitedMs: number, workedMs: number, now: number): number {
    this.#costMs += 0.2 * (workedMs + clamp(waitedMs - SCREEN_MS, 0, LONGEST_REST_MS) - this.#costMs);
    const least = this.strain.at(now) ? STRAINED_REST_MS : 0;
    return clamp(this.#costMs - SCREEN_MS / 2, least, LONGEST_REST_MS);
  }
}
