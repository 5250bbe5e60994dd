// Tables as makers keep them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { impedanceOfPatch } from '../../../engine/analysis/impedance.ts';
import { importImpedance } from '../../../engine/importing/impedance-imports.ts';
import { decibels, spaced } from '../../../engine/dsp/math.ts';
import { presetPatch } from '../../../engine/editing/presets.ts';
import { readBoreFile, readHolesFile } from '../../../engine/formats/bores/files.ts';
import { readName } from '../../../engine/formats/bores/names.ts';
import { readImpedance } from '../../../engine/formats/impedance-table.ts';
import { importBore, importChart, importHoles } from '../../../engine/importing/bore-imports.ts';
import { ROOT } from '../../support/needs.ts';
import { impedanceText } from './samples.ts';

const file = (name: string) => readFileSync(join(ROOT, 'test/fixtures/cases', name));
const read = (text: string, options = {}) => readBoreFile(Buffer.from(text), options);
const BORE = [
  [0, 7.3],
  [450, 7.5],
  [600, 30],
];
const ROWS = '0,14.6\n450,15\n600,60';

describe('the files that release 1.0.0 misread', () => {
  it.each([
    ['tab-aligned-header.txt', {}, 550, 4, 24],
    ['units-row.csv', {}, 600, 7.25, 20],
    ['inner-diameter.csv', {}, 600, 7.3, 30],
    ['durchmesser.csv', {}, 600, 7.3, 30],
    ['outer-inner.csv', {}, 600, 7.3, 30],
    ['title-says-diameter.txt', {}, 340, 2, 10.5],
    ['bare-diameters.txt', { diameter: true, unit: 'mm' }, 1500, 15, 40],
    ['inches.csv', {}, 558.8, 7.366, 19.05],
    ['from-bell.csv', {}, 600, 7.3, 30],
    ['notes-words.csv', {}, 600, 7.25, 20],
    ['notes-first.csv', {}, 600, 7.25, 20],
    ['bore.xlsx', {}, 584.2, 7.366, 29.21],
  ])('%s', (name, options, length, entrance, bell) => {
    const { profile } = readBoreFile(file(name), options);
    expect([profile.at(-1)[0] - profile[0][0], profile[0][1], profile.at(-1)[1]]).toEqual([
      length,
      entrance,
      bell,
    ]);
  });

  it('first-row-error.csv', () => {
    expect(() => readBoreFile(file('first-row-error.csv'), {})).toThrow('Line 2: "#REF!" is not a number.');
  });

  it('hole-diameter.csv and chart-by-row.csv', () => {
    const tube = importBore(presetPatch('clarinet'), file('tube.csv')).patch;
    const { resonator } = importChart(
      importHoles(tube, file('hole-diameter.csv')).patch,
      file('chart-by-row.csv'),
    ).patch;
    expect(resonator.holes).toMatchObject([{ label: 'thumb', position: 210, radius: 4, chimney: 4 }]);
    expect(resonator.chart).toEqual([
      { label: 'low', openings: [0] },
      { label: 'high', openings: [1] },
    ]);
    expect(() => importHoles(tube, file('hole-diameter.csv'), { diameter: false })).toThrow(
      /Line 2: the hole "thumb" would be 16 mm across, wider than the bore’s 15 mm.*--diameter/,
    );
  });

  it.each([undefined, 8.19, 8.19e6])('megaohms.csv, with Zc given as %s', (given) => {
    const { patch } = importImpedance(presetPatch('clarinet'), file('megaohms.csv'), { zc: given });
    const impedance = impedanceOfPatch(patch);
    const peak = Math.max(...spaced(195, 225, 121).map((hz) => impedance(hz).magnitude));
    expect(Math.abs(decibels(patch.resonator.zc / 8.19))).toBeLessThan(given ? 1e-6 : 0.2);
    expect(Math.abs(decibels(peak) - 27.3)).toBeLessThan(0.5);
  });
});

it.each([
  ['Pa·s/m³', 1],
  ['kPa s m^-3', 1e3],
  ['MΩ', 1e6],
  ['Mohm', 1e6],
  ['acoustic ohms', 1],
  ['acoustic ohms', 1e5],
  ['10^6 kg/(m4 s)', 1e6],
])('an impedance may be in %s', (unit, scale) => {
  const text = impedanceText(
    ({ re, im }, hz) => [hz, (2e6 * re) / scale, (2e6 * im) / scale],
    `f,re (${unit}),im (${unit})`,
    5,
  );
  expect(readImpedance(text).zc / 2e6).toBeCloseTo(1, 1);
});

