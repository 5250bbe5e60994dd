// A measured bridge admittance as the body of a bowed instrument.
import { rounded } from '../dsp/math.ts';
import { parsePatch } from '../editing/patches.ts';
import { InputError } from '../errors.ts';
import { readAdmittance, type Admittance } from '../formats/admittance-table.ts';
import { tableSource, type SheetOptions } from '../formats/tables/source.ts';
import { instrumentOf } from '../instruments/registry.ts';
import type { Patch } from '../patch/schema.ts';
import { fitBody } from './body-fit.ts';
import { withParts, type Imported } from './imported.ts';
import { obieTable } from '../formats/obie.ts';
import { hasBody } from '../parts/fiddle/schema.ts';
import { VIOLIN_STRINGS } from '../parts/fiddle/violin.ts';

/** The measurement, if this patch can stand on it. It is quick, and fits nothing. */
export function readBody(patch: Patch, bytes: Uint8Array, options: SheetOptions = {}): Admittance {
  if (instrumentOf(patch).parts?.port(patch).kind !== 'string')
    throw new InputError(
      `A body belongs to a bowed instrument, and "${patch.name}" is not one. Start from violin-measured.`,
    );
  const obie = obieTable(bytes);
  const { text, notes } = obie
    ? { text: obie, notes: [] }
    : tableSource(bytes, options, /admittance|mobility|body/i);
  const measured = readAdmittance(text);
  return { ...measured, notes: [...notes, ...measured.notes] };
}

export function importBody(patch: Patch, bytes: Uint8Array, options: SheetOptions = {}): Imported {
  const measured = readBody(patch, bytes, options);
  const { modes, band, error } = fitBody(measured);
  const notes = [
    ...measured.notes,
    `Fitted ${modes.length} passive modes, within ${rounded(error, 2)} dB rms from ${rounded(band[0], 3)} to ${rounded(band[1], 3)} Hz.`,
  ];
  if (hasBody(patch)) {
    if (patch.resonator.blend > 0)
      notes.push('Set the blend of directions to 0, so that this body is heard in full.');
    return { patch: parsePatch({ ...patch, resonator: { ...patch.resonator, modes, blend: 0 } }), notes };
  }
  const joined = withParts(patch, {
    resonator: {
      type: 'fiddle',
      pitch: rounded(instrumentOf(patch).frequency(patch), 6),
      strings: VIOLIN_STRINGS,
      modes,
    },
  });
  return {
    patch: joined.patch,
    voicing: 'exciter',
    notes: [...notes, 'It carries a violin’s four strings.', ...joined.notes],
  };
}
