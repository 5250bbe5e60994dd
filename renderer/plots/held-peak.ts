import { finiteExtent } from '../../engine/plotting/scales.ts';

/** Follows the size of a moving picture: up at once and down slowly, so that its scale does not flicker. */
export function heldPeak(fall = 0.998): (values: ArrayLike<number>) => number {
  let held = 0;
  return (values) => {
    held = Math.max(held * fall, ...finiteExtent([values]).map(Math.abs));
    return held || 1;
  };
}
