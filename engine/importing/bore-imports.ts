// Bores, holes and fingerings into patches.
import { rounded } from '../dsp/math.ts';
import { parsePatch } from '../editing/patches.ts';
import { presetPatch } from '../editing/presets.ts';
import { ROOM, soundSpeedIn } from '../elements/air.ts';
import { InputError } from '../errors.ts';
import type { BoreOptions } from '../formats/bores/columns.ts';
import { readBoreFile, readChartFile, readHolesFile } from '../formats/bores/files.ts';
import type { SheetOptions } from '../formats/tables/source.ts';
import { instrumentOf } from '../instruments/registry.ts';
import { hasBore, lengthOf, withFingering, type Bore } from '../parts/bore/geometry.ts';
import { MOST_OVERSAMPLING, stepRate, type Patch } from '../patch/schema.ts';
import { withParts, type Imported } from './imported.ts';

/** With fewer cells, the grid's own error in the first resonances passes a few cents. */
const FEWEST_CELLS = 100;
const HIGHEST_RATE = 384_000;

function boreOf(patch: Patch, what: string): Bore {
  if (!hasBore(patch))
    throw new InputError(
      `"${patch.name}" has no bore for ${what}. Import a bore first, or start from saxophone.`,
    );
  return patch.resonator;
}

/** Gestures on holes go when the holes are replaced. */
function withNewHoles(patch: Patch, resonator: Bore, notes: string[]): Imported {
  const gestures = patch.gestures.filter(({ target }) => !target.startsWith('resonator.holes'));
  const lost = gestures.length < patch.gestures.length ? ['Left out the gestures on the old holes.'] : [];
  return { patch: parsePatch({ ...patch, resonator, gestures }), notes: [...notes, ...lost] };
}

function firstFingering(bore: Bore, notes: string[]): Bore {
  if (bore.chart.length > 0)
    notes.push(
      `The chart has ${bore.chart.length} fingerings: ${bore.chart.map(({ label }) => label).join(', ')}. The first is the default.`,
    );
  return withFingering(bore, 0);
}

/** A clarinet's reed, cut down for a narrow entrance, but by less than the entrance is: a narrow bore loses more. */
function reedFor(entranceRadius: number): Patch {
  const scale = Math.min(1, entranceRadius / 7);
  const exciter = {
    type: 'valve',
    width: Math.max(1, rounded(12 * scale ** 0.7, 2)),
    opening: Math.max(0.05, rounded(0.6 * scale ** 0.7, 2)),
    area: rounded(100 * scale ** 2, 2),
  };
  return { ...presetPatch('saxophone'), exciter };
}

/** A reed in a paper's units gives way to one in SI, whose parameters scripts go on to set. A drawing is never lost. */
function keepsItsExciter(patch: Patch): boolean {
  const { parts, characteristic } = instrumentOf(patch);
  if (!parts) return false;
  const scaledReed = parts.exciter.family(patch.exciter) === 'reed' && parts.port(patch).units === 'scaled';
  return hasBore(patch) || !scaledReed || characteristic?.(patch).drawn !== undefined;
}

/** An exciter that is stated in samples needs the rate to stay, so only its oversampling rises. */
function withFineGrid(patch: Patch, length: number, notes: string[]): Patch {
  const coarse = (each: Patch): boolean =>
    (length * stepRate(each)) / (1000 * soundSpeedIn(ROOM)) < FEWEST_CELLS &&
    2 * stepRate(each) <= HIGHEST_RATE;
  const field = hasBore(patch) ? 'rate' : 'oversampling';
  let fine = patch;
  while (coarse(fine) && (field === 'rate' || 2 * fine.oversampling <= MOST_OVERSAMPLING))
    fine = { ...fine, [field]: 2 * fine[field] };
  if (fine !== patch)
    notes.push(
      `The simulation is oversampled, at ${stepRate(fine)} Hz, to give this short bore a fine enough grid.`,
    );
  return fine;
}

/** A bore file, or a single file with holes and chart too. It replaces the bore and its holes, with losses on at 20 °C. */
export function importBore(patch: Patch, bytes: Uint8Array, options: BoreOptions = {}): Imported {
  const { profile, holes, chart, notes } = readBoreFile(bytes, options);
  const length = lengthOf({ profile });
  notes.unshift(
    `Read a bore ${rounded(length)} mm long, with an entrance radius of ${rounded(profile[0][1])} mm and ${holes.length} holes. Wall losses are on, at ${ROOM.temperature} °C.`,
  );

  const host = keepsItsExciter(patch) ? patch : { ...reedFor(profile[0][1]), name: patch.name };
  if (host !== patch) notes.push('A reed sized for its entrance blows it.');
  const bore: Bore = {
    type: 'bore',
    stretch: 1,
    bellOpening: 1,
    ...ROOM,
    wallLosses: true,
    realHoles: true,
    profile,
    holes,
    chart,
  };
  const fingered = firstFingering(bore, notes);
  const fine = withFineGrid(host, length, notes);
  if (hasBore(host)) return withNewHoles(fine, fingered, notes);
  const joined = withParts(fine, { resonator: fingered });
  return { patch: joined.patch, notes: [...notes, ...joined.notes], voicing: 'exciter' };
}

export function importHoles(patch: Patch, bytes: Uint8Array, options: BoreOptions = {}): Imported {
  const bore = boreOf(patch, 'holes');
  const { holes, notes } = readHolesFile(bytes, options, bore.profile);
  const read = `Read ${holes.length} holes. Without a fingering they are all open.`;
  return withNewHoles(patch, { ...bore, holes, chart: [] }, [read, ...notes]);
}

export function importChart(patch: Patch, bytes: Uint8Array, options: SheetOptions = {}): Imported {
  const bore = boreOf(patch, 'a fingering chart');
  const { chart, notes } = readChartFile(bytes, options, bore.holes);
  return { patch: parsePatch({ ...patch, resonator: firstFingering({ ...bore, chart }, notes) }), notes };
}

export function chooseFingering(patch: Patch, label: string): Patch {
  const bore = boreOf(patch, 'a fingering');
  const index = bore.chart.findIndex((fingering) =>
    [fingering.label, fingering.label.replace('♯', '#')].includes(label),
  );
  if (index >= 0) return { ...patch, resonator: withFingering(bore, index) };
  const known =
    bore.chart.length > 0
      ? `The chart has ${bore.chart.map((fingering) => fingering.label).join(', ')}.`
      : 'The bore has no fingering chart.';
  throw new InputError(`There is no fingering "${label}". ${known}`);
}
