// One plot, as the window shows it and as it is printed.
import type { Point } from '../curves/spline.ts';
import type { AxisLabel } from '../figures/figure.ts';
import { drawImage, drawLine, type PlotImage, type PlotLine } from './drawing.ts';
import { drawColourBar, drawLegend } from './legend.ts';
import type { Area, Painter, Pen } from './pen.ts';

/** The room that the axes take, in CSS pixels. */
export const Y_AXIS = 56;
export const X_AXIS = 34;

export interface PlotContent {
  /** Without a range, an axis fits the lines. */
  x: AxisLabel;
  y: AxisLabel;
  lines?: PlotLine[];
  image?: PlotImage;
  /** Draws over the image and the lines. */
  paint?: Painter;
  legend?: boolean;
  /** The x axis is left to the plot below. */
  stacked?: boolean;
  /** Words above it, where the y axis has no room for them. */
  caption?: string;
  /** Room on the right, to line up with a plot that has a colour bar. */
  margin?: number;
}

/** All but the axes. */
export function drawContent(
  pen: Pen,
  area: Area,
  { x, y, lines = [], image, paint, legend }: PlotContent,
): void {
  pen.save();
  pen.beginPath();
  pen.rect(area.left, area.top, area.right - area.left, area.bottom - area.top);
  pen.clip();
  if (image) drawImage(pen, area, image, (image.x ?? x.range) as Point, (image.y ?? y.range) as Point);
  lines.forEach((line, i) => {
    // No one colour shows on every part of a picture.
    if (image && line.style !== 'dots')
      drawLine(pen, area, { ...line, style: undefined, colour: 'panel', width: (line.width ?? 1.5) + 2 });
    drawLine(pen, area, line, i);
  });
  paint?.(pen, area);
  pen.restore();
  if (legend) drawLegend(pen, area, lines);
  if (image) drawColourBar(pen, area, image.scale);
}
