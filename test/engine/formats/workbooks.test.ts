// Workbooks, WIDesigner's XML, and files that we do not read.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { utils, write } from '@e965/xlsx';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { presetPatch } from '../../../engine/editing/presets.ts';
import { readBoreFile, readChartFile, readHolesFile } from '../../../engine/formats/bores/files.ts';
import { parseJson } from '../../../engine/formats/text.ts';
import { wavHeader } from '../../../engine/formats/wav.ts';
import { importCurve } from '../../../engine/importing/imports.ts';
import { hasMeasurements, MEASURED } from '../../support/needs.ts';
import { midiFile } from './samples.ts';

function workbook(sheets, bookType = 'xlsx') {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
  return write(book, { type: 'buffer', bookType, compression: true, bookSST: true });
}

const BORE = [
  ['x (mm)', 'd (mm)'],
  [0, 14.61234567],
  [500, 15],
];

describe('a workbook', () => {
  const WHOLE = workbook({
    Notes: [['Made in May']],
    Bore: [[], ['', ...BORE[0]], ['', ...BORE[1]], ['', ...BORE[2]]],
    Toneholes: [
      ['name', 'x (mm)', 'd (mm)', 'height (mm)'],
      ['thumb; left', 210, 8, 4],
    ],
    Fingerings: [
      ['note', 'thumb; left'],
      ['C#', 'x'],
      ['D', 'o'],
    ],
    Old: [BORE[0], [0, 14], [400, 14]],
    Reed: [
      ['q', 'f'],
      [-1, 0],
      [0, 1],
    ],
  });

  it('gives each part the sheet that is named for it, and says which', () => {
    const { profile, notes } = readBoreFile(WHOLE, {});
    const { holes } = readHolesFile(WHOLE, {}, profile);
    expect(profile).toEqual([
      [0, 7.306172835],
      [500, 7.5],
    ]);
    expect(notes[0]).toMatch(/^Read the sheet "Bore". The workbook also has "Notes", "Toneholes".*--sheet/);
    expect(readChartFile(WHOLE, {}, { holes, valves: [] }).chart).toEqual([
      { label: 'C#', openings: [0] },
      { label: 'D', openings: [1] },
    ]);
  });

  it('gives the sheet that is asked for, by name or number, to any import', () => {
    for (const sheet of ['old', '5']) expect(readBoreFile(WHOLE, { sheet }).profile.at(-1)).toEqual([400, 7]);
    expect(importCurve(presetPatch('clarinet'), WHOLE, { sheet: 'Reed' }).patch.exciter.curve).toHaveLength(
      2,
    );
    expect(() => readBoreFile(WHOLE, { sheet: 'New' })).toThrow(/no sheet "New".*"Notes", "Bore"/);
  });

  it.each([
    [{ t: 'e', v: 0x17 }, /Line 3: "#REF!" is not a number/],
    [{ t: 'd', v: new Date(2020, 4, 8) }, /Line 3: "the date 2020-05-0\d" is not a number/],
  ])('names the row of an error, or of a fraction that became a date', (cell, message) => {
    expect(() => readBoreFile(workbook({ Bore: [...BORE.toSpliced(2, 0, [200, cell])] }), {})).toThrow(
      message,
    );
  });

  it('is refused if it is cut short, or unpacks to too much, whatever size it declares', () => {
    const small = workbook({ Bore: BORE });
    expect(() => readBoreFile(small.subarray(0, small.length / 2), {})).toThrow(/damaged|ZIP archive/);
    const bomb = Buffer.from(zipSync({ 'xl/big.xml': new Uint8Array(60e6), ...unzipSync(small) }));
    bomb.writeUInt32LE(100, 22);
    expect(() => readBoreFile(bomb, {})).toThrow('Unpacked, the workbook is over the limit of 50 MB.');
  });
});

