import { TICK } from '../dsp/ramp.ts';
import type { Changed } from './instrument.ts';

/** Long enough to hide a jump, and shorter than the gap between two pointer events. */
const JUMP_FADE_SECONDS = 0.012;

export const jumpFade = (rate: number): number => Math.ceil(JUMP_FADE_SECONDS * rate);

/** Decides when an exciter's curve is rebuilt. A change that arrives during a cross-fade waits for its end. */
export class Redrawing {
  wanted = false;
  jumped = false;

  /**
   * The length of the fade to start now, or 0 for none.
   * A curve that `onlyJumps` has no gliding parameter in its shape.
   */
  due(changed: Changed, onlyJumps: boolean, fading: boolean, rate: number): number {
    this.wanted ||= changed.exciter && (changed.shape || !onlyJumps);
    this.jumped ||= changed.exciter && changed.shape;
    if (!this.wanted || fading) return 0;
    const fade = this.jumped ? jumpFade(rate) : TICK;
    this.wanted = this.jumped = false;
    return fade;
  }
}
