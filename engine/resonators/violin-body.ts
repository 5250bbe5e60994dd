import { TWO_PI } from '../dsp/math.ts';
import { BLOCK } from '../dsp/ramp.ts';
import type { Arena, KernelArray } from '../kernels/arena.ts';

/**
 * [Hz, Q, gain]. Our choice, shaped like a violin's radiation: the air mode, the two main wood modes,
 * scattered plate modes and the bridge hill. Signs alternate so that the gaps between modes are not too deep.
 */
const MODES = [
  [275, 9, 1.0],
  [460, 12, -1.0],
  [545, 12, 1.1],
  [800, 8, -0.6],
  [1080, 9, 0.8],
  [1500, 7, -0.55],
  [2100, 7, 1.1],
  [2700, 6, -1.3],
  [3600, 5, 0.8],
  [5200, 4, -0.3],
] as const;

/** A bank of band-pass resonances between the bridge force and the air. */
export class ViolinBody {
  readonly modes: KernelArray;
  before = 0;
  earlier = 0;
  readonly #arena: Arena;
  readonly #sound: KernelArray;

  constructor(arena: Arena, rate: number) {
    this.#arena = arena;
    this.#sound = arena.doubles(BLOCK);
    this.modes = arena.doubles(5 * MODES.length);
    MODES.forEach(([hz, quality, gain], i) => {
      // Beyond half the rate the width turns negative, and the mode would grow.
      if (hz >= rate / 2) return;
      const angle = (TWO_PI * hz) / rate;
      const width = Math.sin(angle) / (2 * quality);
      [gain * width, 2 * Math.cos(angle), width - 1].forEach((value, field) => {
        this.modes.values[10 * (i >> 1) + 2 * field + (i & 1)] = value / (1 + width);
      });
    });
  }

  /** The sound of a stretch of bridge force, at the same indices. */
  radiate(force: Float64Array, start: number, end: number): Float64Array {
    const sound = this.#sound.values;
    let { before, earlier } = this;
    for (let i = start; i < end; i++) {
      // The offset keeps a silent body away from subnormal numbers.
      sound[i] = force[i] - earlier + 1e-30;
      earlier = before;
      before = force[i];
    }
    this.before = before;
    this.earlier = earlier;
    this.#arena.kernels.resonate(
      this.#sound.address + 8 * start,
      end - start,
      this.modes.address,
      MODES.length / 2,
    );
    return sound;
  }
}
