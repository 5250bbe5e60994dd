// How many cents each fingering's resonance moves for a millimetre.
import { curveAt, trace, type Handle } from '../curves/spline.ts';
import { spaced } from '../dsp/math.ts';
import { lengthOf, startOf, type BorePatch } from '../parts/bore/geometry.ts';
import { withValue } from '../patch/paths.ts';
import type { Patch } from '../patch/schema.ts';
import { boreOf, buildable } from './freedoms.ts';
import { aimsOf, Resonances } from './resonances.ts';

/** Each list has a row for each hole or place, with a value for each fingering. */
export interface Sensitivity {
  fingerings: string[];
  holes: string[];
  /** For a millimetre towards the bell, and a millimetre more of diameter. */
  positions: number[][];
  diameters: number[][];
  /** For a millimetre more of the bore's diameter, over `REAMED_MM` of its length, at each of these places. */
  places: number[];
  reaming: number[][];
}

export const REAMED_MM = 10;
const PLACES = 80;
const NUDGE_MM = 1e-4;

export function sensitivityOf(given: Patch): Sensitivity {
  const traced = boreOf(given);
  const [start, length] = [startOf(traced.resonator), lengthOf(traced.resonator)];
  const edges = spaced(start, start + length, PLACES + 2);
  const wall = trace(traced.resonator.profile);
  const profile = [...wall, ...edges.slice(1, -1).map((x): Handle => [x, curveAt(wall, x)])].sort(
    (a, b) => a[0] - b[0],
  );
  const patch: BorePatch = { ...traced, resonator: { ...traced.resonator, profile } };
  const { holes } = patch.resonator;

  const aims = aimsOf(patch);
  const width = edges[1] - edges[0];
  const resonances = new Resonances(patch, aims, { longest: width });
  const frequencies = aims.map((_, row) => resonances.frequency(row, resonances.aimed(row)));
  const slopes = (nudged: BorePatch[], times = 1): number[][] =>
    resonances
      .shifts(frequencies, nudged.map(buildable))
      .map((shifts) => shifts.map((shift) => (times * shift) / NUDGE_MM));
  const moved = (field: 'position' | 'radius', by: number): BorePatch[] =>
    holes.map((hole, i) => withValue(patch, `resonator.holes.${i}.${field}`, hole[field] + by));
  // A cut that tapers away on either side takes as much wood as a plain one of half its length.
  const reamed = (place: number): BorePatch =>
    withValue(
      patch,
      'resonator.profile',
      profile.map(([x, r]) => [x, r + (NUDGE_MM / 2) * Math.max(0, 1 - Math.abs(x - place) / width)]),
    );
  const places = edges.slice(1, -1);
  return {
    fingerings: aims.map(({ label }) => label),
    holes: holes.map(({ label }) => label),
    positions: slopes(moved('position', NUDGE_MM)),
    diameters: slopes(moved('radius', NUDGE_MM / 2)),
    places,
    reaming: slopes(places.map(reamed), REAMED_MM / width),
  };
}
