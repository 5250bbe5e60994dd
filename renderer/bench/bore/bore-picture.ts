import { paletteColour } from '../../../engine/analysis/maps/colours.ts';
import { curveAt, type Point } from '../../../engine/curves/spline.ts';
import { interpolate, spaced } from '../../../engine/dsp/math.ts';
import { lengthOf, shareOf, slidePosition, startOf, type Bore } from '../../../engine/parts/bore/geometry.ts';
import { drawLine, lineThrough } from '../../../engine/plotting/drawing.ts';
import type { Area, Pen } from '../../../engine/plotting/pen.ts';

const STOPS = 32;
const TINTS = { low: -1, high: 1, palette: 'diverging' } as const;

/** Each bypass hangs below the bore, as deep as it is long, and lights up as the air takes it. */
export function paintBypasses(pen: Pen, frame: Area, { profile, valves }: Bore): void {
  const longest = Math.max(...valves.map(({ length }) => length));
  for (const { position, reconnection, length, pressed } of valves) {
    const wall = -curveAt(profile, position);
    const bottom = wall + (length / longest) * 0.8 * (frame.y.invert(frame.bottom) - wall);
    const loop: Point[] = [
      [position, wall],
      [position, bottom],
      [reconnection, bottom],
      [reconnection, wall],
    ];
    drawLine(
      pen,
      frame,
      lineThrough('', loop, { colour: pressed > 0 ? 'out' : 'ghost', width: 1 + 1.5 * pressed }),
    );
  }
}

/** The air column, tinted and traced by its pressure. `pressures` run along it and lie within ±1. */
export function paintBore(pen: Pen, frame: Area, bore: Bore, wall: Point[], pressures: Float32Array): void {
  const [start, end] = [startOf(bore), startOf(bore) + lengthOf(bore)];
  const mirrored = wall.map(([x, radius]): Point => [x, -radius]).reverse();
  const tint = pen.createLinearGradient(frame.x(start), 0, frame.x(end), 0);
  for (const share of spaced(0, 1, STOPS)) {
    const pressure =
      interpolate(pressures, shareOf(bore, start + share * (end - start)) * (pressures.length - 1)) || 0;
    const [red, green, blue] = paletteColour(TINTS, 0.7 * Math.sign(pressure));
    tint.addColorStop(share, `rgba(${red},${green},${blue},${Math.round(60 * Math.abs(pressure)) / 100})`);
  }
  pen.beginPath();
  for (const [x, radius] of [...wall, ...mirrored]) pen.lineTo(frame.x(x), frame.y(radius));
  for (pen.fillStyle of [pen.colourOf('hover'), tint]) pen.fill();
  for (const side of [wall, mirrored]) drawLine(pen, frame, lineThrough('', side, { colour: 'out' }));
  // The slide's own length is not drawn.
  const x = spaced(start, end + bore.slide, pressures.length).map((along) =>
    Math.max(Math.min(along, slidePosition(bore)), along - bore.slide),
  );
  const y = pressures.map((pressure, i) => 0.9 * pressure * curveAt(bore.profile, x[i]));
  drawLine(pen, frame, { label: '', x, y, colour: 'q' });
}
