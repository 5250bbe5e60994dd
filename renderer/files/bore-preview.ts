// An imported bore as a drawing: both walls, with each hole standing on the upper one.
import { curveAt, trace, type Point } from '../../engine/curves/spline.ts';
import type { Bore, Hole } from '../../engine/parts/bore/geometry.ts';
import { lineThrough, type PlotLine } from '../../engine/plotting/drawing.ts';
import type { Painter } from '../../engine/plotting/pen.ts';

function chimneyOf({ position, radius, chimney }: Hole, { profile }: Bore): Point[] {
  const wall = curveAt(profile, position);
  return [
    [position - radius, wall],
    [position - radius, wall + chimney],
    [position + radius, wall + chimney],
    [position + radius, wall],
  ];
}

export function boreDrawing(bore: Bore): { lines: PlotLine[]; paint: Painter } {
  const upper = trace(bore.profile);
  const lower = upper.map(([x, radius]): Point => [x, -radius]);
  const chimneys = bore.holes.map((hole) => chimneyOf(hole, bore));
  return {
    lines: [upper, lower, ...chimneys].map((points, i) =>
      lineThrough('', points, { colour: i < 2 ? 'out' : 'q' }),
    ),
    paint(pen, frame) {
      pen.beginPath();
      for (const [x, radius] of [...upper, ...lower.toReversed()]) pen.lineTo(frame.x(x), frame.y(radius));
      pen.fillStyle = pen.colourOf('ghost');
      pen.globalAlpha = 0.25;
      pen.fill();
      pen.globalAlpha = 1;
    },
  };
}
