import { rounded } from '../../engine/dsp/math.ts';
import { formatJson } from '../../engine/editing/patches.ts';
import { csvLine, type Cell } from '../../engine/formats/csv.ts';
import { checkExtension, writeResult } from './terminal.ts';

/** As CSV or as JSON, where NaN is null. */
export function writeRows(
  rows: readonly object[],
  { output, json }: { output?: string; json?: boolean },
): Promise<void> {
  const tidy = (cell: Cell): Cell =>
    typeof cell === 'number' && Number.isFinite(cell) ? rounded(cell, 7) : cell;
  const tidied = rows.map((row) =>
    Object.fromEntries(Object.entries(row).map(([name, cell]) => [name, tidy(cell as Cell)])),
  );
  if (json || checkExtension(output, 'This command', '.csv', '.json', '.txt') === '.json')
    return writeResult(output, [formatJson(tidied)]);
  return writeResult(
    output,
    [Object.keys(tidied[0] ?? {}), ...tidied.map((row) => Object.values(row))].map(csvLine),
  );
}
