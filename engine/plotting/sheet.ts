// Plots laid out for print: black on white, with framed axes and 8-point type. The window and the commands both come
// here, for SVG and for PNG.
import type { Point } from '../curves/spline.ts';
import { extent } from '../dsp/math.ts';
import { InputError } from '../errors.ts';
import type { Cell } from '../formats/csv.ts';
import { box, FONT_FAMILY, widthOf, write } from './drawing.ts';
import { barWidth, LEGEND_OVERHANG, LEGEND_ROW, legendHeight, writeUpright } from './legend.ts';
import type { Area, Pen } from './pen.ts';
import { drawContent, X_AXIS, Y_AXIS, type PlotContent } from './plot.ts';
import { finiteExtent, padded, scaleOf, short, ticksOf } from './scales.ts';
import { SvgPen } from './svg-pen.ts';

/** The width and the height are in millimetres. */
export interface SheetSize {
  width: number;
  height: number;
  dpi: number;
}

/** Two columns of a journal. */
export const USUAL_SIZE: SheetSize = { width: 170, height: 110, dpi: 300 };
export const SIZE_RANGES = { width: [50, 1200], height: [35, 1200], dpi: [50, 2400] } as const;
const MOST_PIXELS = 100_000_000;
const PIXELS_A_MM = 96 / 25.4;
const TITLE_HEIGHT = 22;
const TABLE_ROW = 16;

export type Column = readonly [name: string, values: ArrayLike<Cell>];

/** In shares of the sheet. */
export type Place = [left: number, top: number, width: number, height: number];

export interface Sheet {
  title: string;
  items: ({ place: Place } & ({ plot: PlotContent } | { table: readonly Column[] }))[];
}

/** Signals keep the hues that they have on the screen. */
const PRINT_COLOURS: Partial<Record<string, string>> = {
  panel: '#ffffff',
  hover: '#eceef2',
  grid: '#e6e6e6',
  ghost: '#9a9a9a',
  muted: '#1a1a1a',
  accent: '#8a5600',
  danger: '#b82525',
  good: '#147a45',
  q: '#0869b8',
  f: '#b84a00',
  qo: '#147a45',
  qi: '#7b43c9',
  out: '#3b4454',
  reed: '#bb2a72',
  extra: '#776800',
  pin1: '#70737c',
  pin2: '#a88400',
  pin3: '#d0509a',
  pin4: '#0a9396',
};
export const printColourOf = (token: string): string => PRINT_COLOURS[token] ?? '#000000';

/** One above another. All but the last leave their x axis to it. */
export const stackedItems = (plots: readonly PlotContent[]): Sheet['items'] =>
  plots.map((plot, i) => ({
    plot: { ...plot, stacked: i < plots.length - 1 },
    place: [0, i / plots.length, 1, 1 / plots.length],
  }));

function rangeOf({ lines = [], ...plot }: PlotContent, key: 'x' | 'y'): Point {
  const { range, log } = plot[key];
  return range
    ? extent(range)
    : padded(
        finiteExtent(
          lines.map((line) => line[key]),
          log,
        ),
        key === 'x' ? 0.02 : 0.08,
        log,
      );
}

function drawAxes(pen: Pen, area: Area, { x, y, stacked }: PlotContent, width: number): void {
  const { left, right, top, bottom } = area;
  const across = ticksOf(area.x, x.log ?? false, 75);
  const up = ticksOf(area.y, y.log ?? false, 36);
  Object.assign(pen, { strokeStyle: pen.colourOf('text'), lineWidth: 0.7 });
  pen.beginPath();
  pen.rect(left, top, right - left, bottom - top);
  for (const tick of across) pen.rect(area.x(tick), bottom, 0, 3);
  for (const tick of up) pen.rect(left - 3, area.y(tick), 3, 0);
  pen.stroke();
  for (const tick of up) write(pen, short(tick, 8), left - 5, area.y(tick), 'muted', 'right');
  writeUpright(pen, y.label, 8, (top + bottom) / 2);
  if (stacked) return;
  for (const tick of across)
    if (area.x(tick) + widthOf(short(tick, 8)) / 2 < width)
      write(pen, short(tick, 8), area.x(tick), bottom + 11, 'muted', 'center');
  write(pen, x.label, (left + right) / 2, bottom + 25, 'muted', 'center');
}

