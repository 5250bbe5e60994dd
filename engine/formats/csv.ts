export type Cell = number | string | boolean | null | undefined;

function formatCell(cell: Cell): string {
  if (typeof cell === 'number') return Number.isNaN(cell) ? '' : String(cell);
  // A spreadsheet would run text that starts like a formula.
  const text = String(cell ?? '').replace(/^[=+\-@\t\r]/, "'$&");
  return /[",\n\r]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One line, with numbers in full precision and NaN left empty. */
export function csvLine(cells: readonly Cell[]): string {
  return `${cells.map(formatCell).join(',')}\n`;
}

/** Columns side by side; shorter ones end in empty cells. */
export function csvFromColumns(
  columns: readonly (readonly [name: string, values: ArrayLike<Cell>])[],
): string {
  const rows = Math.max(0, ...columns.map(([, values]) => values.length));
  const lines = Array.from({ length: rows }, (_, row) => csvLine(columns.map(([, values]) => values[row])));
  return csvLine(columns.map(([name]) => name)) + lines.join('');
}

/** Text that is safe as a file's name on every system. */
export function safeFileName(text: string, fallback = 'untitled'): string {
  const name = [...text.normalize('NFC').replace(/[^\p{L}\p{N}♯♭()+,=_ .-]+/gu, '-')]
    .slice(0, 60)
    .join('')
    .replace(/^[\s.-]+|[\s.-]+$/g, '');
  return /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name) ? `_${name}` : name || fallback;
}
