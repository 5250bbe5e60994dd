// A few words inside a plot, where they cover nothing.
import type { Point } from '../../engine/curves/spline.ts';
import { box, FONT_SIZE, widthOf, write } from '../../engine/plotting/drawing.ts';
import type { Area, Pen } from '../../engine/plotting/pen.ts';

const CAPTION_SIZE = 10;
const ROW = 12;
const MOST_ROWS = 3;
const MARGIN = 4;

type Edges = Pick<Area, 'left' | 'right' | 'top' | 'bottom'>;

export const captionWidth = (text: string): number => (widthOf(text) * CAPTION_SIZE) / FONT_SIZE;

/** In rows of at most so many letters, unless one word is longer. */
function wrapped(text: string, letters: number): string[] {
  const rows: string[] = [];
  for (const word of text.split(' ')) {
    const joined = `${rows.at(-1)} ${word}`;
    if (rows.length > 0 && joined.length <= letters) rows[rows.length - 1] = joined;
    else rows.push(word);
  }
  return rows;
}

/** In the fewest rows that fit a corner clear of `marks`, or in none. Each begins at its x, and is centred on its y. */
export function placeCaption(
  text: string,
  { left, right, top, bottom }: Edges,
  marks: readonly Point[],
): { text: string; x: number; y: number }[] {
  for (let letters = text.length; letters > 0; letters--) {
    const rows = wrapped(text, letters);
    const [width, height] = [Math.max(...rows.map(captionWidth)) + 2 * MARGIN, ROW * rows.length + MARGIN];
    if (rows.length > MOST_ROWS || height > bottom - top) break;
    if (width > right - left) continue;
    for (const x of [left, right - width])
      for (const y of [bottom - height, top])
        if (!marks.some(([across, up]) => across >= x && across <= x + width && up >= y && up <= y + height))
          return rows.map((row, i) => ({ text: row, x: x + MARGIN, y: y + MARGIN / 2 + ROW * (i + 0.5) }));
  }
  return [];
}

/** On the panel's colour, so that a line that moves behind it leaves it legible. */
export function drawCaption(pen: Pen, area: Edges, caption: string, marks: readonly Point[]): void {
  for (const { text, x, y } of placeCaption(caption, area, marks)) {
    box(pen, [x, y - ROW / 2, captionWidth(text), ROW], pen.colourOf('panel'), 0.85);
    write(pen, text, x, y, 'muted', 'left', CAPTION_SIZE);
  }
}
