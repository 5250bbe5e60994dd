// The geometry that explains measured impedances. As Ernoult, Chabassier, Rodriguez & Humeau (2021) do, it fits the
// complex reflection coefficient, and first only at low frequencies, where that has no false minima.
import { Complex, ONE } from '../dsp/complex.ts';
import { clamp, countLeading, dot, median, rmsFromZero, rounded, spaced } from '../dsp/math.ts';
import { parsePatch } from '../editing/patches.ts';
import { InputError } from '../errors.ts';
import { learning } from '../importing/bore-imports.ts';
import { voiced } from '../importing/voicing.ts';
import { lengthOf, type Bore, type BorePatch } from '../parts/bore/geometry.ts';
import { Chain } from '../parts/bore/transfer-matrix.ts';
import type { Measurement, Patch } from '../patch/schema.ts';
import { boreOf, buildable, drafted, freedomsOf, tidied, type Freedom } from './freedoms.ts';
import { asMeasured, measuredPeaks, measurementsOf } from './measurements.ts';
import { movesOf, type Moved } from './optimise.ts';
import { rulesFor } from './rules.ts';
import { costOf, searched, uncertaintiesOf, type Goal, type Search } from './search.ts';

export interface FittedValue extends Moved {
  /** One standard error. */
  uncertainty: number;
  decided: boolean;
}

export interface BoreFit {
  patch: Patch;
  values: FittedValue[];
  /** The rms error of the reflection coefficient. */
  before: number;
  after: number;
  notes: string[];
}

/** The band runs between these multiples of the lowest measured peak, and no higher than plane waves hold in most bores. */
const BAND = { from: 0.35, to: 30, highestHz: 4000, points: 16, mostPoints: 400 };
/** The error that a good measurement has in the reflection coefficient, and the moderate moves that it takes to match it. */
const [NOISE, CAUTION] = [0.01, 1];
/** The start is doubted by this many moderate moves. */
const DOUBT = 4;
/**
 * The entrance's radius is doubted only by this share. Z/Zc shows it only through the walls' losses, and real walls lose
 * a tenth more than smooth ones, which a fit would take for a narrower, slower and shorter bore. Our choice.
 */
const KNOWN_RADIUS = 0.02;
/** A value is undecided if its uncertainty is more than this share of a moderate move. */
const UNDECIDED = 0.5;
/** A fit that is left with more error than this has not explained the data. */
const POOR = 0.12;
const RETRIES = 5;

const isPlace = ({ name }: Freedom): boolean => /(^|\.)(length|position|stretch|slide)$/.test(name);

function impedanceAt({ rows }: Measurement, hz: number): Complex | undefined {
  const i = countLeading(rows.length, (k) => rows[k][0] < hz);
  if (i === 0 || i === rows.length) return undefined;
  const [[from, ...below], [to, ...above]] = [rows[i - 1], rows[i]];
  return new Complex(...below)
    .scaled((to - hz) / (to - from))
    .plus(new Complex(...above).scaled((hz - from) / (to - from)));
}

interface Band {
  frequencies: number[];
  /** What an error in the reflection coefficient is multiplied by, at each. */
  weights: number[];
}

