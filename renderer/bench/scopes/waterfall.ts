import { paletteColour, type ColourScale } from '../../../engine/analysis/maps/colours.ts';
import { paintColumn } from '../../plots/spectrogram.ts';

export const [COLUMNS, ROWS] = [240, 160];

/** The picture of a scrolling spectrogram, and the levels behind it, oldest first. */
export class Waterfall {
  readonly pixels = new Uint8ClampedArray(4 * COLUMNS * ROWS);
  readonly columns: number[][] = [];
  #scale?: ColourScale;

  add(levels: number[], count: number, scale: ColourScale): void {
    const added = Math.min(count, COLUMNS);
    for (let i = 0; i < added; i++) this.columns.push(levels);
    this.columns.splice(0, this.columns.length - COLUMNS);
    const recolour = scale.low !== this.#scale?.low || scale.high !== this.#scale.high;
    this.#scale = scale;
    if (recolour) new Uint32Array(this.pixels.buffer).fill(silence(scale));
    // What wraps round from the next row is painted over.
    else this.pixels.copyWithin(0, 4 * added);
    const stale = recolour ? this.columns.length : added;
    for (let back = 1; back <= stale; back++)
      paintColumn(this.pixels, COLUMNS - back, this.columns[this.columns.length - back], scale);
  }
}

const silence = (scale: ColourScale): number =>
  new Uint32Array(Uint8Array.of(...paletteColour(scale, scale.low), 255).buffer)[0];
