import { InputError } from '../errors.ts';
import type { Part, PartSchema } from '../patch/schema.ts';
import { bore } from './bore/index.ts';
import { bowed } from './bowed/index.ts';
import type { Instrument } from './instrument.ts';
import { loop } from './loop/index.ts';
import { mesh } from './mesh/index.ts';
import { modulator } from './modulator/index.ts';
import { plucked } from './plucked/index.ts';

export const INSTRUMENTS: readonly Instrument[] = [loop, bowed, bore, plucked, mesh, modulator];

export const typeOf = (schema: PartSchema): string => schema.shape.type.value;

const BY_RESONATOR = new Map(
  INSTRUMENTS.flatMap((instrument) =>
    instrument.resonators.map((schema) => [typeOf(schema), instrument] as const),
  ),
);

export function instrumentOf({ resonator }: { resonator: Part }): Instrument {
  const instrument = BY_RESONATOR.get(resonator.type);
  if (instrument) return instrument;
  const known = [...BY_RESONATOR.keys()].join(', ');
  throw new InputError(`resonator.type must be one of ${known}, not ${JSON.stringify(resonator.type)}.`);
}