/** Each frequency has two misses for each measurement, which are 0 where that does not reach. */
function goalFor(
  measurements: readonly Measurement[],
  { frequencies, weights }: Band,
  longest?: number,
): Goal {
  const measured = frequencies.map((hz) => measurements.map((each) => impedanceAt(each, hz)));
  // Behind a mouthpiece Z swings about a level far from Zc, and a reflection against Zc would hardly see the peaks.
  const levels = measurements.map((_, k) => median(measured.flatMap((all) => all[k]?.magnitude ?? [])) || 1);
  const reflection = (admittance: Complex, i: number, k: number): Complex =>
    ONE.minus(admittance.scaled(levels[k]))
      .over(ONE.plus(admittance.scaled(levels[k])))
      .scaled(measured[i][k] ? weights[i] : 0);
  const wanted = measured.map((all, i) =>
    all.map((impedance, k) => reflection(ONE.over(impedance ?? ONE), i, k)),
  );

  function sweep(
    patch: BorePatch,
    chain: Chain,
    visit: (admittance: Complex, i: number, k: number, setting: Bore) => void,
  ): void {
    const settings = measurements.map((each) => asMeasured(patch, each).resonator);
    frequencies.forEach((hz, i) => {
      chain.tune(hz);
      settings.forEach((setting, k) => visit(chain.admittance(setting), i, k, setting));
    });
  }
  const chainOf = ({ resonator }: BorePatch): Chain =>
    new Chain(resonator, frequencies[frequencies.length - 1] / 2, longest);
  return {
    misses(patch) {
      const misses: number[] = [];
      sweep(patch, chainOf(patch), (admittance, i, k) => {
        const { re, im } = reflection(admittance, i, k).minus(wanted[i][k]);
        misses.push(re, im);
      });
      return misses;
    },
    changes(patch, nudged) {
      const chain = chainOf(patch);
      const others = nudged.map(({ resonator }) => ({
        change: chain.changeTo(resonator),
        changes: [] as number[],
      }));
      sweep(patch, chain, (admittance, i, k, setting) => {
        const own = reflection(admittance, i, k);
        for (const { change, changes } of others) {
          const { re, im } = reflection(admittance.plus(change(setting)), i, k).minus(own);
          changes.push(re, im);
        }
      });
      return others.map(({ changes }) => changes);
    },
  };
}

/** A sensor is better in some octaves than in others. Each frequency counts inversely as the errors left in its octave. */
function reweighted({ frequencies, weights }: Band, misses: readonly number[]): Band {
  const stride = misses.length / frequencies.length;
  const errors = frequencies.map(
    (_, i) => rmsFromZero(misses.slice(i * stride, (i + 1) * stride)) / weights[i],
  );
  const nearby = (hz: number): number =>
    rmsFromZero(errors.filter((_, i) => Math.abs(Math.log2(frequencies[i] / hz)) < 0.5));
  return {
    frequencies,
    weights: frequencies.map((hz) => 1 / Math.max(nearby(hz), rmsFromZero(errors) / 5, 1e-4)),
  };
}

/** Errors that run on from one frequency to the next are fewer than they seem. This is what that multiplies an uncertainty by. */
function inflation(misses: readonly number[], stride: number): number {
  const all = Float64Array.from(misses);
  const alike = clamp(dot(all.subarray(stride), all.subarray(0, -stride)) / dot(all, all) || 0, 0, 0.98);
  return rmsFromZero(all) * Math.sqrt((1 + alike) / (1 - alike));
}