it.each([
  ['I.D. [mm]', { quantity: 'diameter', wall: 'inner', unit: 'mm' }],
  ['O.D. (in)', { quantity: 'diameter', wall: 'outer', unit: 'in' }],
  ['Bore', { quantity: 'diameter' }],
  ['bore radius / cm', { quantity: 'radius', unit: 'cm' }],
  ['Ø int.', { quantity: 'diameter', wall: 'inner' }],
  ['diameter in mm', { quantity: 'diameter', unit: 'mm' }],
  ['boreDiameter_inches', { quantity: 'diameter', unit: 'in' }],
  ['Außendurchmesser (Zoll)', { quantity: 'diameter', wall: 'outer', unit: 'in' }],
  ['Abstand vom Schallbecher', { quantity: 'position', from: 'bell' }],
  ['distance au pavillon', { quantity: 'position', from: 'bell' }],
  ['distance from mouthpiece to bell', { quantity: 'position', from: 'entrance' }],
  ['to the foot', { quantity: 'position', from: 'bell' }],
  ['distancia desde la boquilla (pulgadas)', { quantity: 'position', from: 'entrance', unit: 'in' }],
  ['raggio interno', { quantity: 'radius', wall: 'inner' }],
  ['area (mm²)', { quantity: 'area', unit: 'mm' }],
  ['diameter error (mm)', { quantity: 'skip' }],
  ['diameter (1/64 in)', { strangeUnit: '1/64 in' }],
  ['x (lignes)', { quantity: 'position', strangeUnit: 'lignes' }],
])('the name %s is understood', (name, meaning) => {
  expect(readName(name)).toMatchObject(meaning);
});

