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
import {
  boreSchema,
  hasBore,
  lengthOf,
  withFingering,
  type Bore,
  type BorePatch,
} from '../parts/bore/geometry.ts';
import { MOST_OVERSAMPLING, stepRate, type Patch } from '../patch/schema.ts';
import { withParts, type Imported } from './imported.ts';
import type { Mouth } from '../formats/bores/widesigner.ts';
import { blowingOfFingering } from '../instruments/repertoire.ts';
import type { Flue } from '../parts/flue/schema.ts';
import { flue } from '../parts/registry.ts';
import type { Port } from '../port/port.ts';
import { blownFor } from './learning.ts';

/** With fewer cells, the grid's own error in the first resonances passes a few cents. */
const FEWEST_CELLS = 100;
const [RATE_STEP, HIGHEST_RATE] = [24_000, 384_000];
/** Gives sound the 345.2 m/s at which WIDesigner's formula for a mouth meets its own measurements. */
const BREATH = { temperature: 22.1, humidity: 50 };

function boreOf(patch: Patch, what: string): Bore {
  if (!hasBore(patch))
    throw new InputError(
      `"${patch.name}" has no bore for ${what}. Import a bore first, or start from saxophone.`,
    );
  return patch.resonator;
}

/** Gestures on holes go when the holes are replaced. */
function withNewHoles(patch: Patch, resonator: Bore, notes: string[]): Imported {
  const gestures = patch.gestures.filter(({ target }) => !/^resonator\.(holes|valves)/.test(target));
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
    // Damped more, it will not leap to the twelfth.
    loss: 0.5,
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
    fine = { ...fine, [field]: field === 'rate' ? fine.rate + RATE_STEP : 2 * fine.oversampling };
  if (fine !== patch)
    notes.push(
      `The simulation is oversampled, at ${stepRate(fine)} Hz, to give this short bore a fine enough grid.`,
    );
  return fine;
}

/** The player learns a bore by trying it, which takes a reed, lips or a jet in SI whose curve has not been drawn. */
export function learning({ patch, notes }: Imported): Imported {
  const { parts, characteristic } = instrumentOf(patch);
  const learns = parts?.port(patch).units === 'acoustic' && !characteristic?.(patch).drawn;
  const player = { ...patch.player, repertoire: [], stretches: true, byChart: true };
  return { patch: { ...patch, player }, notes, voicing: learns ? 'player' : undefined };
}

/** The patch whose exciter is to blow the bore, and a sentence if that is not the one that was there. */
function hostFor(patch: Patch, bore: Bore, mouth: Mouth | undefined): { host: Patch; note?: string } {
  const { parts, characteristic } = instrumentOf(patch);
  const scaledJet = parts?.exciter.family(patch.exciter) === 'jet' && parts.port(patch).units === 'scaled';
  if (mouth || (scaledJet && !hasBore(patch) && !characteristic?.(patch).drawn)) {
    const whistle = { ...presetPatch('whistle'), name: patch.name };
    const port = instrumentOf(whistle).parts?.port({ ...whistle, resonator: bore }) as Port;
    const exciter = { ...whistle.exciter, ...flue.sized?.(whistle.exciter as Flue, port), ...mouth?.jet };
    return {
      host: { ...whistle, exciter },
      note: mouth
        ? 'A jet blows the mouth that the file describes.'
        : 'A jet blows it, through a window sized for its entrance.',
    };
  }
  if (keepsItsExciter(patch)) return { host: patch };
  return {
    host: { ...reedFor(bore.profile[0][1]), name: patch.name },
    note: 'A reed sized for its entrance blows it.',
  };
}

const sidesOf = (holes: readonly unknown[], valves: readonly unknown[]): string =>
  `${holes.length} holes${valves.length > 0 ? ` and ${valves.length} ${valves.length === 1 ? 'valve' : 'valves'}` : ''}`;

/** A bore file, or a single file with holes and chart too. It replaces the bore and its holes, with all losses on. */
export function importBore(patch: Patch, bytes: Uint8Array, options: BoreOptions = {}): Imported {
  const { profile, holes, valves, chart, mouth, notes } = readBoreFile(bytes, options);
  const length = lengthOf({ profile });
  const air = mouth ? BREATH : ROOM;
  notes.unshift(
    `Read a bore ${rounded(length)} mm long, with an entrance radius of ${rounded(profile[0][1])} mm and ${sidesOf(holes, valves)}. Wall losses are on, at ${air.temperature} °C.`,
  );
  const plain = {
    ...boreSchema.parse({
      type: 'bore',
      profile: [
        [0, 1],
        [1, 1],
      ],
    }),
    ...air,
    holeLosses: true,
    roundBody: mouth !== undefined,
    cavity: mouth?.cavity ?? 0,
    profile,
    holes,
    valves,
    chart,
  };
  const { host, note } = hostFor(patch, plain, mouth);
  if (note) notes.push(note);
  const { brassiness, listeningAngle } = hasBore(host) ? host.resonator : plain;
  const resonator = firstFingering({ ...plain, brassiness, listeningAngle }, notes);
  const fine = withFineGrid(host, length, notes);
  if (hasBore(host)) return learning(withNewHoles(fine, resonator, notes));
  const joined = withParts(fine, { resonator });
  const learnt = learning({ patch: joined.patch, notes: [...notes, ...joined.notes] });
  return { ...learnt, voicing: learnt.voicing ?? 'exciter' };
}

export function importHoles(patch: Patch, bytes: Uint8Array, options: BoreOptions = {}): Imported {
  const bore = boreOf(patch, 'holes');
  const { holes, valves, notes } = readHolesFile(bytes, options, bore.profile);
  const read = `Read ${sidesOf(holes, valves)}. Without a fingering they are all open${valves.length > 0 ? ' or up' : ''}.`;
  return learning(
    withNewHoles(patch, { ...bore, holes, valves, chart: [], holeLosses: true }, [read, ...notes]),
  );
}

export function importChart(patch: Patch, bytes: Uint8Array, options: SheetOptions = {}): Imported {
  const bore = boreOf(patch, 'a fingering chart');
  const { chart, notes } = readChartFile(bytes, options, bore);
  return learning({
    patch: parsePatch({ ...patch, resonator: firstFingering({ ...bore, chart }, notes) }),
    notes,
  });
}

/** The player blows for that fingering's register, as far as it has been learnt, and corrects nothing. */
export function fingered(patch: BorePatch, index: number): Patch {
  const blowing = blowingOfFingering(patch, index);
  return {
    ...(blowing ? blownFor(patch, blowing) : patch),
    resonator: withFingering(patch.resonator, index),
  };
}

export const chooseFingering = (patch: Patch, label: string): Patch =>
  fingered({ ...patch, resonator: boreOf(patch, 'a fingering') }, fingeringIndex(patch, label));

export function fingeringIndex(patch: Patch, label: string): number {
  const bore = boreOf(patch, 'a fingering');
  const index = bore.chart.findIndex((fingering) =>
    [fingering.label, fingering.label.replace('♯', '#').replace('♭', 'b')].includes(label),
  );
  if (index >= 0) return index;
  const known =
    bore.chart.length > 0
      ? `The chart has ${bore.chart.map((fingering) => fingering.label).join(', ')}.`
      : 'The bore has no fingering chart.';
  throw new InputError(`There is no fingering "${label}". ${known}`);
}
