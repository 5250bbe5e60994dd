// What goes on a plot's canvas, in CSS pixels.
import { cssColour, PALETTES, type ColourScale } from '../../engine/analysis/maps/colours.ts';
import type { Point } from '../../engine/curves/spline.ts';
import type { Line, Panel } from '../../engine/figures/figure.ts';
import { colourOf, seriesToken } from './colours.ts';
import { quickly, scaleOf, short, ticksOf, type Frame } from './frame.ts';

export const FONT = '11px Inter, system-ui, sans-serif';

export interface PlotLine extends Line {
  /** A token of the theme. Left out, lines take turns. */
  colour?: string;
  width?: number;
}

/** A picture that covers these ranges, or else the axes' own. */
export type PlotImage = NonNullable<Panel['image']> & { x?: Point; y?: Point };

export type Pen = CanvasRenderingContext2D;
export type Painter = (pen: Pen, frame: Frame) => void;

const tokenOf = ({ colour, label }: PlotLine, index: number): string => colour ?? seriesToken(label, index);

export const lineThrough = (label: string, points: readonly Point[], look?: Partial<PlotLine>): PlotLine => ({
  label,
  x: points.map(([x]) => x),
  y: points.map(([, y]) => y),
  ...look,
});

export function dot(pen: Pen, x: number, y: number, radius: number, token: string): void {
  pen.fillStyle = colourOf(token);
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
  align: CanvasTextAlign = 'left',
): void {
  Object.assign(pen, { font: FONT, fillStyle: colourOf(token), textAlign: align, textBaseline: 'middle' });
  pen.fillText(text, x, y);
}

/** A translucent band between two values of x. */
export function shade(pen: Pen, frame: Frame, [from, to]: Point, token: string, opacity = 0.16): void {
  Object.assign(pen, { fillStyle: colourOf(token), globalAlpha: opacity });
  const width = Math.max(1, frame.x(to) - frame.x(from));
  pen.fillRect(frame.x(from), frame.top, width, frame.bottom - frame.top);
  pen.globalAlpha = 1;
}

function stroke(pen: Pen, line: PlotLine, index: number): void {
  // Wide joined lines are slow to rasterise where a trace is dense.
  const width = line.width ?? (line.x.length > 1500 ? 1 : 1.5);
  const strokeStyle = colourOf(tokenOf(line, index));
  Object.assign(pen, { strokeStyle, lineWidth: width, lineJoin: 'bevel' });
  pen.setLineDash(line.style === 'dashed' ? [5, 4] : []);
  pen.stroke();
  pen.setLineDash([]);
}

export function drawLine(pen: Pen, frame: Frame, line: PlotLine, index = 0): void {
  const radius = line.width ?? (line.x.length > 400 ? 0.7 : 2.5);
  const [across, up] = [quickly(frame.x), quickly(frame.y)];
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
  pen.fillStyle = colourOf(tokenOf(line, index));
  pen.fill();
}

const scratch = new OffscreenCanvas(1, 1);

export function drawImage(pen: Pen, frame: Frame, { pixels, width }: PlotImage, x: Point, y: Point): void {
  if (pixels.length === 0) return;
  const picture = new ImageData(pixels, width);
  if (scratch.width !== width || scratch.height !== picture.height)
    Object.assign(scratch, { width, height: picture.height });
  scratch.getContext('2d')?.putImageData(picture, 0, 0);
  pen.imageSmoothingEnabled = false;
  const [left, top] = [frame.x(x[0]), frame.y(y[1])];
  // A range that falls mirrors the picture.
  pen.save();
  pen.transform(frame.x(x[1]) - left, 0, 0, frame.y(y[0]) - top, left, top);
  pen.drawImage(scratch, 0, 0, 1, 1);
  pen.restore();
}

/** The room that `drawColourBar` needs on the right. */
export const barWidth = ({ keys }: ColourScale): number => (keys ? 118 : 66);

export function drawColourBar(pen: Pen, { right, top, bottom }: Frame, scale: ColourScale): void {
  const left = right + 8;
  for (const [i, { label, colour }] of scale.keys?.entries() ?? []) {
    Object.assign(pen, { fillStyle: cssColour(colour), strokeStyle: colourOf('ghost'), lineWidth: 1 });
    pen.fillRect(left, top + 18 * i, 11, 11);
    pen.strokeRect(left, top + 18 * i, 11, 11);
    write(pen, label, left + 16, top + 18 * i + 6);
  }
  if (scale.keys) return;
  const colours = PALETTES[scale.palette];
  const gradient = pen.createLinearGradient(0, bottom, 0, top);
  for (let stop = 0; stop <= 16; stop++)
    gradient.addColorStop(stop / 16, cssColour(colours[Math.round((stop / 16) * (colours.length - 1))]));
  pen.fillStyle = gradient;
  pen.fillRect(left, top, 8, bottom - top);
  const along = scaleOf([scale.low, scale.high], [bottom, top]);
  for (const tick of ticksOf(along, false, 40)) write(pen, short(tick), left + 11, along(tick));
  pen.translate(left + 50, (top + bottom) / 2);
  pen.rotate(-Math.PI / 2);
  write(pen, scale.label, 0, 0, 'muted', 'center');
}

export const LEGEND_ROW = 16;

/** Where each named line's key goes, in rows above the plot. */
export function legendOf(
  lines: readonly PlotLine[],
  room: number,
): { index: number; x: number; row: number }[] {
  let [x, row] = [0, 0];
  return lines.flatMap(({ label }, index) => {
    if (!label || lines.findIndex((line) => line.label === label) < index) return [];
    const width = 32 + 5.9 * label.length;
    if (x > 0 && x + width - 12 > room) [x, row] = [0, row + 1];
    x += width;
    return [{ index, x: x - width, row }];
  });
}

export function drawLegend(pen: Pen, { left, right }: Frame, lines: readonly PlotLine[]): void {
  for (const { index, x, row } of legendOf(lines, right - left)) {
    const [line, y] = [lines[index], 9 + LEGEND_ROW * row];
    pen.beginPath();
    pen.moveTo(left + x, y);
    pen.lineTo(left + x + 14, y);
    if (line.style === 'dots') dot(pen, left + x + 9, y, 2.5, tokenOf(line, index));
    else stroke(pen, { ...line, width: 2 }, index);
    write(pen, line.label, left + x + 18, y);
  }
}