describe('a bore', () => {
  it.each([
    ['units in its cells', '0 mm,14.6 mm\n45 cm,15 mm\n0.6 m,60 mm', { diameter: true }],
    ['row numbers called ID', 'ID,x (mm),d (mm)\n1,0,14.6\n2,450,15\n3,600,60', {}],
    ['the same sizes in two units', 'x (mm),d (mm),d (in)\n0,14.6,0.575\n450,15,0.591\n600,60,2.362', {}],
    ['gaps in a column that is not used', 'x (mm),OD (mm),ID (mm)\n0,,14.6\n450,31,15\n600,n/a,60', {}],
    ['d_in beside d_out', 'x_mm,d_out,d_in\n0,30,14.6\n450,31,15\n600,78,60', {}],
    [
      'a header on two lines',
      'x (mm),Diameter (mm),Diameter (mm)\n,outer,inner\n0,30,14.6\n450,31,15\n600,78,60',
      {},
    ],
    ['a note below that gives the unit', `position,diameter\n${ROWS}\nAll dimensions in millimetres`, {}],
    ['a header in a comment', '# x (mm)  diameter (mm)\n0 14.6\n450 15\n600 60', {}],
    [
      'OpenWInD’s options, whatever its comments say',
      '! unit = mm\n# x diameter\n0 7.3\n450 7.5\n600 30',
      {},
    ],
    ['negative distances from the bell', 'from bell (mm),d (mm)\n0,60\n-150,15\n-600,14.6', {}],
    [
      'a wrong header, overruled',
      'x (cm),radius (cm)\n600,14.6\n150,15\n0,60',
      { unit: 'mm', diameter: true, fromBell: true },
    ],
    [
      'named columns',
      'a,b,c\n14.6,9,0\n15,9,45\n60,9,60',
      { columns: ['diameter mm', 'skip', 'position cm'] },
    ],
    ['a --unit that is meant for its holes', `x (mm),d (mm)\n${ROWS}`, { unit: 'm' }],
  ])('is read with %s', (_, text, options) => {
    expect(read(text, options).profile).toEqual(BORE);
  });

  it.each([
    'x,d\n0,9/16\n8 1/2,5/8\n22,1-1/2',
    'x\td\n0\t9/16"\n8½"\t⅝"\n22"\t1 ½"',
    'x (in)   d (in)\n0   9/16\n8 1/2   5/8\n22   1 1/2',
  ])('is read in fractions of an inch from %j', (text) =>
    expect(read(text).profile).toEqual([
      [0, 7.14375],
      [215.9, 7.9375],
      [558.8, 19.05],
    ]),
  );

  it.each([
    [
      `aaa (mm),bbb (mm)\n${ROWS}`,
      /"bbb \(mm\)" is not a name that is known.*--columns.*as radii.*--diameter/,
    ],
    ['0 0.007\n0.6 0.007', /as metres.*--unit.*as radii.*--diameter/],
    ['x (mm),d (mm)\n0,60\n150,15\n600,14.6', /blown at its wide end.*--from-bell/],
    ['x (cm),d (cm)\n0,14.6\n600,15', /6 m long and 146 mm across.*600 mm long with --unit mm/],
    [`distance from joint (mm),d (mm)\n${ROWS}`, /as measured from the entrance.*--from-bell/],
  ])('from %j comes with what was assumed, and the option that overrules it', (text, note) => {
    expect(read(text).notes.join(' ')).toMatch(note);
  });

  it.each([
    [`x (mm),outer diameter (mm)\n${ROWS}`, /is the outside/],
    [`x (lignes),d (lignes)\n${ROWS}`, /unit "lignes".*--unit/],
    ['x (mm),d1 (mm),d2 (mm)\n0,14,16\n600,20,24', /Both "d1 \(mm\)" and "d2 \(mm\)".*--columns/],
    ['0 0.58\n8 0.58\n22 1.5', /558.8 mm long with --unit in/],
    [
      'x (mm),d (mm)\n0,14,6\n450,15,0\n600,60,2',
      /Line 2: it has 3 numbers, but line 1 has names that do not line up/,
    ],
    ['x (mm),d (mm),notes\n0,14,top\n450,15,5,joint\n600,60,bell', /Line 3: expected 3 cells/],
    ['x (mm),d (mm)\nlost,lost\n450,15\n600,60', /Line 2/],
    ['x (mm),d (mm)\n0,14\n450,15\n600,', /Line 4/],
    ['! unit = mm\n7 1\n8 300\n30 600', /other way round/],
  ])('from %j is refused', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});

describe('holes', () => {
  const holesOf = (text: string, options = {}) => readHolesFile(Buffer.from(text), options, BORE);

  it.each([
    ['Loch;Abstand vom Fuß (cm);Lochdurchmesser (mm);Wandstärke (mm)\nA;39;8;4\nB;30;6;4,5', {}],
    [
      'hole,position,bore diameter,hole diameter,height\n,(mm),(mm),(mm),(mm)\nA,210,14.7,8,4\nB,300,14.8,6,4.5',
      {},
    ],
    ['cheminée (mm)\tØ (mm)\tposition (mm)\tnom\n4\t8\t210\tA\n4.5\t6\t300\tB', {}],
    ['label position diameter chimney\nA 210 8 4\nB 300 6 4.5', { unit: 'mm', diameter: true }],
    [
      'label,position,radius,chimney\nA,210,4,4\nB,300,3,4.5',
      { unit: 'mm', diameter: true, onlyUnstated: true },
    ],
  ])('are read by the same rules from %j', (text, options) => {
    expect(holesOf(text, options).holes).toMatchObject([
      { label: 'A', position: 210, radius: 4, chimney: 4 },
      { label: 'B', position: 300, radius: 3, chimney: 4.5 },
    ]);
  });

  it('in OpenWInD’s own layout are not halved by the name "diameter", and that is said', () => {
    const { holes, notes } = holesOf('label x diameter l\nA 0.21 0.004 0.004');
    expect([holes[0].radius, notes.join(' ')]).toEqual([
      4,
      expect.stringMatching(/as radii, as OpenWInD does.*--diameter/),
    ]);
  });
});

describe('text among the numbers', () => {
  const holes = (rows: string) =>
    readHolesFile(Buffer.from(`label,position (mm),diameter (mm),chimney (mm)\n${rows}`), {}, BORE).holes;

  it('may break over lines within its quotes, and later lines keep their numbers', () => {
    const table = (last: string) => `x (mm),diameter (mm),notes\n0,14.6,"cracked;\nglued"\n450,15,\n${last}`;
    expect(read(table('600,60,bell')).profile).toEqual(BORE);
    expect(() => read(table('600,6O,bell'))).toThrow('Line 5');
  });

  it('does not swallow the rows between a stray quote and an inch mark', () => {
    expect(read('x (mm),diameter (mm),notes\n0,14.6,"odd\n450,15,tenon\n600,60,about 2"').profile).toEqual(
      BORE,
    );
  });

  it('may begin with a star, which then starts no block', () => {
    expect(holes('*thumb,210,8,4\nring,300,8,4').map(({ label }) => label)).toEqual(['*thumb', 'ring']);
  });

  it('is named as damage in a table of one row', () => {
    expect(() => holes('thumb,NaN,8,4')).toThrow('Line 2: "NaN" is not a number');
  });
});
