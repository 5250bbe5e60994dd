// One known bore, written in every way that we can think of, is read as that bore or refused.
import { utils, write } from '@e965/xlsx';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../../engine/errors.ts';
import { readBoreFile } from '../../../engine/formats/bores/files.ts';

/** Position and diameter in 64ths of an inch, so that fractions are exact. It has a step. */
const BORE = [
  [0, 37],
  [288, 36],
  [288, 38],
  [1120, 40],
  [1400, 62],
  [1504, 152],
];
const MM = 25.4 / 64;
const LENGTH = BORE.at(-1)[0];

const LANGUAGES = [
  {
    position: ['x', 'Position', 'distance from top', 'Length'],
    bell: ['from bell', 'Distance from the foot'],
    diameter: ['diameter', 'ID', 'Bore', 'Ø', 'inner diameter', 'Dia.'],
    radius: ['r', 'Radius', 'inner radius'],
    outer: ['OD', 'outer diameter'],
    text: 'notes',
    inch: 'in',
  },
  {
    position: ['position', 'Longueur', 'abscisse'],
    bell: ['distance depuis le pavillon'],
    diameter: ['diamètre', 'Ø intérieur', 'perce'],
    radius: ['rayon'],
    outer: ['diamètre extérieur'],
    text: 'remarque',
    inch: 'pouces',
  },
  {
    position: ['Länge', 'Abstand', 'Tiefe'],
    bell: ['Abstand vom Trichter'],
    diameter: ['Durchmesser', 'Innendurchmesser', 'Bohrung'],
    radius: ['Radius', 'Innenradius'],
    outer: ['Außendurchmesser'],
    text: 'Teil',
    inch: 'Zoll',
  },
  {
    position: ['posición', 'Distancia'],
    bell: ['distancia desde la campana'],
    diameter: ['diámetro', 'Diámetro interior'],
    radius: ['radio'],
    outer: ['diámetro exterior'],
    text: 'pieza',
    inch: 'pulgadas',
  },
  {
    position: ['posizione', 'Lunghezza'],
    bell: ['distanza dalla campana'],
    diameter: ['diametro', 'diametro interno'],
    radius: ['raggio'],
    outer: ['diametro esterno'],
    text: 'parte',
    inch: 'pollici',
  },
];
const SCALES = { m: 1000, cm: 10, mm: 1, in: 25.4, fractions: 25.4 };
const unit = fc.constantFrom(...Object.keys(SCALES));

const styles = fc.record({
  language: fc.constantFrom(...LANGUAGES),
  word: fc.nat(59),
  units: fc.tuple(unit, unit),
  size: fc.constantFrom('diameter', 'radius'),
  fromBell: fc.boolean(),
  reversed: fc.boolean(),
  columns: fc.shuffledSubarray(['position', 'size', 'outer', 'text', 'number'], { minLength: 5 }),
  extras: fc.subarray(['outer', 'text', 'number']),
  unitsIn: fc.constantFrom('(%)', '[%]', '/ %', 'row', 'cells', 'title'),
  separator: fc.constantFrom(',', ';', '\t', ' | ', ' ', '    ', 'xlsx'),
  decimal: fc.constantFrom('.', ','),
  title: fc.constantFrom('', 'Clarinet in A', '# measured 12 May 2020 with a 600 mm gauge'),
  encoding: fc.constantFrom('utf8', 'utf16le'),
});

function numberIn(sixtyFourths: number, name: string, decimal: string): string {
  if (name !== 'fractions')
    return String(Number(((sixtyFourths * MM) / SCALES[name]).toPrecision(9))).replace('.', decimal);
  const [whole, part] = [Math.floor(sixtyFourths / 64), 2 * (sixtyFourths % 64)];
  return part === 0 ? String(whole) : `${whole > 0 ? `${whole} ` : ''}${part}/128`;
}

function written({ language, word, size, fromBell, reversed, extras, unitsIn, separator, title, ...style }) {
  const decimal = separator === 'xlsx' ? '.' : style.decimal;
  const units = unitsIn === 'title' ? [style.units[0], style.units[0]] : style.units;
  const pick = (names) => names[word % names.length];
  const unitName = (name) => (SCALES[name] === 25.4 ? language.inch : name);
  const lengths = {
    position: [
      pick(fromBell ? language.bell : language.position),
      units[0],
      ([x]) => (fromBell ? LENGTH - x : x),
    ],
    size: [pick(language[size]), units[1], ([, d]) => (size === 'radius' ? d / 2 : d)],
    outer: [pick(language.outer), units[1], ([, d]) => d + 40],
  };
  const points = reversed ? BORE.toReversed() : BORE;
  const columns = style.columns
    .filter((column) => ['position', 'size', ...extras].includes(column))
    .map((column) => {
      if (column === 'text')
        return [language.text, '', ...points.map((_, i) => ['barrel', 'upper joint', 'socket'][i % 3])];
      if (column === 'number') return ['No.', '', ...points.map((_, i) => String(i + 1))];
      const [name, own, value] = lengths[column];
      const cells = points.map(
        (point) => numberIn(value(point), own, decimal) + (unitsIn === 'cells' ? ` ${unitName(own)}` : ''),
      );
      return [
        unitsIn.includes('%') ? `${name} ${unitsIn.replace('%', unitName(own))}` : name,
        `(${unitName(own)})`,
        ...cells,
      ];
    });
  const rows = columns[0]
    .map((_, i) => columns.map((column) => column[i]))
    .filter((_, i) => i !== 1 || unitsIn === 'row');
  const titles = [
    title,
    unitsIn === 'title' ? `All dimensions in ${unitName(units[0]).replace(/^in$/, 'inches')}` : '',
  ].filter(Boolean);
  if (separator === 'xlsx') {
    const cells = [
      ...titles.map((text) => [text]),
      ...rows.map((row) => row.map((cell) => (cell && !isNaN(cell) ? Number(cell) : cell))),
    ];
    return write(utils.book_new(utils.aoa_to_sheet(cells), 'Sheet'), { type: 'buffer' });
  }
  const lines = rows.map((row) =>
    row.map((cell) => (separator === ',' && cell.includes(',') ? `"${cell}"` : cell)).join(separator),
  );
  return Buffer.from(`\uFEFF${[...titles, ...lines].join('\r\n')}`, style.encoding);
}

it('is never read as another bore, and is refused only where single spaces leave its columns in doubt', () => {
  const outcomes = { read: 0, refused: 0 };
  fc.assert(
    fc.property(styles, (style) => {
      let profile;
      try {
        ({ profile } = readBoreFile(written(style), {}));
      } catch (error) {
        if (!(error instanceof InputError) || style.separator !== ' ') throw error;
        expect(error.message).toMatch(/Line \d|--\w/);
        return void outcomes.refused++;
      }
      const near = (value) => expect.closeTo(value * MM, 4);
      expect(profile).toEqual(BORE.map(([x, d]) => [near(x), near(d / 2)]));
      outcomes.read++;
    }),
    { seed: 1, numRuns: 2000 },
  );
  expect(outcomes.read).toBeGreaterThan(8 * outcomes.refused);
});
