// A panel exports whatever plots and tables it holds.
import { getContext, onMount, setContext } from 'svelte';
import { csvFromColumns } from '../../engine/formats/csv.ts';
import { withResolution } from '../../engine/formats/png.ts';
import type { PlotContent } from '../../engine/plotting/plot.ts';
import {
  checkPixels,
  drawSheet,
  pixelsOf,
  printColourOf,
  sheetSvg,
  type Column,
  type Place,
  type Sheet,
  type SheetSize,
} from '../../engine/plotting/sheet.ts';
import { InputError } from '../../engine/errors.ts';
import { download } from '../shared/download.ts';
import { canvasPen } from './canvas-pen.ts';
import { distinctColumns } from './columns.ts';

export interface Exportable {
  element(): HTMLElement;
  printed(): { plot: PlotContent } | { table: Column[] };
  /** In groups, each of which starts with its x. */
  columns(): Column[][] | Promise<Column[][]>;
}

const KEY = Symbol('plots');

export const collectPlots = (): Set<Exportable> => setContext(KEY, new Set());

/** For a component: the panel round it exports this for as long as it is showing. */
export function offerExport(item: Exportable): void {
  const items: Set<Exportable> | undefined = getContext(KEY);
  onMount(() => {
    items?.add(item);
    return () => items?.delete(item);
  });
}

export function offerTable(element: () => HTMLElement, columns: () => Column[]): void {
  offerExport({ element, printed: () => ({ table: columns() }), columns: () => [columns()] });
}

function inOrder(items: Set<Exportable>): Exportable[] {
  if (items.size === 0) throw new InputError('There is nothing here to export yet.');
  return [...items].sort((a, b) =>
    a.element().compareDocumentPosition(b.element()) & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1,
  );
}

/** The items keep their places, without the controls between them. */
function sheetOf(title: string, all: Set<Exportable>): Sheet {
  const items = inOrder(all);
  const boxes = items.map((item) => item.element().getBoundingClientRect());
  const [left, top] = (['left', 'top'] as const).map((edge) => Math.min(...boxes.map((box) => box[edge])));
  const width = Math.max(...boxes.map(({ right }) => right)) - left;
  const height = Math.max(...boxes.map(({ bottom }) => bottom)) - top;
  const placeOf = (box: DOMRect): Place => [
    (box.left - left) / width,
    (box.top - top) / height,
    box.width / width,
    box.height / height,
  ];
  return { title, items: items.map((item, i) => ({ ...item.printed(), place: placeOf(boxes[i]) })) };
}

export async function exportCsv(title: string, items: Set<Exportable>): Promise<void> {
  const groups = await Promise.all(inOrder(items).map(async (item) => item.columns()));
  download(title, 'csv', [csvFromColumns(distinctColumns(groups.flat()))]);
}

export function exportSvg(title: string, items: Set<Exportable>, size: SheetSize): void {
  download(title, 'svg', [sheetSvg(sheetOf(title, items), size)]);
}

export async function exportPng(title: string, items: Set<Exportable>, size: SheetSize): Promise<void> {
  checkPixels(size);
  const [width, height] = pixelsOf(size);
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const pen = canvasPen(canvas.getContext('2d') as CanvasRenderingContext2D, printColourOf);
  pen.scale(size.dpi / 96, size.dpi / 96);
  drawSheet(pen, sheetOf(title, items), size);
  const blob = await new Promise<Blob | null>((done) => canvas.toBlob(done));
  if (!blob)
    throw new InputError('The picture is too large for this window. Lower its size or its resolution.');
  download(title, 'png', [withResolution(new Uint8Array(await blob.arrayBuffer()), size.dpi)]);
}
