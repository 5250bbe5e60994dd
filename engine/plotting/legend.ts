// What says what a plot's marks and colours mean.
import { cssColour, PALETTES, type ColourScale } from '../analysis/maps/colours.ts';
import { box, dot, FONT_SIZE, stroke, tokenOf, widthOf, write, type PlotLine } from './drawing.ts';
import type { Area, Pen } from './pen.ts';
import { scaleOf, short, ticksOf } from './scales.ts';

export const LEGEND_ROW = 15;
const KEY_WIDTH = 16;

/** The legend's entry for a mark that a painter draws. */
export const keyOf = (
  label: string,
  colour: string,
  look?: Pick<PlotLine, 'style' | 'width' | 'band'>,
): PlotLine => ({ label, colour, x: [], y: [], ...look });

/** Where each named line's key goes, in rows above the plot. */
function placesOf(lines: readonly PlotLine[], room: number): { index: number; x: number; row: number }[] {
  let [x, row] = [0, 0];
  return lines.flatMap(({ label }, index) => {
    if (!label || lines.findIndex((line) => line.label === label) < index) return [];
    const width = KEY_WIDTH + widthOf(label);
    if (x > 0 && x + width > room) [x, row] = [0, row + 1];
    const entry = { index, x, row };
    x += width + 10;
    return [entry];
  });
}

export const legendHeight = (lines: readonly PlotLine[], room: number): number =>
  LEGEND_ROW * ((placesOf(lines, room).at(-1)?.row ?? -1) + 1);

/** It may reach this far to the left of the data, over the axis. */
export const LEGEND_OVERHANG = 44;

export function drawLegend(pen: Pen, { left, right }: Area, lines: readonly PlotLine[]): void {
  const wraps = legendHeight(lines, right - left) > LEGEND_ROW;
  const start = wraps ? left - LEGEND_OVERHANG : left;
  for (const { index, x, row } of placesOf(lines, right - start)) {
    const [line, across, y] = [lines[index], start + x, 9 + LEGEND_ROW * row];
    pen.beginPath();
    pen.moveTo(across, y);
    pen.lineTo(across + 12, y);
    if (line.band) box(pen, [across + 1, y - 5, 11, 10], pen.colourOf(tokenOf(line, index)), line.band);
    else if (line.style === 'dots')
      dot(pen, across + 7, y, Math.max(1.5, line.width ?? 2.5), tokenOf(line, index));
    else stroke(pen, { ...line, width: Math.min(2, line.width ?? 2) }, index);
    write(pen, line.label, across + KEY_WIDTH, y);
  }
}

/** The room that `drawColourBar` needs on the right. */
export const barWidth = ({ keys }: ColourScale): number => (keys ? 118 : 66);

export function drawColourBar(pen: Pen, { right, top, bottom }: Area, scale: ColourScale): void {
  const left = right + 8;
  for (const [i, { label, colour }] of scale.keys?.entries() ?? []) {
    box(pen, [left, top + 18 * i, 11, 11], cssColour(colour));
    Object.assign(pen, { strokeStyle: pen.colourOf('ghost'), lineWidth: 1 });
    pen.stroke();
    write(pen, label, left + 16, top + 18 * i + 6);
  }
  if (scale.keys) return;
  const colours = PALETTES[scale.palette];
  const gradient = pen.createLinearGradient(0, bottom, 0, top);
  for (let stop = 0; stop <= 16; stop++)
    gradient.addColorStop(stop / 16, cssColour(colours[Math.round((stop / 16) * (colours.length - 1))]));
  box(pen, [left, top, 8, bottom - top], gradient);
  const along = scaleOf([scale.low, scale.high], [bottom, top]);
  for (const tick of ticksOf(along, false, 40)) write(pen, short(tick), left + 11, along(tick));
  writeUpright(pen, scale.label, left + 50, (top + bottom) / 2, bottom - top + 20);
}

/** In smaller type, if it would be longer than `room`. */
export function writeUpright(pen: Pen, text: string, x: number, y: number, room = Infinity): void {
  pen.save();
  pen.translate(x, y);
  pen.rotate(-Math.PI / 2);
  write(pen, text, 0, 0, 'muted', 'center', FONT_SIZE * Math.min(1, room / widthOf(text)));
  pen.restore();
}
