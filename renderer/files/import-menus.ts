// The import dialog's menus, which stand for the options of the command line.
import { UNITS } from '../../engine/formats/bores/lengths.ts';
import type { ImpedanceForm } from '../../engine/formats/impedance-table.ts';
import { TIME_UNITS } from '../../engine/importing/imports.ts';
import type { Kind, Options } from './import-kinds.ts';

interface ImportMenu {
  label: string;
  key: keyof Options;
  choices: [value: string | boolean, text: string][];
}

const FORMS: Record<ImpedanceForm, string> = {
  're-im': 'Real and imaginary',
  radians: 'Magnitude and radians',
  degrees: 'Magnitude and degrees',
  magnitude: 'Magnitude alone',
};

const asThemselves = (words: readonly string[]): ImportMenu['choices'] => words.map((word) => [word, word]);

const FORM: ImportMenu = { label: 'Columns', key: 'form', choices: Object.entries(FORMS) };
const TIME: ImportMenu = { label: 'Unit of time', key: 'timeUnit', choices: asThemselves(TIME_UNITS) };
const LENGTHS: ImportMenu[] = [
  { label: 'Unit of length', key: 'unit', choices: asThemselves(UNITS) },
  {
    label: 'Sizes',
    key: 'diameter',
    choices: [
      [false, 'Radii'],
      [true, 'Diameters'],
    ],
  },
  {
    label: 'Measured from',
    key: 'fromBell',
    choices: [
      [false, 'The entrance'],
      [true, 'The bell'],
    ],
  },
];

export function menusFor(kind: Kind, sheets: readonly string[], isTable: boolean): ImportMenu[] {
  const lengths = isTable ? LENGTHS : [];
  const own = {
    curve: [],
    reflection: [TIME],
    modes: [FORM],
    impedance: [FORM],
    overlay: [FORM],
    measurement: [FORM],
    targets: [],
    body: [],
    bore: lengths,
    holes: lengths,
    chart: [],
  };
  const sheet: ImportMenu = { label: 'Sheet', key: 'sheet', choices: asThemselves(sheets) };
  return [...(sheets.length > 1 ? [sheet] : []), ...own[kind]];
}

const WORDS: [option: RegExp, words: string][] = [
  [/ \(--(bore|chart)\)/g, ''],
  [/with --unit (?=(in|[cm]?m)\b)/g, 'if its unit is '],
  [/--(hole-)?columns/g, 'each column’s menu'],
  [/--unit/g, '“Unit of length”'],
  [/--(no-)?diameter/g, '“Sizes”'],
  [/--(no-)?from-bell/g, '“Measured from”'],
  [/--sheet/g, '“Sheet”'],
  [/--zc/g, '“Zc”'],
];

/** The readers' messages name options, and the window has a menu for each. */
export const inWindowWords = (message: string): string =>
  WORDS.reduce((text, [option, words]) => text.replace(option, words), message);
