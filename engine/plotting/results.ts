// The plots of maps, branches and orbit diagrams, for the window and the commands alike.
import { paintMap, type Colouring } from '../analysis/maps/colours.ts';
import { axisEdges, axisValue, type Axis, type MapPlan } from '../analysis/maps/map.ts';
import { ORBIT_POINTS, type OrbitPlan } from '../analysis/maps/orbit-diagram.ts';
import { initialForceContours, theoryLines } from '../analysis/maps/theory-lines.ts';
import type { BranchPoint } from '../analysis/steady/branch.ts';
import type { Point } from '../curves/spline.ts';
import { axisCaption, withUnit } from '../editing/labels.ts';
import type { AxisLabel } from '../figures/figure.ts';
import { instrumentOf } from '../instruments/registry.ts';
import type { Orbit } from '../patch/events.ts';
import type { Patch } from '../patch/schema.ts';
import { box, dot, lineThrough, widthOf, write, type PlotLine } from './drawing.ts';
import { keyOf } from './legend.ts';
import type { Painter } from './pen.ts';
import type { PlotContent } from './plot.ts';
import { finiteExtent, padded } from './scales.ts';

/** In the order of `theoryLines`. */
export const SCHELLENG_LOOKS = [
  { label: 'Schelleng’s greatest force', colour: 'danger', style: 'dashed' },
  { label: 'Schelleng’s least force', colour: 'q', style: 'dashed' },
] as const;

/** For a string it is the admittance at the bow, over that of an endless string. */
export const impedanceAxis = (patch: Patch): AxisLabel => ({
  label: instrumentOf(patch).freeModes ? 'Admittance (dB)' : '|Z/Zc| (dB)',
});

/** A jet plays on the peaks of the admittance, with its mouth in series. Some resonators are stated by that anyway. */
export function showsMouth(patch: Patch): boolean {
  const { parts } = instrumentOf(patch);
  return parts?.port(patch).kind === 'open mouth' && Boolean(parts.exciter.mouth ?? parts.resonator.atPort);
}

export const resonanceAxis = (patch: Patch): AxisLabel =>
  showsMouth(patch) ? { label: 'Admittance (dB)' } : impedanceAxis(patch);

const axisOf = (patch: Patch, axis: Axis): AxisLabel => ({
  label: axisCaption(patch, axis.name),
  range: axisEdges(axis),
  log: axis.log,
});

const inUnitOfQ = (patch: Patch, label: string): string =>
  withUnit(label, instrumentOf(patch).probes(patch)[0].unit);

export function mapPlot(
  plan: MapPlan,
  values: Float32Array,
  colouring: Colouring,
  contoured = false,
): PlotContent {
  const contours = contoured ? initialForceContours(plan) : [];
  return {
    x: axisOf(plan.patch, plan.x),
    y: axisOf(plan.patch, plan.y),
    image: { ...paintMap(plan, values, colouring), width: plan.x.count },
    lines: [
      ...theoryLines(plan).map((line, i) => ({ ...SCHELLENG_LOOKS[i], ...line })),
      ...contours.map((line) => ({ ...line, label: 'Same force at t = 0', colour: 'text', width: 1 })),
    ],
    paint(pen, area) {
      for (const { label, x, y } of contours) {
        const inside = (_: number, i: number): boolean =>
          area.x(x[i]) > area.left + 14 &&
          area.x(x[i]) < area.right - 14 &&
          area.y(y[i]) > area.top + 10 &&
          area.y(y[i]) < area.bottom - 10;
        const at = x.findLastIndex(inside);
        if (at < 0) continue;
        const [left, top, width] = [area.x(x[at]), area.y(y[at]), widthOf(label) + 6];
        box(pen, [left - width / 2, top - 7, width, 14], pen.colourOf('panel'));
        write(pen, label, left, top, 'text', 'center');
      }
    },
    legend: true,
  };
}

export function orbitPlot({ patch, axis }: OrbitPlan, troughs: Float32Array): PlotContent {
  const x = Array.from(troughs, (_, i) => axisValue(axis, Math.floor(i / ORBIT_POINTS)));
  return {
    x: axisOf(patch, axis),
    y: { label: inUnitOfQ(patch, 'Lowest q in each period') },
    lines: [{ label: '', x, y: troughs, style: 'dots', colour: 'q', width: 0.8 }],
  };
}

export interface TracedBranch {
  patch: Patch;
  axis: Pick<Axis, 'name' | 'from' | 'to'>;
  points: readonly BranchPoint[];
}

export const BRANCH_MEASURES = {
  amplitude: {
    label: (patch: Patch) => inUnitOfQ(patch, 'First harmonic of q'),
    of: ({ harmonics }: Orbit) => Math.hypot(...harmonics[1]),
  },
  frequency: { label: () => 'Frequency (Hz)', of: ({ frequency }: Orbit) => frequency },
};
export type BranchMeasure = keyof typeof BRANCH_MEASURES;

const STRETCHES = [
  { stable: true, label: 'Stable', colour: 'q', width: 2 },
  { stable: false, label: 'Unstable', colour: 'danger', style: 'dashed' },
  { stable: null, label: 'Stability undecided', colour: 'ghost' },
] as const;

export function branchPlot(
  { patch, axis, points }: TracedBranch,
  measure: BranchMeasure,
): PlotContent & { lines: PlotLine[]; paint: Painter } {
  const { label, of } = BRANCH_MEASURES[measure];
  const placeOf = (point: BranchPoint): Point => [point.value, of(point)];
  // A segment takes the stability of the end that is no landmark, since a landmark lies on the boundary.
  const stretches = STRETCHES.map(({ stable, ...look }) => {
    const has = (i: number): boolean =>
      i > 0 && i < points.length && points[points[i].landmark ? i - 1 : i].stable === stable;
    const path = points.flatMap((point, i): Point[] => [
      ...(has(i) || has(i + 1) ? [placeOf(point)] : []),
      ...(has(i) && !has(i + 1) ? [[NaN, NaN] as Point] : []),
    ]);
    return lineThrough(look.label, path, look);
  });
  const landmarks = points.filter(({ landmark }) => landmark);
  const paint: Painter = (pen, area) => {
    const written: Point[] = [];
    for (const point of landmarks) {
      const [left, top, text] = [area.x(point.value), area.y(of(point)), point.landmark ?? ''];
      const flipped = left + 12 + widthOf(text) > area.right;
      dot(pen, left, top, 3.5, 'text');
      if (written.some(([x, y]) => Math.abs(left - x) < 90 && Math.abs(top - y) < 14)) continue;
      write(
        pen,
        text,
        left + (flipped ? -8 : 8),
        Math.min(top + 12, area.bottom - 8),
        'text',
        flipped ? 'right' : 'left',
      );
      written.push([left, top]);
    }
  };
  return {
    x: { label: axisCaption(patch, axis.name), range: padded(finiteExtent([[axis.from, axis.to]]), 0.02) },
    y: { label: label(patch) },
    lines: [
      ...stretches.filter(({ x }) => x.length > 0),
      ...(landmarks.length > 0 ? [keyOf('Bifurcation', 'text', { style: 'dots', width: 3 })] : []),
    ],
    legend: true,
    paint,
  };
}
