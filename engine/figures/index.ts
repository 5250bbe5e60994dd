import { InputError } from '../errors.ts';
import { BILBAO } from './bilbao.ts';
import { ranked } from './evidence.ts';
import { FARNER } from './farner.ts';
import type { Figure, Paper } from './figure.ts';
import { MCINTYRE } from './mcintyre.ts';
import { PIERCE } from './pierce.ts';
import { REAL_WINDS } from './real-winds.ts';
import { SCHUMACHER } from './schumacher.ts';
import { REAL_STRINGS } from './real-strings.ts';

export const PAPERS: readonly Paper[] = [
  MCINTYRE,
  SCHUMACHER,
  BILBAO,
  FARNER,
  PIERCE,
  REAL_WINDS,
  REAL_STRINGS,
].map((paper) => ({
  ...paper,
  figures: paper.figures.map((figure) => ({ ...figure, checks: () => ranked(figure.checks()) })),
}));
export const FIGURES: readonly Figure[] = PAPERS.flatMap(({ figures }) => figures);

export function figureOf(preset: string): Figure {
  const figure = FIGURES.find((candidate) => candidate.preset === preset);
  if (!figure)
    throw new InputError(`"${preset}" is not a figure preset. List them with "oscillarium presets".`);
  return figure;
}
