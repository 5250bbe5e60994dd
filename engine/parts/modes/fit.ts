// Modes that explain an impedance. Poles are seeded at its peaks, and then all are refined together.
// Q is fitted by its logarithm, so every pole is stable whatever the data.
import { Complex, ONE } from '../../dsp/complex.ts';
import { clamp, dot, rounded, TWO_PI } from '../../dsp/math.ts';
import type { Impedance } from '../../elements/from-impedance.ts';
import { LOWEST_PLAYED_HZ, peakIndices, playedResonance } from '../../elements/resonances.ts';
import { isPeak, leastResistance, modeOfPole, type ModalSum } from './impedance.ts';
import { BEYOND, Refinement } from './refinement.ts';
import { MODE_RANGES, type Mode } from './schema.ts';

export interface ModalFit extends ModalSum {
  /** The frequencies that were fitted. */
  band: [number, number];
  /** The root mean square of the error in Z, over |Z| + Zc. */
  error: number;
}

/** All our choices. Rows are thinned to this ratio of frequencies, which gives each octave the same weight. */
const ROW_RATIO = 1.008;
/** The band ends after this many peaks. */
const MOST_PEAKS = 32;
/** Modes are added in rounds of a few, until the error is this small or a round takes less than this share off it. */
const ADDING = { rounds: 6, modes: 3, qualities: [1, 4, 16], enough: 0.01, gain: 0.15 };
const STEPS = { between: 8, last: 20 };
/** A mode stays only if the sum of squares would be this share greater without it, and by more than is `enough`. */
const LEAST_WORTH = 0.02;
/** Q for a peak whose neighbours do not give one. */
const USUAL_QUALITY = 20;
/** Covers the rounding, and the gaps between the frequencies at which the resistance is looked at. */
const PASSIVE_MARGIN = 1.05;

function thinned({ frequencies, values }: Impedance): Impedance {
  const rows: Impedance = { frequencies: [], values: [] };
  const from = Math.min(LOWEST_PLAYED_HZ, frequencies[frequencies.length - 1] / 4);
  frequencies.forEach((hz, i) => {
    if (hz < from || hz < ROW_RATIO * (rows.frequencies.at(-1) ?? 0) || !(values[i].magnitude < Infinity))
      return;
    rows.frequencies.push(hz);
    rows.values.push(values[i]);
  });
  const peaks = peakIndices(rows.values.map(({ magnitude }) => magnitude));
  if (peaks.length <= MOST_PEAKS) return rows;
  const end = Math.ceil((peaks[MOST_PEAKS - 1] + peaks[MOST_PEAKS]) / 2) + 1;
  return { frequencies: rows.frequencies.slice(0, end), values: rows.values.slice(0, end) };
}

/** Near a pole 1/Z is a straight line through zero, so two rows place a peak however much narrower it is. */
function seedAt({ frequencies, values }: Impedance, row: number): Mode {
  const [below, at, above] = [-1, 0, 1].map((step) => ONE.over(values[row + step]));
  const residue = new Complex(0, TWO_PI * (frequencies[row + 1] - frequencies[row - 1])).over(
    above.minus(below),
  );
  const pole = new Complex(0, TWO_PI * frequencies[row]).minus(at.times(residue));
  const mode = modeOfPole(pole, residue);
  const near = Math.abs(mode.frequency - frequencies[row]) < frequencies[row + 1] - frequencies[row - 1];
  return pole.re < 0 && near
    ? { ...mode, phase: 0 }
    : { frequency: frequencies[row], quality: USUAL_QUALITY, height: values[row].magnitude, phase: 0 };
}

/** Peaks that are too low to play, and lie under the first that is not, are a measurement's noise. */
function seedsOf(rows: Impedance): Mode[] {
  // The zero lets a peak count although the band ends before it has fallen.
  const heights = [...rows.values.map(({ magnitude }) => magnitude), 0];
  const seeds = peakIndices(heights).map((row) => seedAt(rows, Math.min(row, rows.values.length - 2)));
  const first = playedResonance(seeds);
  return seeds.filter(({ frequency }) => !first || frequency >= first.frequency);
}

