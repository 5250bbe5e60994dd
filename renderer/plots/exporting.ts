// A panel exports whatever plots it holds.
import { getContext, setContext } from 'svelte';
import { csvFromColumns, type Cell } from '../../engine/formats/csv.ts';
import { download } from '../shared/download.ts';
import { colourOf } from './colours.ts';

export type Column = readonly [name: string, values: ArrayLike<Cell>];

export interface Exportable {
  canvas(): HTMLCanvasElement | undefined;
  columns(): Column[] | Promise<Column[]>;
}

const KEY = Symbol('plots');

export const collectPlots = (): Set<Exportable> => setContext(KEY, new Set());
export const collectedPlots = (): Set<Exportable> | undefined => getContext(KEY);

export async function exportCsv(name: string, plots: Set<Exportable>): Promise<void> {
  const columns = await Promise.all([...plots].map(async (plot) => plot.columns()));
  download(name, 'csv', [csvFromColumns(columns.flat())]);
}

export function exportPng(name: string, plots: Set<Exportable>, body: HTMLElement): void {
  const whole = body.getBoundingClientRect();
  const [width, height] = [whole.width * devicePixelRatio, whole.height * devicePixelRatio];
  const sheet = Object.assign(document.createElement('canvas'), { width, height });
  const pen = sheet.getContext('2d') as CanvasRenderingContext2D;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.fillStyle = colourOf('panel');
  pen.fillRect(0, 0, whole.width, whole.height);
  for (const canvas of [...plots].flatMap((plot) => plot.canvas() ?? [])) {
    const box = canvas.getBoundingClientRect();
    pen.drawImage(canvas, box.x - whole.x, box.y - whole.y, box.width, box.height);
  }
  sheet.toBlob((blob) => blob && download(name, 'png', [blob]));
}
