import { paletteColour, type ColourScale, type Rgb } from '../../engine/analysis/maps/colours.ts';
import { decibels } from '../../engine/dsp/math.ts';

export const levelScale = (high: number, depth: number): ColourScale => ({
  label: 'Level (dB)',
  low: high - depth,
  high,
  palette: 'magma',
});

export const levelOf = (amplitude: number): number => decibels(Math.max(amplitude, 1e-12));

export function putPixel(pixels: Uint8ClampedArray, at: number, colour: Rgb): void {
  for (let channel = 0; channel < 3; channel++) pixels[at + channel] = colour[channel];
  pixels[at + 3] = 255;
}

/** Colours one column of a picture from levels that run from the bottom up. */
export function paintColumn(
  pixels: Uint8ClampedArray,
  column: number,
  levels: ArrayLike<number>,
  scale: ColourScale,
): void {
  const width = pixels.length / 4 / levels.length;
  for (let row = 0; row < levels.length; row++) {
    const at = 4 * ((levels.length - 1 - row) * width + column);
    putPixel(pixels, at, paletteColour(scale, levels[row]));
  }
}
