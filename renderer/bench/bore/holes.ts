// Edits that keep the holes and the fingering chart in step.
import { clamp, rounded } from '../../../engine/dsp/math.ts';
import { curveAt } from '../../../engine/curves/spline.ts';
import {
  lengthOf,
  startOf,
  type Bore,
  type Fingering,
  type Hole,
} from '../../../engine/parts/bore/geometry.ts';
import { bench } from '../../state/bench.svelte.ts';

export const tenths = (millimetres: number): number => Math.round(10 * millimetres) / 10;

export function freeLabel(stem: string, taken: readonly { label: string }[]): string {
  for (let n = taken.length + 1; ; n++)
    if (!taken.some(({ label }) => label === `${stem}${n}`)) return `${stem}${n}`;
}

function replace(holes: Hole[], chart: Fingering[]): void {
  bench.edit([
    { path: 'resonator.holes', value: holes },
    { path: 'resonator.chart', value: chart },
  ]);
}

/** In the middle of the longest gap in the far part of the bore, and closed in every fingering. */
export function addHole(bore: Bore): void {
  const [start, end] = [startOf(bore), startOf(bore) + lengthOf(bore)];
  const stops = [0.6 * start + 0.4 * end, end, ...bore.holes.map(({ position }) => position)].sort(
    (a, b) => a - b,
  );
  const gaps = stops.slice(1).map((stop, i) => stop - stops[i]);
  const longest = gaps.indexOf(Math.max(...gaps));
  const position = tenths(stops[longest] + gaps[longest] / 2);
  const radius = clamp(rounded(curveAt(bore.profile, position) / 2, 2), 0.1, 100);
  replace(
    [...bore.holes, { label: freeLabel('hole', bore.holes), position, radius, chimney: 4, opening: 0 }],
    bore.chart.map((each) => ({ ...each, openings: [...each.openings, 0] })),
  );
  bench.commit();
}

export function removeHole({ holes, chart }: Bore, index: number): void {
  replace(
    holes.toSpliced(index, 1),
    chart.map((each) => ({ ...each, openings: each.openings.toSpliced(index, 1) })),
  );
}

export function setHole(index: number, field: keyof Hole, value: number): void {
  bench.edit([{ path: `resonator.holes.${index}.${field}`, value }]);
}

export function slideHole(bore: Bore, index: number, position: number): void {
  setHole(index, 'position', clamp(tenths(position), startOf(bore), startOf(bore) + lengthOf(bore)));
}

/** No wider than the bore under it. */
export function sizeHole(bore: Bore, index: number, radius: number): void {
  const widest = Math.min(100, curveAt(bore.profile, bore.holes[index].position));
  setHole(index, 'radius', clamp(tenths(radius), 0.1, widest));
}

/** A click opens or closes a hole, and with Shift half covers it. */
export const nextOpening = (opening: number, half: boolean): number =>
  half && opening !== 0.5 ? 0.5 : opening > 0 ? 0 : 1;