export function fitBore(
  { patch: given, free }: { patch: Patch; free: readonly string[] },
  progress?: (fraction: number) => void,
): BoreFit {
  const patch = boreOf(given);
  const measurements = measurementsOf(patch);
  const freedoms = freedomsOf(patch, free);
  const idle = freedoms.find(({ name }) => /^(exciter|player|output)\.|opening$|pressed$/i.test(name));
  if (idle)
    throw new InputError(
      `${idle.name} cannot be fitted to an impedance, because it is no part of the bore’s geometry or air.`,
    );
  const lowest = Math.min(...measurements.map((each) => measuredPeaks(each).at(0)?.frequency ?? Infinity));
  if (lowest === Infinity) throw new InputError('The measurements have no resonance to fit.');
  const top = Math.min(
    BAND.highestHz,
    BAND.to * lowest,
    Math.max(...measurements.map(({ rows }) => rows[rows.length - 1][0])),
  );
  const anchor = freedoms.map(({ value }) => value);
  const opened = (hole: number): boolean =>
    measurements.some((each) => asMeasured(patch, each).resonator.holes[hole].opening > 0);
  const unseen = ({ hole }: Freedom): boolean => hole !== undefined && !opened(hole);
  const longest = freedoms.some(({ group }) => group === 'profile')
    ? lengthOf(patch.resonator) / 80
    : undefined;
  const bandTo = (highest: number): Band => {
    const frequencies = spaced(
      BAND.from * lowest,
      highest,
      Math.min(BAND.mostPoints, Math.ceil((BAND.points * highest) / lowest)),
    );
    return { frequencies, weights: frequencies.map(() => 1 / NOISE) };
  };
  const over = (band: Band, held?: Search['held']): Search => {
    // Where a hole lies is not presumed at all, but its size is.
    const loose = freedoms.map((each) => (isPlace(each) ? { ...each, scale: 4 * each.scale } : each));
    return {
      patch,
      freedoms: loose,
      rules: rulesFor(patch.resonator),
      goal: goalFor(measurements, band, longest),
      caution: CAUTION,
      anchor,
      held,
    };
  };

  const bands = [1, 2, 4, 8].map((times) => times * lowest).filter((hz) => hz < 0.8 * top);
  const whole = over(bandTo(top));
  const stages = [
    ...bands.slice(0, 2).map((hz) => over(bandTo(hz), (each) => !isPlace(each))),
    ...bands.slice(1).map((hz) => over(bandTo(hz))),
    whole,
  ];
  let values = anchor;
  stages.forEach((stage, i) => {
    progress?.(i / (stages.length + 1));
    values = searched(stage, values, 30);
  });
  // A hole that no measurement opens is felt so faintly that it can settle in a wrong place.
  freedoms.forEach((freedom, i) => {
    if (!unseen(freedom) || !isPlace(freedom)) return;
    const { holes, profile } = drafted(patch, freedoms, values).resonator;
    const places = [profile[0][0], profile[profile.length - 1][0], ...holes.map(({ position }) => position)];
    const room = [
      Math.max(profile[0][0], ...places.filter((x) => x < values[i])),
      Math.min(places[1], ...places.filter((x) => x > values[i])),
    ];
    const tried = spaced(room[0], room[1], RETRIES + 2)
      .slice(1, -1)
      .map((place) => searched(whole, values.with(i, place), 4));
    const costs = [values, ...tried].map((each) => costOf(whole, each));
    values = searched(whole, [values, ...tried][costs.indexOf(Math.min(...costs))], 15);
  });

  const missesAt = (at: readonly number[], { goal } = whole): number[] =>
    goal.misses(buildable(drafted(patch, freedoms, at)));
  const weighted = over(reweighted(bandTo(top), missesAt(values)));
  const unaided = searched(weighted, values, 15);
  // In the end the data count for as much as their own errors allow, and so the start counts for more the worse they are.
  const spread = inflation(missesAt(unaided, weighted), 2 * measurements.length);
  const doubting = { ...weighted, caution: spread / DOUBT };
  const presumed = doubting.freedoms.map((each) =>
    each.group === 'radius' ? { ...each, scale: (KNOWN_RADIUS * each.value) / DOUBT } : each,
  );
  values = searched({ ...doubting, freedoms: presumed }, unaided, 15);
  const uncertainties = uncertaintiesOf(doubting, values).map((error, i) =>
    Math.hypot(error * spread, values[i] - unaided[i]),
  );
  const [before, after] = [anchor, values].map((at) => Math.SQRT2 * NOISE * rmsFromZero(missesAt(at)));
  const fitted = movesOf(freedoms, values).map((moved, i): FittedValue => {
    const { bounds, scale } = freedoms[i];
    const bound = bounds.some((each) => Math.abs(each - values[i]) < 1e-6 * scale);
    return {
      ...moved,
      uncertainty: rounded(uncertainties[i], 2),
      decided: uncertainties[i] < UNDECIDED * scale && !bound && !unseen(freedoms[i]),
    };
  });
  const shut = [
    ...new Set(freedoms.filter(unseen).map(({ hole }) => patch.resonator.holes[hole as number].label)),
  ];
  const doubtful = fitted
    .filter(({ decided }, i) => !decided && !unseen(freedoms[i]))
    .map(({ label }) => label);
  const notes = [
    `From ${rounded(BAND.from * lowest, 3)} to ${rounded(top, 3)} Hz, the reflection coefficient’s error fell from ${rounded(before, 2)} to ${rounded(after, 2)} rms.`,
    after > POOR
      ? 'That is still large: what is free does not explain the measurements, and the values are not to be trusted.'
      : '',
    shut.length > 0
      ? `No measurement opens ${shut.join(' or ')}, so the data cannot decide where or how large ${shut.length > 1 ? 'they are' : 'it is'}.`
      : '',
    doubtful.length > 0 ? `The data cannot decide: ${doubtful.join(', ')}.` : '',
  ];
  // What the player had learnt was of another bore.
  const { patch: made } = voiced(
    learning({ patch: parsePatch(tidied(drafted(patch, freedoms, values))), notes: [] }),
  );
  return { patch: made, values: fitted, before, after, notes: notes.filter(Boolean) };
}
