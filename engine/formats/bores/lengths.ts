// Lengths as makers write them: in any unit, and inches also as fractions.
import { rounded } from '../../dsp/math.ts';
import { parseNumber, type Dialect, type IsValue } from '../tables/cells.ts';

export const UNITS = ['m', 'cm', 'mm', 'in'] as const;
export type Unit = (typeof UNITS)[number];

/** Every unit that a file may name, with its spellings in lower case and without accents. */
const SPELLINGS = {
  m: /^(m|met(er|re|ro|ri)s?|metern)$/,
  cm: /^(cm|[cz]entimet\w+)$/,
  mm: /^(mm|mill?imet\w+)$/,
  µm: /^([uμ]m|micron?s?|mi[ck]romet\w+)$/,
  in: /^(in|ins|inch|inches|zoll|po|pouces?|pulg|pulgadas?|pollic[ei]|["″”])$/,
  thou: /^(thou|mils?)$/,
  ft: /^(ft|feet)$/,
};
export type NamedUnit = keyof typeof SPELLINGS;

export const MILLIMETRES: Record<NamedUnit, number> = {
  m: 1000,
  cm: 10,
  mm: 1,
  µm: 0.001,
  in: 25.4,
  thou: 0.0254,
  ft: 304.8,
};

export const unitNamed = (word: string): NamedUnit | undefined =>
  (Object.keys(SPELLINGS) as NamedUnit[]).find((unit) => SPELLINGS[unit].test(word));

/** Takes away what a change of unit leaves in the last digits. */
export const tidy = (millimetres: number): number => rounded(millimetres, 10) + 0;

export interface Length {
  value: number;
  /** If the cell says it. */
  unit?: NamedUnit;
  fraction?: boolean;
}

const FRACTION = /^(?:(\d+)[ -]+)?(\d+)[/⁄](2|4|8|10|16|32|64|100|128|256|1000)$/;

export function parseLength(cell: string, dialect: Dialect): Length | undefined {
  const plain = parseNumber(cell, dialect);
  if (!Number.isNaN(plain)) return { value: plain };
  const [, number, word] = /^(.*?[\d¼-¾⅛-⅞])\s*([a-zµμ]+|["″”]|'')?\.?$/i.exec(cell) ?? [];
  const unit = word && unitNamed(word.replace("''", '"').normalize('NFKC').toLowerCase().replace('′′', '"'));
  if (number === undefined || (word && !unit)) return undefined;
  const [, whole = 0, over, under] =
    FRACTION.exec(number.replace(/[¼-¾⅛-⅞]/, (sign) => ` ${sign.normalize('NFKC')}`).trim()) ?? [];
  const value = under ? Number(whole) + Number(over) / Number(under) : parseNumber(number, dialect);
  return Number.isNaN(value) ? undefined : { value, unit: unit || undefined, fraction: under !== undefined };
}

export const isLength: IsValue = (cell, dialect) => parseLength(cell, dialect) !== undefined;