describe('WIDesigner’s files', () => {
  const point = (x, d) =>
    `<borePoint><borePosition>${x}</borePosition><boreDiameter>${d}</boreDiameter></borePoint>`;
  const hole = (x, d) =>
    `\n<hole><borePosition>${x}</borePosition><diameter>${d}</diameter><height>0.125</height></hole>`;
  const instrument = (holes = hole(8, 0.25) + hole(6, 0.2)) =>
    `<?xml version="1.0"?><w:instrument xmlns:w="urn:test"><lengthType>in</lengthType><mouthpiece><position>1</position><fipple><windowLength>0.2</windowLength><windowWidth>0.3</windowWidth></fipple></mouthpiece>${point(11, 0.4)}${point(0, 0.51)}${holes}</w:instrument>`;
  const fingering = (name, hz, ...open) =>
    `<fingering><note><name>${name}</name><frequency>${hz}</frequency></note>${open.map((each) => `<openHole>${each}</openHole>`).join('')}</fingering>`;
  const tuning = (...all) => Buffer.from(`<tuning>${all.join('')}</tuning>`);

  it('give a bore from its mouthpiece on, with its holes in order, and a chart', () => {
    const { profile, holes, mouth } = readBoreFile(Buffer.from(instrument(), 'utf16le'), {});
    expect(profile).toEqual([
      [25.4, 6.35],
      [279.4, 5.08],
    ]);
    expect(holes.map(({ position, radius, chimney }) => [position, radius, chimney])).toEqual([
      [152.4, 2.54, 3.175],
      [203.2, 3.175, 3.175],
    ]);
    expect(mouth).toEqual({ jet: { windowLength: 5.08, windowWidth: 7.62 }, cavity: 20.32 });
    const notesOf = tuning(
      fingering('D', 587, false, false),
      fingering('E &amp; more', 660, false, true),
      fingering('D', 1175, true, false),
    );
    expect(
      readChartFile(notesOf, {}, { holes, valves: [] }).chart.map(({ label, openings }) =>
        [label, ...openings].join(),
      ),
    ).toEqual(['D5,0,0', 'E & more,0,1', 'D6,1,0']);
    expect(() => readChartFile(tuning(fingering('D', 587, false)), {}, { holes, valves: [] })).toThrow(
      /has 1 holes, but the bore has 2/,
    );
  });

  it.each([
    [instrument().slice(0, -40), /XML is damaged/],
    [instrument(hole(6, 'wide')), /Line 2: the diameter of this hole is "wide"/],
    [instrument(hole(6, 0.6)), /Line 2: .* wider than the bore/],
    [instrument().replace('<w:i', '<!DOCTYPE a [<!ENTITY b "c">]><w:i'), /document type/],
    [String(tuning()), /WIDesigner tuning.*--chart/],
    ['<score-partwise></score-partwise>', /XML file/],
  ])('are refused with the cause (%#)', (text, message) => {
    expect(() => readBoreFile(Buffer.from(text), {})).toThrow(message);
  });

  it.skipIf(!hasMeasurements)('are read as WIDesigner ships them', () => {
    const summaries = ['FeadogMk1', 'fife'].map((name) => {
      const [own, notes] = ['', '-tuning'].map((end) =>
        readFileSync(join(MEASURED, 'widesigner', `${name}${end}.xml`)),
      );
      const { profile, holes } = readBoreFile(own, {});
      const labels = readChartFile(notes, {}, { holes, valves: [] }).chart.map(({ label }) => label);
      return [profile.flat().join(), holes.length, holes[0].radius, new Set(labels).size, labels[0]];
    });
    expect(summaries).toEqual([
      ['0,6,265.5,6', 6, 2.5, 17, 'D5'],
      ['83.5,6.2,420.5,6.2', 6, 3.1, 20, 'low Bb'],
    ]);
  });
});

it.each([
  [Buffer.from('%PDF-1.7\n1 2\n3 4'), 'a PDF document'],
  [Buffer.from('\x89PNG\r\n', 'latin1'), 'a PNG picture'],
  [wavHeader({ rate: 8000, channels: 1, format: '16' }, 0), 'a WAV sound file'],
  [midiFile(0, 96, []), 'a MIDI file'],
  [workbook({ Bore: BORE }, 'ods'), 'an OpenDocument file'],
  [workbook({ Bore: BORE }, 'xls'), 'an old or password-protected Office file'],
  [zipSync({ 'word/document.xml': new Uint8Array(9) }), 'a Word document'],
  [Buffer.from('<!DOCTYPE html><table>'), 'a web page'],
  [Buffer.from('{"exciter": {"p": 3, "k": 4}}'), 'a JSON file'],
])('a file that is no table is named, with what would do (%#)', (bytes, kind) => {
  expect(() => readBoreFile(bytes, {})).toThrow(
    new RegExp(`^This is ${kind}.* CSV, plain text or an .xlsx workbook`),
  );
});

it('a workbook that is given as a patch is named too', () => {
  expect(() => parseJson(workbook({ Bore: BORE }))).toThrow(
    'This is an Excel workbook. A JSON file is expected here.',
  );
});