function drawPlot(pen: Pen, plot: PlotContent, width: number, height: number): void {
  const { lines = [], image, caption, legend, stacked, margin } = plot;
  const right = Math.max(Y_AXIS + 10, width - (margin ?? (image ? barWidth(image.scale) : 14)));
  const above = legend ? legendHeight(lines, right - Y_AXIS + LEGEND_OVERHANG) : 0;
  const top = 5 + above + (caption ? LEGEND_ROW - 3 : 0);
  const bottom = Math.max(top + 10, height - (stacked ? 4 : X_AXIS));
  const x = scaleOf(rangeOf(plot, 'x'), [Y_AXIS, right], plot.x.log);
  const y = scaleOf(rangeOf(plot, 'y'), [bottom, top], plot.y.log);
  const area = { x, y, left: Y_AXIS, right, top, bottom };
  if (caption) write(pen, caption, Y_AXIS, top - 8);
  drawContent(pen, area, plot);
  drawAxes(pen, area, plot, width);
}

function drawTable(pen: Pen, columns: readonly Column[], width: number, height: number): void {
  const texts = columns.map(([name, values]) => [
    name,
    ...Array.from(values, (cell) => (typeof cell === 'number' ? short(cell, 5) : String(cell ?? ''))),
  ]);
  const widths = texts.map((cells) => 18 + Math.max(...cells.map(widthOf)));
  const [across, down] = [
    widths.reduce((a, b) => a + b, 8),
    TABLE_ROW * (Math.max(...texts.map(({ length }) => length)) + 0.5),
  ];
  const shrunk = Math.min(1, width / across, height / down);
  pen.scale(shrunk, shrunk);
  box(pen, [8, TABLE_ROW + 2, across - 8, 0.7], pen.colourOf('text'));
  let right = 4;
  texts.forEach((cells, i) => {
    right += widths[i];
    cells.forEach((text, row) =>
      write(pen, text, right, TABLE_ROW * (row + 0.5) + (row > 0 ? 4 : 0), 'text', 'right'),
    );
  });
}

/** In CSS pixels, 96 to the inch. */
export function drawSheet(pen: Pen, { title, items }: Sheet, size: SheetSize): void {
  const [width, height] = [size.width * PIXELS_A_MM, size.height * PIXELS_A_MM];
  box(pen, [0, 0, width + 1, height + 1], pen.colourOf('panel'));
  write(pen, title, 8, 12, 'text', 'left', Math.min(12, (11 * (width - 12)) / widthOf(title)));
  const room = height - TITLE_HEIGHT;
  for (const {
    place: [left, top, across, down],
    ...item
  } of items) {
    pen.save();
    pen.translate(left * width, TITLE_HEIGHT + top * room);
    if ('plot' in item) drawPlot(pen, item.plot, across * width, down * room);
    else drawTable(pen, item.table, across * width, down * room);
    pen.restore();
  }
}

export function sheetSvg(sheet: Sheet, size: SheetSize = USUAL_SIZE): string {
  const pen = new SvgPen(printColourOf);
  drawSheet(pen, sheet, size);
  const [width, height] = [size.width, size.height].map((length) => (length * PIXELS_A_MM).toFixed(2));
  return `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="${size.width}mm" height="${size.height}mm" viewBox="0 0 ${width} ${height}" font-family="${FONT_FAMILY}">\n${pen.elements}\n</svg>\n`;
}

export function pixelsOf({ width, height, dpi }: SheetSize): Point {
  return [width, height].map((length) => Math.round((length * dpi) / 25.4)) as Point;
}

export function checkPixels(size: SheetSize): void {
  const [across, down] = pixelsOf(size);
  if (across * down > MOST_PIXELS || Math.max(across, down) > 32_000)
    throw new InputError(
      `The picture would have ${across} × ${down} pixels, and the limit is 100 million, or 32,000 a side. Lower its size or its resolution.`,
    );
}