/** The modes above the band act in it as one mass. Without it the highest seeds would be drawn off their peaks. */
const beyond = ({ frequencies }: Impedance): Mode => ({
  frequency: 1.3 * frequencies[frequencies.length - 1],
  quality: 3,
  height: 1,
  phase: 0,
});

/** Someone who drags a peak expects all of it to move, so no second mode may stand under it. */
const hides = (peak: Mode, other: Mode): boolean =>
  isPeak(peak) &&
  isPeak(other) &&
  Math.abs(other.frequency / peak.frequency - 1) < 1 / Math.max(peak.quality, other.quality);

/** With one more broad mode, where it takes most off the misses. */
function extended(refinement: Refinement, sum: ModalSum): ModalSum {
  const misses = refinement.misses(sum);
  const [low, high] = refinement.band;
  let best: { gain: number; mode?: Mode } = { gain: 0 };
  for (const quality of ADDING.qualities)
    for (let frequency = low / 4; frequency < BEYOND.above * high; frequency *= 1 + 1 / (2 * quality)) {
      const unit = { frequency, quality, height: 1, phase: 0 };
      const [, [, mostQuality], [, mostHeight]] = refinement.rangesOf(unit);
      if (quality > mostQuality || sum.modes.some((other) => hides(other, unit))) continue;
      const share = refinement.shareOf(unit);
      const height = Math.min(mostHeight, -dot(share, misses) / dot(share, share));
      const gain = -height * (2 * dot(share, misses) + height * dot(share, share));
      if (height > 0 && gain > best.gain) best = { gain, mode: { ...unit, height } };
    }
  return best.mode ? { ...sum, modes: [...sum.modes, best.mode] } : sum;
}

/** Refined, and without the modes that do nothing for the fit. */
function improved(refinement: Refinement, guess: ModalSum, steps: number): ModalSum {
  const sum = refinement.refined(guess, steps);
  const misses = refinement.misses(sum);
  const modes = sum.modes.filter((mode) => {
    if (sum.modes.some((other) => other.height > mode.height && hides(other, mode))) return false;
    const share = refinement.shareOf(mode);
    return (
      dot(share, share) - 2 * dot(share, misses) >
      Math.max(LEAST_WORTH * dot(misses, misses), (ADDING.enough ** 2 * misses.length) / 2)
    );
  });
  return modes.length < sum.modes.length ? refinement.refined({ ...sum, modes }, STEPS.between) : sum;
}

function tidied({ frequency, quality, height, phase }: Mode): Mode {
  const within = (value: number, { min, max }: { min: number; max: number }): number =>
    clamp(value, min, max);
  return {
    frequency: within(rounded(frequency, 6), MODE_RANGES.frequency),
    quality: within(rounded(quality), MODE_RANGES.quality),
    height: within(rounded(height), MODE_RANGES.height),
    phase: Math.round(100 * phase) / 100 || 0,
  };
}

/** The result is passive: whatever negative resistance the fit leaves, at any frequency, is made up by a constant. */
export function fitModes(impedance: Impedance): ModalFit {
  const rows = thinned(impedance);
  const refinement = new Refinement(rows);
  let sum = improved(refinement, { modes: [...seedsOf(rows), beyond(rows)], resistance: 0 }, STEPS.between);
  for (let round = 0; round < ADDING.rounds && refinement.error(sum) > ADDING.enough; round++) {
    let larger = sum;
    for (let added = 0; added < ADDING.modes; added++) larger = extended(refinement, larger);
    larger = improved(refinement, larger, STEPS.between);
    if (sum.modes.length > 0 && refinement.error(larger) > (1 - ADDING.gain) * refinement.error(sum)) break;
    sum = larger;
  }
  const last = improved(refinement, sum, STEPS.last);
  const modes = last.modes.map(tidied).sort((a, b) => a.frequency - b.frequency);
  const needed = -PASSIVE_MARGIN * leastResistance({ modes, resistance: 0 }).value;
  const fit = { modes, resistance: rounded(Math.max(last.resistance, needed), 3) };
  return { ...fit, band: refinement.band, error: refinement.error(fit) };
}
