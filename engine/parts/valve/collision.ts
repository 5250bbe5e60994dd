// What the push of the lay adds to a reed's periodic motion, for harmonic balance.
import type { ValveConstants } from './constants.ts';

/** The addition is followed until a start from nothing has died down by this many nepers, or for this many periods. */
const [FORGOTTEN, MOST_PERIODS] = [25, 40];
const NEWTON_STEPS = 40;

/**
 * `free` is y over one period as it would be without the lay. What is added, e, obeys the reed's own equation with
 * the collision as its only force. It is integrated by the trapezoidal rule, and returned with its rate of change.
 */
export function collisionOver(
  free: Float64Array,
  frequency: number,
  { resistance, stiffness, collision, alpha }: ValveConstants,
): [Float64Array, Float64Array] {
  const [added, speeds] = [new Float64Array(free.length), new Float64Array(free.length)];
  if (!free.some((y) => y < -1)) return [added, speeds];
  const half = 1 / (2 * frequency * free.length);
  const leading = 1 / half ** 2 + resistance / half + stiffness;
  const decay = Math.min(resistance / 2, stiffness / resistance);
  const periods = Math.min(MOST_PERIODS, 1 + Math.ceil((FORGOTTEN * frequency) / decay));
  let [e, speed, acceleration] = [0, 0, 0];
  for (let step = 0; step < periods * free.length; step++) {
    const i = step % free.length;
    const carried = e / half + speed;
    let next = (carried / half + speed / half + acceleration + resistance * carried) / leading;
    const pushed = next * leading;
    // The miss is concave and rising, so Newton's method climbs straight to its root.
    for (let left = NEWTON_STEPS, depth = -1 - free[i] - next; depth > 0 && left > 0; left--) {
      const hardness = collision * depth ** (alpha - 1);
      const change = (pushed + hardness * depth - leading * next) / (leading + alpha * hardness);
      next += change;
      depth -= change;
      if (Math.abs(change) < 1e-15) break;
    }
    const faster = next / half - carried;
    acceleration = (faster - speed) / half - acceleration;
    [e, speed] = [(added[i] = next), (speeds[i] = faster)];
  }
  return [added, speeds];
}
