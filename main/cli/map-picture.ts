// A map as a labelled PNG: laid out as SVG, then rasterised.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { scaleLinear, scaleLog, type ScaleContinuousNumeric } from 'd3-scale';
import { PNG } from 'pngjs';
import { cssColour, paintMap, PALETTES, type ColourScale } from '../../engine/analysis/maps/colours.ts';
import {
  axisEdges,
  playableFraction,
  type Axis,
  type MapPlan,
  type MeasureName,
} from '../../engine/analysis/maps/map.ts';
import { theoryLines } from '../../engine/analysis/maps/studies.ts';
import { captionOf, sweepable } from '../../engine/editing/parameters.ts';

type Scale = ScaleContinuousNumeric<number, number>;

const [WIDTH, HEIGHT] = [1100, 640];
const PLOT = { left: 84, top: 56, right: 920, bottom: 572 };
const BAR = PLOT.right + 28;

const escaped = (text: string): string =>
  text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`).replace(/\p{Cc}/gu, ' ');
const text = (x: number, y: number, words: string, more = ''): string =>
  `<text x="${x}" y="${y}" ${more}>${escaped(words)}</text>`;
const upright = (x: number, words: string): string =>
  text(
    0,
    0,
    words,
    `text-anchor="middle" transform="translate(${x} ${(PLOT.top + PLOT.bottom) / 2}) rotate(-90)"`,
  );
const tick = (x: number, y: number, direction: string): string =>
  `<path d="M${x} ${y}${direction}" stroke="#222"/>`;

function ticksOf(scale: Scale, log: boolean): number[] {
  const all = scale.ticks(8);
  const round = all.filter((value) => /^[125]e/.test(value.toExponential()));
  return log && round.length >= 3 ? round : all;
}

function legend(scale: ColourScale): string[] {
  if (scale.keys) {
    return scale.keys.map(
      ({ label, colour }, i) =>
        `<rect x="${BAR - 10}" y="${PLOT.top + 28 * i}" width="18" height="18" fill="${cssColour(colour)}" stroke="#222"/>${text(BAR + 16, PLOT.top + 28 * i + 14, label)}`,
    );
  }
  const stops = PALETTES[scale.palette]
    .map((colour, i) => `<stop offset="${i / 255}" stop-color="${cssColour(colour)}"/>`)
    .join('');
  const place = scaleLinear([scale.low, scale.high], [PLOT.bottom, PLOT.top]);
  return [
    `<linearGradient id="bar" x1="0" y1="1" x2="0" y2="0">${stops}</linearGradient>`,
    `<rect x="${BAR}" y="${PLOT.top}" width="20" height="${PLOT.bottom - PLOT.top}" fill="url(#bar)" stroke="#222"/>`,
    ...place
      .ticks(6)
      .map((value) => tick(BAR + 20, place(value), 'h5') + text(BAR + 29, place(value) + 5, String(value))),
    upright(BAR + 110, scale.label),
  ];
}

function mapSvg(plan: MapPlan, values: Float32Array, measure: MeasureName): string {
  const { pixels, scale } = paintMap(plan, values, measure);
  const image = Object.assign(new PNG({ width: plan.x.count, height: plan.y.count }), {
    data: Buffer.from(pixels.buffer),
  });
  const scaleOf = (axis: Axis, range: number[]): Scale =>
    (axis.log ? scaleLog : scaleLinear)(axisEdges(axis), range);
  const [x, y] = [scaleOf(plan.x, [PLOT.left, PLOT.right]), scaleOf(plan.y, [PLOT.bottom, PLOT.top])];
  const caption = ({ name, from, to }: Axis): string => captionOf(sweepable(plan.patch, name, from, to));
  const frame = `x="${PLOT.left}" y="${PLOT.top}" width="${PLOT.right - PLOT.left}" height="${PLOT.bottom - PLOT.top}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" font-family="Inter" font-size="15" fill="#111">`,
    `<rect width="100%" height="100%" fill="white"/><clipPath id="plot"><rect ${frame}/></clipPath>`,
    text(
      PLOT.left,
      36,
      `${plan.patch.name}: ${Math.round(100 * playableFraction(values))} % playable within ${plan.periods} periods`,
      'font-size="19"',
    ),
    `<image ${frame} preserveAspectRatio="none" image-rendering="optimizeSpeed" href="data:image/png;base64,${PNG.sync.write(image).toString('base64')}"/>`,
    ...theoryLines(plan).map(
      (line) =>
        `<polyline clip-path="url(#plot)" fill="none" stroke="white" stroke-width="2" stroke-dasharray="7 5" points="${line.x.map((value, i) => `${x(value)},${y(line.y[i])}`).join(' ')}"/>`,
    ),
    `<rect ${frame} fill="none" stroke="#222"/>`,
    ...ticksOf(x, plan.x.log).map(
      (value) =>
        tick(x(value), PLOT.bottom, 'v5') +
        text(x(value), PLOT.bottom + 22, String(value), 'text-anchor="middle"'),
    ),
    ...ticksOf(y, plan.y.log).map(
      (value) =>
        tick(PLOT.left, y(value), 'h-5') +
        text(PLOT.left - 9, y(value) + 5, String(value), 'text-anchor="end"'),
    ),
    text((PLOT.left + PLOT.right) / 2, HEIGHT - 18, caption(plan.x), 'text-anchor="middle"'),
    upright(24, caption(plan.y)),
    ...legend(scale),
    '</svg>',
  ].join('\n');
}

export async function mapPicture(
  plan: MapPlan,
  values: Float32Array,
  measure: MeasureName,
): Promise<Uint8Array> {
  const read = (name: string): Buffer<ArrayBuffer> =>
    readFileSync(createRequire(import.meta.url).resolve(name));
  await initWasm(read('@resvg/resvg-wasm/index_bg.wasm'));
  const fontBuffers = ['latin', 'greek'].map((subset) =>
    read(`@fontsource/inter/files/inter-${subset}-400-normal.woff2`),
  );
  return new Resvg(mapSvg(plan, values, measure), {
    font: { fontBuffers },
    fitTo: { mode: 'zoom', value: 1.5 },
  })
    .render()
    .asPng();
}
