// What theory draws on a map of bow force against something else.
import { rounded, spaced } from '../../dsp/math.ts';
import { guettlerWedge } from '../bowing/guettler.ts';
import { schellengLimits } from '../bowing/schelleng.ts';
import type { MapPlan } from './map.ts';

export interface TheoryLine {
  label: string;
  x: number[];
  y: number[];
}

const FORCE = 'exciter.force';
const POINTS = 120;

/** Draws a force that depends on the parameter of this name, if the map has those two axes. */
function against(
  { x, y }: MapPlan,
  name: string,
): ((label: string, force: (value: number) => number) => TheoryLine) | undefined {
  const [along, other] = x.name === name ? [x, y] : [y, x];
  if (along.name !== name || other.name !== FORCE) return undefined;
  const values = spaced(along.from, along.to, POINTS, along.log);
  return (label, force) =>
    along === x ? { label, x: values, y: values.map(force) } : { label, x: values.map(force), y: values };
}

/** The greatest force and then the least: Schelleng's against the bow's position, and Guettler's against its acceleration. */
export function theoryLines(plan: MapPlan): TheoryLine[] {
  const [byPosition, byAcceleration] = [
    against(plan, 'exciter.position'),
    against(plan, 'exciter.acceleration'),
  ];
  const limits = byPosition && schellengLimits(plan.patch);
  if (byPosition && limits)
    return (['greatest', 'least'] as const).map((limit) =>
      byPosition(`Schelleng’s ${limit} force`, (position) => limits(position)[limit]),
    );
  const wedge = byAcceleration && guettlerWedge(plan.patch);
  if (!byAcceleration || !wedge) return [];
  return wedge.map((slope, i) =>
    byAcceleration(
      `Guettler’s ${i === 0 ? 'greatest' : 'least'} force`,
      (acceleration) => acceleration / slope,
    ),
  );
}

/** The 1995 Fig 12: lines along which the force at t = 0 is the same, an octave apart. Each is labelled with that force. */
export function initialForceContours(plan: MapPlan): TheoryLine[] {
  const line = against(plan, 'exciter.initialRatio');
  if (!line) return [];
  const most = Math.max(plan.x.from, plan.x.to) * Math.max(plan.y.from, plan.y.to);
  return Array.from({ length: 8 }, (_, i) => 2 ** (Math.ceil(Math.log2(most)) - 1 - i)).map((force) =>
    line(String(rounded(force, 3)), (ratio) => force / ratio),
  );
}
