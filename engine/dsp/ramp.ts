/** Controls are read once in this many simulation steps, counted from the start and not from a block. */
export const TICK = 64;

/** The most steps that a model is asked for at once. */
export const BLOCK = 1024;

/** A control that moves in a straight line to its target over one tick. It starts on its first target. */
export class Ramp {
  value = 0;
  step = 0;
  target = NaN;

  aim(target: number): void {
    this.value = Number.isNaN(this.target) ? target : this.target;
    this.target = target;
    this.step = (target - this.value) / TICK;
  }

  /** Aims at a goal, but by no more than `most` in this tick. */
  approach(goal: number, most: number): void {
    const gap = goal - this.target;
    this.aim(Math.abs(gap) > most ? this.target + Math.sign(gap) * most : goal);
  }

  next(): number {
    const value = this.value;
    this.value = value + this.step;
    return value;
  }
}
