import { Ramp } from '../dsp/ramp.ts';
import type { Arena, KernelArray } from '../kernels/arena.ts';
import { CONTACT_SIZE } from '../kernels/layout.ts';
import type { Pieces } from './pieces.ts';

/**
 * A curve that is played: F(q) = scale·C(q − shift), with both ramped, and C cross-faded when it is redrawn.
 * The junction solver behind it is `kernels/assembly/junction.ts`.
 */
export class Contact {
  readonly record: KernelArray;
  curve: KernelArray;
  previousCurve: KernelArray;
  readonly shift = new Ramp();
  readonly scale = new Ramp();
  readonly #arena: Arena;

  constructor(arena: Arena) {
    this.#arena = arena;
    this.record = arena.doubles(CONTACT_SIZE);
    this.curve = arena.doubles();
    this.previousCurve = arena.doubles();
  }

  get fading(): boolean {
    return this.#arena.kernels.contactFade(this.record.address) > 0;
  }

  aim(shift: number, scale: number): void {
    this.shift.aim(shift);
    this.scale.aim(scale);
    this.#arena.kernels.aimContact(
      this.record.address,
      this.shift.value,
      this.shift.step,
      this.scale.value,
      this.scale.step,
    );
  }

  /** Call only when not fading, and after `aim`. */
  setCurve(pieces: Pieces, fadeSteps: number): void {
    [this.curve, this.previousCurve] = [this.previousCurve, this.curve];
    this.curve.assign(pieces);
    this.#arena.kernels.setCurve(this.record.address, this.curve.address, pieces.byteLength, 1 / fadeSteps);
  }

  /** The address that the kernels take. Ask again for each run. */
  bind(): number {
    this.#arena.kernels.bindContact(this.record.address, this.curve.address, this.previousCurve.address);
    return this.record.address;
  }
}
