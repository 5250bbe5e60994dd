import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ascending, readTable, withColumns } from '../../../engine/formats/tables/table.ts';
import { decodeText, parseJson } from '../../../engine/formats/text.ts';

const read = (source: string | Uint8Array, columns = 2) =>
  readTable(decodeText(typeof source === 'string' ? Buffer.from(source) : source), { columns });
const COLUMNS = [
  [-1.5, 0, 1234.5],
  [0.25, -0.002, 3],
];
const PLAIN = '-1.5,0.25\n0,-0.002\n1234.5,3\n';

describe('a table', () => {
  it.each([
    ['commas', PLAIN],
    ['tabs', PLAIN.replaceAll(',', '\t')],
    ['aligned spaces', '    -1.5   0.25\n       0  -0.002\n  1234.5   3'],
    ['bars', PLAIN.replaceAll(',', ' | ')],
    ['semicolons and decimal commas', '-1,5;0,25\n0;-0,002\n1234,5;3'],
    ['spaces and decimal commas', '-1,5 0,25\n0 -0,002\n1234,5 3'],
    ['quoted decimal commas', '"-1,5","0,25"\n"0","-0,002"\n"1234,5","3"'],
    ['grouped thousands', '-1.5,0.25\n0,-0.002\n"1,234.5",3'],
    ['German thousands', '-1,5;0,25\n0;-0,002\n1.234,5;3'],
    ['Fortran’s exponents and a true minus', '−1.5 2.5D-001\n+0. -2e-3\n1.2345E+003 3'],
    ['full-width digits', PLAIN.replace('-1.5', '－１．５')],
    ['a setting above the rows', `Temperature,20\n${PLAIN}`],
    ['padding at the end', `${PLAIN}\x1a\0\0\0`],
    ['Windows line ends', PLAIN.replaceAll('\n', '\r\n')],
    ['old Mac line ends', PLAIN.replaceAll('\n', '\r')],
    [
      'a title, a header, comments and blank rows',
      'Reed 4, 12 May\n\nq,f\n# soft\n-1.5,0.25 # shut\n,\n0,-0.002\n\n1234.5,3\n',
    ],
    ['Excel’s separator line and empty margins', 'sep=;\n;q;f;;\n;-1.5;0.25;;\n;0;-0.002;;\n;1234.5;3;;'],
    ['pandas’ row numbers', ',q,f\n0,-1.5,0.25\n1,0,-0.002\n2,1234.5,3'],
    ['a repeated header and a footer', 'q,f\n-1.5,0.25\nq,f\n0,-0.002\n1234.5,3\nTotal,3.248'],
    ['text before and between the numbers', 'run,q,by,f\nA,-1.5,JS,0.25\nB,0,,-0.002\nC,1234.5,Jo Smith,3'],
    ['a column of remarks', 'q,f,remark\n-1.5,0.25,shut\n0,-0.002,\n1234.5,3,"open, wide"'],
  ])('is read with %s', (_, text) => {
    expect(read(text).columns).toEqual(COLUMNS);
  });

  const TITLED = `débit,f\n${PLAIN}`;
  it.each([
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${TITLED}`)],
    ['UTF-16 LE', Buffer.from(`\uFEFF${TITLED}`, 'utf16le')],
    ['UTF-16 BE', Buffer.from(`\uFEFF${TITLED}`, 'utf16le').swap16()],
    ['UTF-16 without a mark', Buffer.from(TITLED, 'utf16le')],
    ['UTF-32', new Uint8Array(Uint32Array.from(`\uFEFF${TITLED}`, (letter) => letter.charCodeAt(0)).buffer)],
    ['Windows-1252', Buffer.from(TITLED, 'latin1')],
  ])('is read in %s', (_, bytes) => {
    expect(read(bytes)).toMatchObject({ header: ['débit', 'f'], columns: COLUMNS, lines: [2, 3, 4] });
  });

  it('keeps every digit of any numbers, with any separator and decimal mark', () => {
    const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
    const dialects = fc.constantFrom(
      [',', '.'],
      [';', ','],
      [';', '.'],
      ['\t', ','],
      ['\t', '.'],
      [' ', '.'],
      [' ', ','],
    );
    fc.assert(
      fc.property(
        fc.array(fc.tuple(number, number), { minLength: 2 }),
        dialects,
        (rows, [separator, decimal]) => {
          const text = rows.map((row) =>
            row.map((value) => String(value).replace('.', decimal)).join(separator),
          );
          expect(read(text.join('\n')).columns).toEqual([0, 1].map((i) => rows.map((row) => row[i])));
        },
      ),
      { seed: 1, numRuns: 200 },
    );
  });

  it.each([
    ['q,f\n1,2\n2,x7\n3,4', /Line 3: "x7" is not a number/],
    ['1,2\n2\n3,4', /Line 2: expected 2 numbers/],
    ['1,2\n2,3,4\n3,4', /Line 2: expected 2 numbers/],
    ['1,2x\n2,3\n3,4', /Line 1: "2x" is not a number/],
    ['1,2\n2,3\n3,', /Line 3/],
    ['q,f\nNaN,2\n2,3\n3,4', /Line 2: "NaN" is not a number/],
    ['q,f\nabout 1,2\n2,3\n3,4', /Line 2: "about 1" is not a number/],
    ['1,2\n#DIV/0!,3\n3,4', /Line 2: "#DIV\/0!" is not a number/],
    ['1,2\n2,NaN\n3,4', /Line 2/],
    ['1,2\n2,1e999\n3,4', /Line 2/],
    ['q,f\n#REF!,#REF!\n2,3\n3,4', /Line 2/],
    ['q,f\nlost,2\n2,3\n3,4', /Line 2/],
    ['q,f\n2,3\n3,4\n#N/A,#N/A', /Line 4/],
    ['only words', /No line has 2 numbers/],
    [' \n', /empty/],
    ['PK\x03\x04\0\0x', /This is a ZIP archive/],
    ['\x89PNG\0\0\0\rIHDR and more of a picture', /not a text file/],
  ])('%j is refused', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });

  it('finds its columns by name', () => {
    const table = withColumns(read('f,time,q\n1,2,3\n4,5,6'), [/^q/, /^f/]);
    expect(table.columns).toEqual([
      [3, 6],
      [1, 4],
    ]);
    expect(table.notes).toEqual(['Only 2 of the 3 columns were used.']);
  });

  it('lets no comment change the order of the columns', () => {
    for (const comment of ['# f q', '# \tq\t\t f', '# first quiet'])
      expect(withColumns(read(`${comment}\n1\t2\n3\t4`), [/^q/, /^f/]).columns[0]).toEqual([1, 3]);
  });

  it('takes 1,000 as a thousand where only that keeps the rows in order, and says so either way', () => {
    expect(read('0\t7\n500\t8\n1,000\t9')).toMatchObject({
      columns: [
        [0, 500, 1000],
        [7, 8, 9],
      ],
      notes: [expect.stringMatching(/^Read 1,000 as 1000/)],
    });
    expect(read('0\t7\n1,250\t9').notes).toEqual([expect.stringMatching(/^Read 1,250 as 1.25/)]);
  });

  it('may run backwards, but not both ways', () => {
    expect(ascending(read('3,1\n2,5\n1,7'), 'q').columns).toEqual([
      [1, 2, 3],
      [7, 5, 1],
    ]);
    expect(() => ascending(read('1,1\n3,5\n2,7\n4,0'), 'q')).toThrow(/Line 3: q turns back/);
  });
});

describe('JSON', () => {
  it('is read in UTF-16, and a fault names its line', () => {
    expect(parseJson(Buffer.from('\uFEFF{"a": "é"}', 'utf16le'))).toEqual({ a: 'é' });
    expect(() => parseJson(Buffer.from('{\n"a": 1\n"b": 2}'))).toThrow(/not valid JSON on line 3/);
  });
});
