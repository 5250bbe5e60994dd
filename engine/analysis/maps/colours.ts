// How a map is painted, the same in the window and in a PNG file.
import { interpolateMagma, interpolateRdBu, interpolateViridis } from 'd3-scale-chromatic';
import { clamp, extent } from '../../dsp/math.ts';
import { REGIMES } from '../regimes.ts';
import { COARSEST, columnOf, MEASURES, type MapPlan, type MeasureName } from './map.ts';
import { terrainOf, TERRAINS, terrainShares } from './terrain.ts';

export type Rgb = [red: number, green: number, blue: number];

function toRgb(colour: string): Rgb {
  const hex = /^#(..)(..)(..)$/.exec(colour);
  return (
    hex ? hex.slice(1).map((pair) => parseInt(pair, 16)) : (colour.match(/\d+/g) ?? []).map(Number)
  ) as Rgb;
}

const ramp = (interpolate: (t: number) => string): Rgb[] =>
  Array.from({ length: 256 }, (_, i) => toRgb(interpolate(i / 255)));

/** Perceptually even colour maps. */
export const PALETTES = {
  viridis: ramp(interpolateViridis),
  /** Short transients are bright, and the longest still differ from the black of "never". */
  transient: ramp((t) => interpolateViridis(1 - 0.9 * t)),
  magma: ramp(interpolateMagma),
  diverging: ramp((t) => interpolateRdBu(1 - t)),
};
export type PaletteName = keyof typeof PALETTES;

/** In the order of REGIMES; told apart with any common colour blindness. */
const REGIME_COLOURS = [
  '#20242c',
  '#f0e442',
  '#0072b2',
  '#cc79a7',
  '#d55e00',
  '#009e73',
  '#56b4e9',
  '#e69f00',
  '#ffffff',
].map(toRgb);
/** In the order of TERRAINS. */
const TERRAIN_COLOURS = ['#20242c', '#f0e442', '#009e73', '#d55e00', '#56b4e9'].map(toRgb);
const NONE: Rgb = [8, 9, 12];

export const cssColour = (rgb: Rgb): string => `rgb(${rgb.join()})`;

/** Terrain is read from the transients round a pixel, and the rest from the pixel itself. */
export const COLOURINGS = [...MEASURES, { name: 'terrain', label: 'Terrain' }] as const;
export type Colouring = (typeof COLOURINGS)[number]['name'];

export interface ColourScale {
  label: string;
  low: number;
  high: number;
  palette: PaletteName;
  /** For categories, which replace the bar. */
  keys?: { label: string; colour: Rgb }[];
}

export function paletteColour({ low, high, palette }: Omit<ColourScale, 'label'>, value: number): Rgb {
  return Number.isNaN(value)
    ? NONE
    : PALETTES[palette][Math.round(255 * clamp((value - low) / (high - low || 1), 0, 1))];
}

function scaleFor(plan: MapPlan, measure: MeasureName, column: Float32Array): ColourScale {
  const { label, unit } = MEASURES.find(({ name }) => name === measure) ?? MEASURES[0];
  const [least, most] = extent(column);
  const [low, high] = least <= most ? [least, most] : [0, 1];
  const scale = { label: unit ? `${label} (${unit})` : label, low, high, palette: 'viridis' as PaletteName };
  if (measure === 'regime') {
    const present = new Set(column);
    return {
      ...scale,
      keys: REGIMES.map((name, i) => ({ label: name, colour: REGIME_COLOURS[i] })).filter((_, i) =>
        present.has(i),
      ),
    };
  }
  if (measure === 'transient')
    return {
      ...scale,
      label: 'Transient (periods); black is never',
      low: 0,
      high: plan.periods,
      palette: 'transient',
    };
  if (measure === 'slips' || measure === 'corners') return { ...scale, low: 0, high: Math.min(high, 30) };
  if (measure !== 'pitch') return scale;
  // Overblown pixels would otherwise leave no colours for the few cents that matter.
  const reach = clamp(Math.max(-low, high), 1, 100);
  return { ...scale, low: -reach, high: reach, palette: 'diverging' };
}

function terrainScale(kinds: Float32Array): ColourScale {
  const shares = terrainShares(kinds);
  const keys = TERRAINS.map((name, i) => ({
    label: `${name} ${Math.round(100 * shares[name])} %`,
    colour: TERRAIN_COLOURS[i],
  }));
  return { label: 'Terrain', low: 0, high: TERRAINS.length - 1, palette: 'viridis', keys };
}

/** RGBA bytes with the last y at the top. A pixel still to be computed shows its nearest coarser one. */
export function paintMap(
  plan: MapPlan,
  values: Float32Array,
  colouring: Colouring,
): { pixels: Uint8ClampedArray<ArrayBuffer>; scale: ColourScale; values: Float32Array } {
  const [width, height, size] = [plan.x.count, plan.y.count, MEASURES.length];
  const measure = colouring === 'terrain' ? 'transient' : colouring;
  // Terrain needs every pixel, and until then the transients show.
  const terrain = colouring === 'terrain' && !columnOf(values, 'regime').includes(NaN);
  const column = terrain ? terrainOf(columnOf(values, measure), width) : columnOf(values, measure);
  const scale = terrain ? terrainScale(column) : scaleFor(plan, measure, column);
  const categories = terrain ? TERRAIN_COLOURS : REGIME_COLOURS;
  const pixels = new Uint8ClampedArray(4 * width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      for (let spacing = 1; spacing <= COARSEST; spacing *= 2) {
        const source = (y - (y % spacing)) * width + x - (x % spacing);
        if (Number.isNaN(values[source * size + 1])) continue;
        const at = 4 * ((height - 1 - y) * width + x);
        pixels.set(scale.keys ? categories[column[source]] : paletteColour(scale, column[source]), at);
        pixels[at + 3] = 255;
        break;
      }
    }
  }
  const rows = column.map((_, i) => column[(height - 1 - Math.floor(i / width)) * width + (i % width)]);
  return { pixels, scale, values: rows };
}
