import * as parts from '../parts/registry.ts';
import { InputError } from '../errors.ts';
import type { Part, PartSchema } from '../patch/schema.ts';
import type { Exciter, Resonator } from '../port/part.ts';
import type { Instrument } from './instrument.ts';
import { mesh } from './mesh/index.ts';
import { modulator } from './modulator/index.ts';
import { plucked } from './plucked/index.ts';
import { sustained } from './sustained.ts';

const isExciter = (part: Exciter | Resonator): part is Exciter => 'law' in part;
const ALL: (Exciter | Resonator)[] = Object.entries(parts)
  .sort(([a], [b]) => (a < b ? -1 : 1))
  .map(([, part]) => part);

export const EXCITERS = ALL.filter(isExciter);
export const RESONATORS = ALL.filter((part): part is Resonator => !isExciter(part));

/** These are not driven through a port, so each is an instrument of its own. */
export const SELF_CONTAINED: readonly Instrument[] = [plucked, mesh, modulator];

export const INSTRUMENTS: readonly Instrument[] = [
  ...EXCITERS.flatMap((exciter) => RESONATORS.map((resonator) => sustained(exciter, resonator))),
  ...SELF_CONTAINED,
];

export const typeOf = (schema: PartSchema): string => schema.shape.type.value;

/** By the type of the resonator, then by that of the exciter. */
const BY_TYPES = new Map<string, Map<string, Instrument>>();
for (const instrument of INSTRUMENTS) {
  for (const resonator of instrument.resonators.map(typeOf)) {
    const byExciter = BY_TYPES.get(resonator) ?? new Map<string, Instrument>();
    for (const exciter of instrument.exciters) byExciter.set(typeOf(exciter), instrument);
    BY_TYPES.set(resonator, byExciter);
  }
}

export function instrumentOf({ exciter, resonator }: { exciter: Part; resonator: Part }): Instrument {
  const byExciter = BY_TYPES.get(resonator.type);
  const instrument = byExciter?.get(exciter.type);
  if (instrument) return instrument;
  const known = [...(byExciter ?? BY_TYPES).keys()].join(', ');
  throw new InputError(
    byExciter
      ? `exciter.type must be one of ${known} for a ${resonator.type} resonator, not ${JSON.stringify(exciter.type)}.`
      : `resonator.type must be one of ${known}, not ${JSON.stringify(resonator.type)}.`,
  );
}
