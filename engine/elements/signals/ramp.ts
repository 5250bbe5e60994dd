import type { RampState } from '../../kernels/generated/records.ts';

/** Controls are read once in this many simulation steps, counted from the start and not from a block. */
export const TICK = 64;

/** The most steps that a model is asked for at once. */
export const BLOCK = 1024;

export function aim(ramp: RampState, target: number): void {
  const from = Number.isNaN(ramp.target) ? target : ramp.target;
  ramp.value = from;
  ramp.target = target;
  ramp.step = (target - from) / TICK;
}

/** Aims at a goal, but by no more than `most` in this tick. */
export function approach(ramp: RampState, goal: number, most: number): void {
  const gap = goal - ramp.target;
  aim(ramp, Math.abs(gap) > most ? ramp.target + Math.sign(gap) * most : goal);
}

/** Long enough to hide a jump, and shorter than the gap between two pointer events. */
const JUMP_FADE_SECONDS = 0.012;

/** The steps over which something that cannot glide is cross-faded. */
export const jumpFade = (rate: number): number => Math.ceil(JUMP_FADE_SECONDS * rate);
