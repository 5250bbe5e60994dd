import { axisEdges, type Axis } from '../../engine/analysis/maps/map.ts';
import type { Verdict } from '../../engine/analysis/maps/verdict.ts';
import { clamp, rounded } from '../../engine/dsp/math.ts';
import { scaleOf, signed } from '../../engine/plotting/scales.ts';

/** Which of an axis's points lies under a value. */
export function indexAt(axis: Axis, value: number): number {
  return clamp(Math.floor(scaleOf(axisEdges(axis), [0, axis.count], axis.log)(value)), 0, axis.count - 1);
}

/** The same number of points between two values, in the axis's own direction and never beyond it. */
export function narrowed(axis: Axis, a: number, b: number): Axis {
  const [least, most] = [Math.min(axis.from, axis.to), Math.max(axis.from, axis.to)];
  const ends = [Math.min(a, b), Math.max(a, b)].map((end) => clamp(rounded(end, 6), least, most));
  const [from, to] = axis.from < axis.to ? ends : ends.reverse();
  return { ...axis, from, to };
}

export function describeVerdict({ regime, transient, pitch }: Verdict): string {
  const after = Number.isNaN(transient) ? '' : ` after ${transient} periods`;
  return `${regime}${after}${Number.isNaN(pitch) ? '' : `, ${signed(pitch)}¢`}`;
}
