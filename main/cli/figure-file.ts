// A command's result as a figure for print.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Command } from 'commander';
import { withResolution } from '../../engine/formats/png.ts';
import {
  checkPixels,
  pixelsOf,
  sheetSvg,
  SIZE_RANGES,
  USUAL_SIZE,
  type Sheet,
  type SheetSize,
} from '../../engine/plotting/sheet.ts';
import { numeric } from './options.ts';
import { checkWritable, extensionOf, writeResult } from './terminal.ts';

export interface FigureOptions extends SheetSize {
  output?: string;
}

export const FIGURE_KINDS = ['.svg', '.png'];

export function takesFigure(command: Command, others: string): Command {
  const size = (name: keyof SheetSize, unit: string, help: string): ReturnType<typeof numeric> =>
    numeric(`--${name} <${unit}>`, help, SIZE_RANGES[name][0], SIZE_RANGES[name][1]).default(
      USUAL_SIZE[name],
    );
  return command
    .option('-o, --output <file>', `${others}, or a figure as .svg or .png`)
    .addOption(size('width', 'mm', 'the figure’s width'))
    .addOption(size('height', 'mm', 'its height'))
    .addOption(size('dpi', 'n', 'its resolution as a PNG'));
}

/** Whether a figure is asked for. It throws now, before any long computation, if the file cannot be made. */
export function wantsFigure(options: FigureOptions): boolean {
  checkWritable(options.output);
  if (extensionOf(options.output) === '.png') checkPixels(options);
  return FIGURE_KINDS.includes(extensionOf(options.output));
}

async function rasterised(svg: string, size: SheetSize): Promise<Uint8Array> {
  const { initWasm, Resvg } = await import('@resvg/resvg-wasm');
  const read = (name: string): Buffer<ArrayBuffer> =>
    readFileSync(createRequire(import.meta.url).resolve(name));
  await initWasm(read('@resvg/resvg-wasm/index_bg.wasm'));
  const fontBuffers = ['latin', 'latin-ext', 'greek', 'cyrillic'].map((subset) =>
    read(`@fontsource/inter/files/inter-${subset}-400-normal.woff2`),
  );
  const [width, height] = pixelsOf(size);
  // These fonts have no subscripts.
  const sized = svg
    .replace(/[₀-ₜ]/g, (sign) => sign.normalize('NFKC'))
    .replace(
      /width="[^"]*" height="[^"]*"/,
      `width="${width}" height="${height}" preserveAspectRatio="none"`,
    );
  return new Resvg(sized, { font: { fontBuffers } }).render().asPng();
}

export async function writeFigure(options: FigureOptions, sheet: Sheet): Promise<void> {
  const svg = sheetSvg(sheet, options);
  const png = extensionOf(options.output) === '.png';
  await writeResult(options.output, [
    png ? withResolution(await rasterised(svg, options), options.dpi) : svg,
  ]);
}
