import type { Point } from '../../../engine/curves/spline.ts';

/** Whatever is chosen in a curve editor: a handle, or something of the owner's such as a pulse or a hole. */
export interface Choice {
  fields: { label: string; symbol: string; value: number; set: (value: number) => void }[];
  nudge: (by: Point) => void;
  remove: () => void;
}
