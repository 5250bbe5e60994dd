// The marks that plots are made of, in CSS pixels.
import type { Point } from '../curves/spline.ts';
import type { Line, Panel } from '../figures/figure.ts';
import type { Area, Pen } from './pen.ts';
import { quickly } from './scales.ts';

export const FONT_FAMILY = 'Inter, Helvetica, Arial, sans-serif';
export const FONT_SIZE = 11;
/** These have a colour of their own, everywhere. */
export const SIGNALS = ['q', 'f', 'qo', 'qi', 'out', 'reed'];
const SERIES = ['q', 'f', 'qo', 'qi', 'reed', 'extra', 'out', 'danger'];

export interface PlotLine extends Line {
  /** A token of the theme. Left out, lines take turns. */
  colour?: string;
  width?: number;
  /** For a key in the legend that stands for a band: its opacity. */
  band?: number;
}

/** A picture that covers these ranges, or else the axes' own. */
export type PlotImage = NonNullable<Panel['image']> & { x?: Point; y?: Point };

export const tokenOf = ({ colour, label }: PlotLine, index: number): string =>
  colour ?? (SIGNALS.includes(label) ? label : SERIES[index % SERIES.length]);

/** Near enough, and the same on the screen and in a file. */
export const widthOf = (text: string): number => 5.8 * text.length;

export const lineThrough = (label: string, points: readonly Point[], look?: Partial<PlotLine>): PlotLine => ({
  label,
  x: points.map(([x]) => x),
  y: points.map(([, y]) => y),
  ...look,
});

export function dot(pen: Pen, x: number, y: number, radius: number, token: string): void {
  pen.fillStyle = pen.colourOf(token);
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fill();
}

export function write(
  pen: Pen,
  text: string,
  x: number,
  y: number,
  token = 'muted',
  align: 'left' | 'center' | 'right' = 'left',
  size = FONT_SIZE,
): void {
  Object.assign(pen, {
    font: `${size}px ${FONT_FAMILY}`,
    fillStyle: pen.colourOf(token),
    textAlign: align,
    textBaseline: 'middle',
  });
  pen.fillText(text, x, y);
}

export function box(
  pen: Pen,
  place: [x: number, y: number, width: number, height: number],
  fillStyle: Pen['fillStyle'],
  opacity = 1,
): void {
  Object.assign(pen, { fillStyle, globalAlpha: opacity });
  pen.beginPath();
  pen.rect(...place);
  pen.fill();
  pen.globalAlpha = 1;
}

/** A translucent band between two values of x. */
export function shade(pen: Pen, area: Area, [from, to]: Point, token: string, opacity = 0.16): void {
  const width = Math.max(1, area.x(to) - area.x(from));
  box(pen, [area.x(from), area.top, width, area.bottom - area.top], pen.colourOf(token), opacity);
}

export function stroke(pen: Pen, line: PlotLine, index: number): void {
  // Wide joined lines are slow to rasterise where a trace is dense.
  const width = line.width ?? (line.x.length > 1500 ? 1 : 1.5);
  const strokeStyle = pen.colourOf(tokenOf(line, index));
  Object.assign(pen, { strokeStyle, lineWidth: width, lineJoin: 'bevel' });
  pen.setLineDash(line.style === 'dashed' ? [5, 4] : []);
  pen.stroke();
  pen.setLineDash([]);
}

export function drawLine(pen: Pen, area: Area, line: PlotLine, index = 0): void {
  const radius = line.width ?? (line.x.length > 400 ? 0.7 : 2.5);
  const [across, up] = [quickly(area.x), quickly(area.y)];
  let joined = false;
  pen.beginPath();
  for (let i = 0; i < line.x.length; i++) {
    const x = across(line.x[i]);
    const y = up(line.y[i]);
    const present = Number.isFinite(x + y);
    if (present && line.style === 'dots') {
      if (radius < 1.5) pen.rect(x - radius, y - radius, 2 * radius, 2 * radius);
      else {
        pen.moveTo(x + radius, y);
        pen.arc(x, y, radius, 0, 2 * Math.PI);
      }
    } else if (present && joined) pen.lineTo(x, y);
    else if (present) pen.moveTo(x, y);
    joined = present;
  }
  if (line.style !== 'dots') return stroke(pen, line, index);
  pen.fillStyle = pen.colourOf(tokenOf(line, index));
  pen.fill();
}

export function drawImage(pen: Pen, area: Area, image: PlotImage, x: Point, y: Point): void {
  if (image.pixels.length === 0) return;
  const [left, top] = [area.x(x[0]), area.y(y[1])];
  pen.save();
  pen.translate(left, top);
  // A range that falls mirrors the picture.
  pen.scale(area.x(x[1]) - left, area.y(y[0]) - top);
  pen.picture(image);
  pen.restore();
}
