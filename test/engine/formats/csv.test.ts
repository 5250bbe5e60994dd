import { csvParseRows } from 'd3-dsv';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pack, unpack } from '../../../engine/formats/binary.ts';
import { csvFromColumns, csvLine, safeFileName } from '../../../engine/formats/csv.ts';

const RUNS = { seed: 1, numRuns: 500 };
const awkward = fc.string({ unit: fc.constantFrom(...'=+-@\t\r\n",;./\\:*?<>|\0 aé♯1') });

describe('CSV', () => {
  it('gives another reader every digit of a number', () => {
    fc.assert(
      fc.property(
        fc.double({ noNaN: true }),
        (value) => Number(csvParseRows(csvLine([value, 1]))[0][0]) === value,
      ),
      RUNS,
    );
  });

  it('keeps any text in its own cell, and never lets it start a formula', () => {
    fc.assert(
      fc.property(awkward, (text) => {
        const [[cell, next], ...more] = csvParseRows(csvLine([text, 'next']));
        expect([next, more]).toEqual(['next', []]);
        expect([text, `'${text}`]).toContain(cell);
        expect(cell).not.toMatch(/^[=+\-@\t\r]/);
      }),
      RUNS,
    );
  });

  it('leaves negative numbers as numbers, and missing values empty', () => {
    expect(
      csvFromColumns([
        ['=SUM(A1)', [-1, NaN]],
        ['b', [true]],
      ]),
    ).toBe("'=SUM(A1),b\n-1,true\n,\n");
  });
});

describe('a file name', () => {
  it('has no path, no character that Windows forbids, and no dot or space at an end', () => {
    fc.assert(
      fc.property(fc.oneof(awkward, fc.string({ unit: 'binary', size: 'large' })), (text) => {
        const name = safeFileName(text);
        expect(name).not.toMatch(/^$|[/\\:*?"<>|\p{Cc}]|^[. -]|[. ]$/u);
        expect(Buffer.byteLength(name)).toBeLessThan(245);
      }),
      RUNS,
    );
  });

  it.each([
    ['../../notes', 'notes'],
    ['NUL.json', '_NUL.json'],
    ['Hautbois en fa♯ (été)', 'Hautbois en fa♯ (été)'],
    ['...', 'untitled'],
  ])('%s becomes %s', (text, name) => {
    expect(safeFileName(text)).toBe(name);
  });
});

describe('the binary format', () => {
  it('keeps typed arrays, views into them, and NaN', () => {
    const value = {
      a: 'x',
      part: Float64Array.of(1, NaN, Math.PI).subarray(1),
      more: [Int32Array.of(-7), Float32Array.of(0.5)],
    };
    expect(unpack(pack(value))).toEqual(value);
  });
});
