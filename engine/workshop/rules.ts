// What keeps a bore fit to be built. Each rule gives the millimetres by which it is broken.
import { curveAt } from '../curves/spline.ts';
import { median } from '../dsp/math.ts';
import { lengthOf, startOf, type Bore } from '../parts/bore/geometry.ts';

export interface Rule {
  says: string;
  excess(bore: Bore): number;
}

/** The wood that is left between two holes, and the widest hole as a share of the bore under it. Our choices. */
const [LAND, WIDEST] = [1, 0.95];
/** A hole under this share of the usual size is a register hole, which lies round the back and may pass the others. */
const VENT = 0.42;

/**
 * The holes keep their order, and stay inside the bore and narrower than it. With a `reach` they also keep apart, and
 * within that of each other. What the bore already does is allowed, since holes may lie on opposite sides, or have keys.
 */
export function rulesFor(start: Bore, reach?: number): Rule[] {
  const order = [...start.holes.keys()].sort((a, b) => start.holes[a].position - start.holes[b].position);
  const relaxed = ({ says, excess }: Rule): Rule => {
    const allowed = Math.max(0, excess(start));
    return { says, excess: (bore) => excess(bore) - allowed };
  };
  const each = order.flatMap((i): Rule[] => {
    const { label } = start.holes[i];
    return [
      {
        says: `${label} is as wide as the bore allows`,
        excess: ({ holes, profile }) => holes[i].radius - WIDEST * curveAt(profile, holes[i].position),
      },
      {
        says: `${label} is at the end of the bore`,
        excess: (bore) =>
          bore.holes[i].position + bore.holes[i].radius + LAND - startOf(bore) - lengthOf(bore),
      },
    ];
  });
  const usual = median(start.holes.map(({ radius }) => radius));
  const rows = [true, false].map((small) =>
    order.filter((i) => start.holes[i].radius < VENT * usual === small),
  );
  const neighbours = rows.flatMap((row) => row.slice(1).map((far, k) => [row[k], far]));
  const pairs = neighbours.flatMap(([near, far]): Rule[] => {
    const both = `${start.holes[near].label} and ${start.holes[far].label}`;
    const gap = ({ holes }: Bore): number => holes[far].position - holes[near].position;
    const least = ({ holes }: Bore): number =>
      LAND + (reach === undefined ? 0 : holes[near].radius + holes[far].radius);
    const apart: Rule = {
      says: `${both} are as close as they can be`,
      excess: (bore) => least(bore) - gap(bore),
    };
    return reach === undefined
      ? [apart]
      : [apart, { says: `${both} are as far apart as fingers reach`, excess: (bore) => gap(bore) - reach }];
  });
  return [...each, ...pairs].map(relaxed);
}
