import { Ramp } from '../dsp/ramp.ts';
import type { Arena, KernelArray } from '../kernels/arena.ts';
import { REED_SIZE } from '../kernels/layout.ts';

/** The constants of Bilbao (2009), eqs 6 and 7. Lips, which blow open, have `drive` and `sweep` negative. */
export interface ReedConstants {
  mouthPressure: number;
  /** 𝒬 */
  drive: number;
  /** ℛ */
  flow: number;
  /** 𝒮 */
  sweep: number;
  omega0: number;
  sigma0: number;
  omega1: number;
  alpha: number;
}

/** The controls of Bilbao's reed. Its step is `kernels/assembly/beating-reed.ts`. */
export class BeatingReed {
  readonly record: KernelArray;
  readonly ramps = [new Ramp(), new Ramp(), new Ramp(), new Ramp()];
  readonly #arena: Arena;

  constructor(arena: Arena) {
    this.#arena = arena;
    this.record = arena.doubles(REED_SIZE);
  }

  /** `k` is the time step. */
  aim(reed: ReedConstants, k: number): void {
    const { aimReed, setReed } = this.#arena.kernels;
    const { address } = this.record;
    const targets = [reed.mouthPressure, k * k * reed.drive, reed.flow, (k * reed.omega0) ** 2];
    this.ramps.forEach((ramp, i) => {
      ramp.aim(targets[i]);
      aimReed(address, i, ramp.value, ramp.step);
    });
    const collision = k * k * reed.omega1 ** (reed.alpha + 1);
    setReed(address, reed.sweep / (2 * k), reed.sigma0 * k, collision, reed.alpha);
  }

  /** Takes one step under a given mouthpiece pressure. */
  follow(pressure: number): void {
    this.#arena.kernels.solveReed(this.record.address, pressure, 0);
  }
}
