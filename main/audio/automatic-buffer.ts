import { BUFFER_SIZES, FIRST_BUFFER } from '../../protocol/settings.ts';

/** Up to this, which queues under 50 ms, one underrun is enough to grow. Beyond it playing begins to feel late. */
const LARGEST_PROMPT = 512;
/** So it grows further only for a device that breaks up all the time, and not for a machine that is busy now and then. */
const PERSISTENT = { underruns: 12, ms: 20_000 };
/** One stall often shows as several underruns, and a reopened device needs a moment. */
const SAME_TROUBLE_MS = 1000;
/** After this long without trouble, the next start tries one size less. */
const CALM_MS = 600_000;
/** No buffer helps a patch that takes this share of real time. */
const OVERLOAD = 0.9;

const stepped = (frames: number, steps: number): number =>
  BUFFER_SIZES.at(Math.max(0, BUFFER_SIZES.findIndex((size) => size >= frames) + steps)) ?? frames;

/** Decides when a buffer is too small for its device, from the underruns so far. */
export class AutomaticBuffer {
  #underruns = 0;
  #troubles: number[] = [];
  #calmSince?: number;
  #deafUntil = -Infinity;

  /** `now` is the size to reopen with, and `later` the size to remember. */
  observe(frames: number, underruns: number, load: number, ms: number): { now?: number; later?: number } {
    const troubled = underruns > this.#underruns;
    this.#underruns = underruns;
    if (troubled || this.#calmSince === undefined) this.#calmSince = ms;
    if (ms - this.#calmSince >= CALM_MS && frames > FIRST_BUFFER) {
      this.#calmSince = Infinity;
      return { later: stepped(frames, -1) };
    }
    if (!troubled || load > OVERLOAD || ms < this.#deafUntil) return {};
    this.#deafUntil = ms + SAME_TROUBLE_MS;
    this.#troubles = [...this.#troubles.filter((at) => ms - at < PERSISTENT.ms), ms];
    const larger = stepped(frames, 1);
    if (larger === frames || (larger > LARGEST_PROMPT && this.#troubles.length < PERSISTENT.underruns))
      return { later: frames };
    this.#troubles = [];
    return { now: larger, later: larger };
  }
}
