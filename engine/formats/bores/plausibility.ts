// Whether what has been read can be an instrument. A misread unit or direction seldom can.
import { curveAt, type Handle } from '../../curves/spline.ts';
import { extent, rounded } from '../../dsp/math.ts';
import { InputError } from '../../errors.ts';
import { lengthOf, LONGEST_BORE_MM, NARROWEST_MM, WIDEST_MM, type Hole } from '../../parts/bore/geometry.ts';
import type { Column } from './columns.ts';
import { MILLIMETRES, UNITS } from './lengths.ts';

/** In millimetres, from a piccolo to a tuba. Our choices. */
const USUAL = { shortest: 40, longest: 3000, narrowest: 0.5, widestThroat: 35 };
/** No instrument's narrowest radius is this many millimetres. */
const ABSURD_THROAT = 150;
/** A bore that is this many times as wide at its entrance as at its end has probably been measured from the bell. */
const BACKWARDS = 2;

const shown = (millimetres: number): string =>
  millimetres >= 1000 ? `${rounded(millimetres / 1000)} m` : `${rounded(millimetres)} mm`;

/** The units in which the same numbers would be an instrument of a usual size. */
function advice(length: number, throat: number, position: Column, size: Column): string {
  const lengthIn = (unit: Column['unit']): number =>
    (length * MILLIMETRES[unit]) / MILLIMETRES[position.unit];
  const likely = UNITS.filter((unit) => {
    const radius = (throat * MILLIMETRES[unit]) / MILLIMETRES[size.unit];
    const usual = lengthIn(unit) > USUAL.shortest && lengthIn(unit) < 3 * USUAL.longest;
    return (
      usual &&
      radius > USUAL.narrowest &&
      radius < USUAL.widestThroat &&
      (unit !== position.unit || unit !== size.unit)
    );
  });
  const offers = likely.map((unit) => `${shown(lengthIn(unit))} long with --unit ${unit}`);
  const read = `It was read in ${[...new Set([position.unit, size.unit])].join(' and ')}`;
  return offers.length > 0
    ? `${read}, and would be ${offers.join(', or ')}.`
    : `${read}; --unit or --columns overrules that.`;
}

/** Throws for what cannot be meant, and returns a sentence for each thing that probably is not. */
export function checkProfile(profile: Handle[], position: Column, size: Column): string[] {
  const length = lengthOf({ profile });
  const [throat, widest] = extent(profile.map(([, radius]) => radius));
  const hint = advice(length, throat, position, size);
  const refuse = (cause: string): never => {
    throw new InputError(`${cause}. ${hint}`);
  };
  if (length > LONGEST_BORE_MM) refuse(`The bore would be ${shown(length)} long, and the limit is 25 m`);
  if (widest >= WIDEST_MM) refuse(`The bore’s radius would reach ${shown(widest)}, and the limit is 1 m`);
  if (length < 10) refuse(`The bore would be only ${shown(length)} long`);
  if (throat < NARROWEST_MM) refuse(`The bore’s radius would be only ${shown(throat)}`);
  const sizes = `${shown(length)} long and ${shown(2 * throat)} across at its narrowest`;
  if (size.unitAssumed && throat > ABSURD_THROAT) refuse(`The bore would be ${sizes}`);
  if (widest > length)
    throw new InputError(
      `The bore would be ${shown(length)} long but ${shown(2 * widest)} wide. If the columns are the other way round, name them with --columns. ${hint}`,
    );

  const notes: string[] = [];
  if (
    length < USUAL.shortest ||
    length > USUAL.longest ||
    throat < USUAL.narrowest ||
    throat > USUAL.widestThroat
  )
    notes.push(`The bore is ${sizes}, which is unusual. ${hint}`);
  const [entrance, end] = [profile[0][1], profile[profile.length - 1][1]];
  if (entrance > BACKWARDS * end)
    notes.push(
      `The bore is blown at its wide end, ${shown(2 * entrance)} across, and ends at ${shown(2 * end)}. If it runs the other way, use --${position.fromBell ? 'no-' : ''}from-bell.`,
    );
  return notes;
}

/** `hint` names the options that would read it otherwise. */
export function holeFault(
  { label, position, radius, chimney }: Hole,
  profile: Handle[],
  hint: string,
): string | undefined {
  const [start, end] = [profile[0][0], profile[profile.length - 1][0]];
  if (!(radius > 0 && chimney > 0)) return 'the size and the chimney must be positive';
  if (position < start || position > end)
    return `the hole "${label}" would be at ${shown(position)}, outside the bore, which runs from ${rounded(start)} to ${rounded(end)} mm. ${hint}`;
  const bore = curveAt(profile, position);
  return radius > bore * (1 + 1e-9)
    ? `the hole "${label}" would be ${shown(2 * radius)} across, wider than the bore’s ${shown(2 * bore)} there. ${hint}`
    : undefined;
}
