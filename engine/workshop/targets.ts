// The pitches that fingerings are meant to give, from a table.
import { rounded } from '../dsp/math.ts';
import { parsePatch } from '../editing/patches.ts';
import { InputError, messageOf } from '../errors.ts';
import { isNumber, parseNumber, type IsValue } from '../formats/tables/cells.ts';
import { fault, readSheet } from '../formats/tables/sheet.ts';
import { tableSource, type SheetOptions } from '../formats/tables/source.ts';
import { excerpt } from '../formats/text.ts';
import { fingeringIndex } from '../importing/bore-imports.ts';
import type { Imported } from '../importing/imported.ts';
import { noteInLabel } from '../patch/notes.ts';
import type { Patch } from '../patch/schema.ts';
import { temperedFrequency } from '../patch/temperaments.ts';
import { boreOf } from './freedoms.ts';

const AUDIBLE = [15, 20_000];
const withoutUnit = (cell: string): string => cell.replace(/(?<=\d)\s*hz$/i, '');
const isPitch: IsValue = (cell, dialect) =>
  isNumber(withoutUnit(cell), dialect) || noteInLabel(cell) !== undefined;

/** A row has a fingering's label, then a frequency in Hz or a note's name, and perhaps cents to add to that. */
export function importTargets(given: Patch, bytes: Uint8Array, options: SheetOptions = {}): Imported {
  const patch = boreOf(given);
  const source = tableSource(bytes, options, /target|tuning/i);
  const { rows, header, dialect, notes } = readSheet(source.text, {
    least: 1,
    isValue: isPitch,
    values: 'frequencies or notes',
    mostRows: 500,
  });
  const column = (pattern: RegExp, not = -1): number =>
    header.findIndex((name, i) => i !== not && pattern.test(name));
  const labels = Math.max(0, column(/^(finger|label)/i));
  const pitches = [
    column(/target|freq|hz|pitch/i, labels),
    column(/note/i, labels),
    labels === 0 ? 1 : 0,
  ].find((i) => i >= 0) as number;
  const offsets = header.length > 0 ? column(/cent|offset/i, pitches) : 2;
  // A table that `tuning` wrote has the errors under "cents", which are no part of the targets.
  const adds = offsets >= 0 && column(/^played$/) < 0;
  const chart = [...patch.resonator.chart];
  const done = new Set<number>();
  for (const { line, cells } of rows) {
    const [label = '', cell = ''] = [cells[labels], cells[pitches]];
    let index: number;
    try {
      index = fingeringIndex(patch, label);
    } catch (error) {
      throw new InputError(`Line ${line}: ${messageOf(error)}`);
    }
    if (done.size === done.add(index).size) throw fault(line, `${excerpt(label)} has a target already`);
    const note = noteInLabel(cell);
    const offset = adds && cells[offsets] ? parseNumber(cells[offsets], dialect) : 0;
    const pitch =
      (note === undefined ? parseNumber(withoutUnit(cell), dialect) : temperedFrequency(note, patch.player)) *
      2 ** (offset / 1200);
    if (!(pitch >= AUDIBLE[0] && pitch <= AUDIBLE[1]))
      throw fault(
        line,
        `${excerpt(cells.slice(pitches).join(' '))} is not a frequency from 15 to 20,000 Hz, or a note such as F#5`,
      );
    chart[index] = { ...chart[index], pitch: rounded(pitch, 8) };
  }
  return {
    patch: parsePatch({ ...patch, resonator: { ...patch.resonator, chart } }),
    notes: [...source.notes, ...notes, `Read the targets of ${done.size} of the ${chart.length} fingerings.`],
  };
}
