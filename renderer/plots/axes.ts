// uPlot lays out the canvas, the grid and the axes. Our lines double back on themselves and share no x values,
// which its series cannot do, so they are drawn in its hook.
import uPlot from 'uplot';
import type { AxisLabel } from '../../engine/figures/figure.ts';
import { FONT_FAMILY, FONT_SIZE } from '../../engine/plotting/drawing.ts';
import type { Painter } from '../../engine/plotting/pen.ts';
import { X_AXIS, Y_AXIS } from '../../engine/plotting/plot.ts';
import { rangeOf, short, ticksOf } from '../../engine/plotting/scales.ts';
import { canvasPen } from './canvas-pen.ts';
import { colourOf } from './colours.ts';
import type { Frame } from './frame.ts';

const LABEL = 15;

export interface Layout {
  width: number;
  height: number;
  top: number;
  right: number;
  x: AxisLabel;
  y: AxisLabel;
  /** The x axis is left to the plot below. */
  stacked: boolean;
  /** Of the interface. The canvas is made that much larger and left unzoomed, so that it stays sharp. */
  zoom: number;
}

export class Axes {
  readonly #plot: uPlot;
  #frame: Frame;
  #paint?: Painter;

  constructor(parent: HTMLElement, layout: Layout, frame: Frame) {
    this.#frame = frame;
    const { zoom } = layout;
    const font = `${FONT_SIZE * zoom}px ${FONT_FAMILY}`;
    /** A label that would be cut by the plot's edge is left out. */
    const fits = (key: 'x' | 'y', tick: number): boolean =>
      key === 'y'
        ? this.#frame.y(tick) < layout.height - 5
        : this.#frame.x(tick) + 3.4 * short(tick, 8).length < layout.width;
    const axis = (key: 'x' | 'y', size: number, spacing: number): uPlot.Axis => ({
      label: size > 0 ? layout[key].label : undefined,
      size: zoom * Math.max(0, size - LABEL),
      labelSize: zoom * LABEL,
      font,
      labelFont: font,
      gap: zoom * 4,
      space: 1,
      stroke: () => colourOf('muted'),
      grid: { stroke: () => colourOf('grid'), width: 1 },
      ticks: { show: false },
      splits: () => ticksOf(this.#frame[key], layout[key].log ?? false, spacing),
      filter: (_, ticks) => ticks,
      values: (_, ticks) => ticks.map((tick) => (size > 0 && fits(key, tick) ? short(tick, 8) : '')),
    });
    const scale = (key: 'x' | 'y'): uPlot.Scale => ({
      time: false,
      distr: layout[key].log ? 3 : 1,
      range: () => rangeOf(this.#frame[key]),
    });
    const options: uPlot.Options = {
      width: zoom * layout.width,
      height: zoom * layout.height,
      padding: [zoom * layout.top, zoom * layout.right, 0, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: { x: scale('x'), y: scale('y') },
      axes: [axis('x', layout.stacked ? 0 : X_AXIS, 70), axis('y', Y_AXIS, 36)],
      series: [{}, { paths: () => null, points: { show: false } }],
      hooks: { draw: [({ ctx }) => this.#drawContent(ctx, zoom)] },
    };
    const placeholder = [1, 2];
    this.#plot = new uPlot(options, [placeholder, placeholder], parent);
    this.#plot.root.style.zoom = String(1 / zoom);
  }

  show(frame: Frame, paint: Painter): void {
    const rescaled = frame !== this.#frame;
    [this.#frame, this.#paint] = [frame, paint];
    // A batch draws at once, so the caller's effect depends on whatever the painter reads.
    this.#plot.batch(() => {
      if (rescaled) this.#plot.setData(this.#plot.data);
      this.#plot.redraw(false, rescaled);
    });
  }

  destroy(): void {
    this.#plot.destroy();
  }

  #drawContent(context: CanvasRenderingContext2D, zoom: number): void {
    const pen = canvasPen(context, colourOf);
    pen.save();
    pen.scale(zoom * uPlot.pxRatio, zoom * uPlot.pxRatio);
    this.#paint?.(pen, this.#frame);
    pen.restore();
  }
}
